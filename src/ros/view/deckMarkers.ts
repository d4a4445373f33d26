import { difference } from "../../geometry/clipping.js";
import type { Point } from "../../geometry/point.js";
import { cloudPoint } from "../../geometry/pointCloud.js";
import { segmentsOf, type Polyline } from "../../geometry/polyline.js";
import { edgesOf, rectangle, regionBounds, type Region } from "../../geometry/region.js";
import type { ThinnedCloud } from "../../geometry/thinCloud.js";
import { bandTriangles, regionTriangles } from "../../geometry/triangles.js";
import type { Knot } from "../../mission/record/seenCracks.js";
import type { Track } from "../../model/route.js";
import type { Site } from "../../model/site.js";
import type { Plan } from "../../model/plan.js";
import { findingsOf } from "../../report/findings.js";
import { modeRuns } from "../../report/modeRuns.js";
import { COLOURS, paler, robotColour } from "../../report/svg/palette.js";
import { fleetOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { Marker, MarkerMaker } from "./marker.js";

/** As in the RViz file. */
export const BACKGROUND = "#262b33";

/** Flat things lie this far apart, so that they do not flicker through each other. */
const HEIGHT = {
  deck: -0.1,
  sensed: -0.08,
  surround: -0.06,
  obstacle: -0.04,
  keepOut: -0.03,
  band: -0.02,
  route: 0,
  crack: 0.03,
  bead: 0.05,
};
const LINE_WIDTH_M = 0.07;
/** A true bead would be too thin to see from where the whole deck is in view. */
const LEAST_BEAD_WIDTH_M = 0.16;
const SEEN_DOT_M = 0.12;
const MOST_FINDINGS = 200;

export function siteMarkers(maker: MarkerMaker, { ground, obstacles }: Site, { sensorRadius }: Settings): Marker[] {
  const { minX, minY, maxX, maxY } = regionBounds(ground);
  const margin = 2 * sensorRadius;
  const around = rectangle({ minX: minX - margin, minY: minY - margin, maxX: maxX + margin, maxY: maxY + margin });
  return [
    ...maker.triangles({ ns: "deck", colour: COLOURS.deck, z: HEIGHT.deck }, regionTriangles(ground)),
    // Covering what a sensor sweeps beyond the edge costs nothing later, where clipping each swath would.
    ...maker.triangles(
      { ns: "deck", id: 1, colour: BACKGROUND, z: HEIGHT.surround },
      regionTriangles(difference(around, ground)),
    ),
    ...maker.lines({ ns: "deck", id: 2, colour: COLOURS.edge, z: HEIGHT.route }, edgesOf(ground), LINE_WIDTH_M),
    ...maker.triangles({ ns: "obstacles", colour: COLOURS.edge, z: HEIGHT.obstacle }, regionTriangles(obstacles)),
  ];
}

export const keepOutMarkers = (maker: MarkerMaker, keepOuts: Region): Marker[] => [
  ...maker.triangles(
    { ns: "keep-outs", colour: paler(COLOURS.fault, 0.6), z: HEIGHT.keepOut },
    regionTriangles(keepOuts),
  ),
  ...maker.lines({ ns: "keep-outs", id: 1, colour: COLOURS.fault, z: HEIGHT.route }, edgesOf(keepOuts), LINE_WIDTH_M),
];

/** Each route as a line in its robot's colour, with a band under its fill legs. */
export function routeMarkers(maker: MarkerMaker, plan: Plan, settings: Settings): Marker[] {
  return withIds(plan.robots, settings).flatMap(({ waypoints, id }) => {
    const colour = robotColour(id);
    const bands = modeRuns(waypoints)
      .filter(({ mode }) => mode === "fill")
      .flatMap(({ points }) => bandTriangles(points, settings.nozzleRadius, Math.PI / 4));
    return [
      ...maker.lines({ ns: "routes", id, colour, z: HEIGHT.route }, segmentsOf(waypoints), LINE_WIDTH_M),
      ...maker.triangles({ ns: "fill legs", id, colour: paler(colour, 0.5), z: HEIGHT.band }, bands),
    ];
  });
}

/** A post at each place where the plan falls short. */
export function findingMarkers(maker: MarkerMaker, plan: Plan): Marker[] {
  return findingsOf(plan)
    .flatMap(({ kind, places }) => places.map((place) => ({ kind, place })))
    .slice(0, MOST_FINDINGS)
    .map(({ kind, place }, id) => {
      const [ns, colour] = kind === "fault" ? ["plan faults", COLOURS.fault] : ["out of reach", COLOURS.hold];
      return maker.cylinder({ ns, id, colour, z: 0 }, place, 0.2, 2.5);
    });
}

/** `isFilled` is asked by index into the site's crack points. */
export function crackMarkers(
  maker: MarkerMaker,
  dots: ThinnedCloud,
  isFilled: (crackPoint: number) => boolean,
  settings: Settings,
): Marker[] {
  const [open, done]: Point[][] = [[], []];
  dots.indices.forEach((index, dot) => (isFilled(index) ? done : open).push(cloudPoint(dots.points, dot)));
  const size = Math.min(dots.dotSize, settings.nozzleRadius);
  return [
    ...maker.dots({ ns: "open cracks", colour: COLOURS.openCrack, z: HEIGHT.crack }, open, size),
    ...maker.dots({ ns: "filled cracks", colour: COLOURS.muted, z: HEIGHT.crack }, done, size),
  ];
}

/** Those that are not sealed. A bead shows the rest. */
export function seenMarkers(maker: MarkerMaker, knots: readonly Knot[], most: number): Marker[] {
  const step = Math.ceil(knots.length / most);
  const open = knots.filter(({ id, isSealed }) => !isSealed && id % step === 0);
  return maker.dots({ ns: "seen cracks", colour: COLOURS.foundCrack, z: HEIGHT.crack + 0.01 }, open, SEEN_DOT_M);
}

export const beadMarkers = (maker: MarkerMaker, strokes: readonly Polyline[], { beadWidth }: Settings): Marker[] =>
  maker.lines(
    { ns: "beads", colour: COLOURS.crack, z: HEIGHT.bead },
    strokes.flatMap((stroke) => segmentsOf(stroke)),
    Math.max(beadWidth, LEAST_BEAD_WIDTH_M),
  );

/** One colour for all robots, since swaths overlap at one height. */
export function sensedMarkers(maker: MarkerMaker, driven: readonly Polyline[], settings: Settings): Marker[] {
  const swaths = driven.flatMap((line) => bandTriangles(line, settings.sensorRadius));
  return maker.triangles({ ns: "sensed ground", colour: COLOURS.sensed, z: HEIGHT.sensed }, swaths);
}

/** A replan leaves out robots that are down, so a track's place in the plan is not its place in the fleet. */
function withIds(tracks: readonly Track[], settings: Settings): (Track & { id: number })[] {
  const names = fleetOf(settings).map(({ name }) => name);
  return tracks.map((track) => ({ ...track, id: names.indexOf(track.name) }));
}

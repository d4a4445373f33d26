import { distance, type Point } from "../../geometry/point.js";
import { cloudPoints } from "../../geometry/pointCloud.js";
import { simplifyPolyline, type Polyline } from "../../geometry/polyline.js";
import { mapRegion } from "../../geometry/region.js";
import type { ThinnedCloud } from "../../geometry/thinCloud.js";
import type { Stroke, Track } from "../../model/route.js";
import { hasWheels } from "../../model/wheels.js";
import { depotOf } from "../../settings/fleet.js";
import type { PageData, PageTrack } from "../browser/pageData.js";
import { deckFrameOf, toPicture } from "../deckFrame.js";
import type { Finding } from "../findings.js";
import { robotShapeOf } from "../robotShape.js";
import { rounded } from "../svg/markup.js";
import { robotColour } from "../svg/palette.js";
import { outSince } from "./accountCards.js";
import { subjectOf, type MissionReport } from "./missionReport.js";

/** In metres. */
const [STROKE_STEP, CRACK_TOLERANCE] = [0.05, 0.01];

/** Numbers, modes and colours only: no text of the user's goes into a script element. */
export function pageData(report: MissionReport, dots: ThinnedCloud, findings: readonly Finding[]): PageData {
  const { site, settings, plan, driven } = report;
  const played = subjectOf(report).tracks;
  const frame = deckFrameOf(
    site,
    [...(plan?.robots ?? []), ...played].flatMap(({ waypoints }) => waypoints),
  );
  const local = (point: Point): Point => {
    const { x, y } = toPicture(point, frame);
    return { x: rounded(x, 3), y: rounded(y, 3) };
  };
  const pageTrack = ({ name, waypoints, strokes = [], refills = [] }: Track): PageTrack => ({
    colour: robotColour(
      Math.max(
        0,
        played.findIndex((track) => track.name === name),
      ),
    ),
    waypoints: waypoints.map(({ t, mode, heading, ...place }) => ({
      ...local(place),
      t: rounded(t),
      mode,
      heading: hasWheels(settings) ? rounded((heading ?? 0) - frame.turn, 3) : undefined,
    })),
    strokes: strokes.map((stroke) => thinned(stroke).map((point) => ({ ...local(point), t: rounded(point.t) }))),
    refills: refills.map(({ t }) => rounded(t)),
  });
  const [cracks, depot] = [driven?.cracks, depotOf(settings)];
  const drivingTime = rounded(Math.max(0, ...played.map(({ waypoints }) => waypoints.at(-1)?.t ?? 0)));
  const drawn = (lines: readonly Polyline[]) => lines.map((line) => simplifyPolyline(line, CRACK_TOLERANCE).map(local));
  return {
    frame,
    georeference: site.georeference && {
      crs: "",
      geographic: site.georeference.geographic,
      tangent: site.georeference.tangent,
    },
    ground: mapRegion(site.ground, local),
    obstacles: mapRegion(site.obstacles, local),
    crackSteps: millimetreSteps([...cloudPoints(dots.points)].map(local)),
    crackDotSize: dots.dotSize,
    ...robotShapeOf(settings),
    runOver: drawn(subjectOf(report).assessment.runOver ?? []),
    played: played.map((track) => ({ ...pageTrack(track), outSince: outSince(report, track) })),
    planned: driven && plan?.robots.map((track) => pageTrack({ ...track, strokes: [] })),
    cracks: cracks && {
      surveyed: drawn(cracks.surveyed),
      found: drawn(cracks.found),
      moved: drawn(cracks.moved),
      notSeen: drawn(cracks.notSeen),
    },
    depot: depot && local(depot),
    cureTime: settings.cureTime,
    drivingTime,
    duration: Math.max(drivingTime, rounded(subjectOf(report).assessment.figures.sealing?.curedAtS ?? 0)),
    eventPlaces: (driven?.events ?? []).map(({ place }) => (place ? local(place) : null)),
    findings: findings.map(({ kind, places }) => ({ kind, places: places.map(local) })),
  };
}

function thinned(stroke: Stroke): Stroke {
  let kept = stroke[0];
  return stroke.filter((point, at) => {
    const isKept = at === 0 || at === stroke.length - 1 || distance(point, kept) >= STROKE_STEP;
    if (isKept) kept = point;
    return isKept;
  });
}

function millimetreSteps(places: readonly Point[]): number[] {
  const millimetres = places.flatMap(({ x, y }) => [Math.round(1000 * x), Math.round(1000 * y)]);
  return millimetres.map((amount, at) => amount - (millimetres[at - 2] ?? 0));
}

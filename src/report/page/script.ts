import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { distance, subtract, type Point } from "../../geometry/point.js";
import { simplifyPolyline, type Polyline } from "../../geometry/polyline.js";
import { mapRegion } from "../../geometry/region.js";
import type { ThinnedCloud } from "../../geometry/thinCloud.js";
import type { Stroke, Track } from "../../model/route.js";
import { wheelsOf } from "../../model/wheels.js";
import type { PageData, PageTrack } from "../browser/pageData.js";
import type { Finding } from "../findings.js";
import { pictureBounds } from "../pictureBounds.js";
import { element, rounded } from "../svg/markup.js";
import { robotColour } from "../svg/palette.js";
import { subjectOf, type MissionReport } from "./missionReport.js";

const COMPILED = new URL("../../../dist/", import.meta.url);
const ENTRY = "report/browser/main.js";
/** In metres. */
const [STROKE_STEP, CRACK_TOLERANCE] = [0.05, 0.01];

/** The compiled modules of `browser/`, each as a data URL in an import map: one file, and no bundler. */
export function pageScript(): string {
  const imports: Record<string, string> = {};
  const wanted = new Set([ENTRY]);
  for (const path of wanted) {
    const source = readFileSync(new URL(path, COMPILED), "utf8").replace(
      / from "(\.[^"]+)";/g,
      (_, relative: string) => {
        const imported = posix.join(posix.dirname(path), relative);
        wanted.add(imported);
        return ` from "${imported}";`;
      },
    );
    imports[path] = `data:text/javascript;base64,${Buffer.from(source).toString("base64")}`;
  }
  return (
    element("script", { type: "importmap" }, JSON.stringify({ imports })) +
    element("script", { type: "module" }, `import "${ENTRY}";`)
  );
}

/** Numbers, modes and colours only: no text of the user's goes into a script element. */
export function pageData(report: MissionReport, dots: ThinnedCloud, findings: readonly Finding[]): PageData {
  const { site, settings, plan, driven } = report;
  const played = subjectOf(report).tracks;
  const { minX, minY, maxX, maxY } = pictureBounds(site, [...(plan?.robots ?? []), ...played]);
  const origin = { x: (minX + maxX) / 2, y: (minY + maxY) / 2 };
  const local = (point: Point): Point => {
    const { x, y } = subtract(point, origin);
    return { x: rounded(x, 3), y: rounded(y, 3) };
  };
  const pageTrack = ({ name, waypoints, strokes = [] }: Track): PageTrack => ({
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
      heading: heading && rounded(heading, 3),
    })),
    strokes: strokes.map((stroke) => thinned(stroke).map((point) => ({ ...local(point), t: rounded(point.t) }))),
  });
  const cracks = driven?.cracks;
  const drawn = (lines: readonly Polyline[]) => lines.map((line) => simplifyPolyline(line, CRACK_TOLERANCE).map(local));
  return {
    origin,
    georeference: site.georeference && {
      crs: "",
      geographic: site.georeference.geographic,
      tangent: site.georeference.tangent,
    },
    width: maxX - minX,
    height: maxY - minY,
    ground: mapRegion(site.ground, local),
    obstacles: mapRegion(site.obstacles, local),
    crackSteps: millimetreSteps(dots, origin),
    crackDotSize: dots.dotSize,
    sensorRadius: settings.sensorRadius,
    nozzleRadius: settings.nozzleRadius,
    beadWidth: settings.beadWidth,
    bodyRadius: settings.bodyRadius,
    wheels: wheelsOf(settings),
    wheelWidth: settings.wheelWidth,
    runOver: drawn(subjectOf(report).assessment.runOver ?? []),
    played: played.map(pageTrack),
    planned: driven && plan?.robots.map((track) => pageTrack({ ...track, strokes: [] })),
    cracks: cracks && {
      surveyed: drawn(cracks.surveyed),
      found: drawn(cracks.found),
      moved: drawn(cracks.moved),
      notSeen: drawn(cracks.notSeen),
    },
    duration: rounded(Math.max(0, ...played.map(({ waypoints }) => waypoints.at(-1)?.t ?? 0))),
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

function millimetreSteps({ points }: ThinnedCloud, origin: Point): number[] {
  const millimetres = (at: number): number =>
    at < 0 ? 0 : Math.round(1000 * (points[at] - (at % 2 ? origin.y : origin.x)));
  return Array.from(points, (_, at) => millimetres(at) - millimetres(at - 2));
}

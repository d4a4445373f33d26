import { lineFinder } from "../geometry/cutLines.js";
import { distance } from "../geometry/point.js";
import { polylineLength, simplifyPolyline } from "../geometry/polyline.js";
import type { Stroke, Track } from "../model/route.js";
import { sealantMeter } from "../model/sealant.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { toSurveyCoordinates } from "../survey/mapFrame.js";
import { namedCracks } from "../work/wholeCracks.js";
import { isoTime } from "./eventsFile.js";
import { geoJson, textCell } from "./exports.js";

/** In metres: how exactly a stroke is written, and how far it must follow another crack to count as being on that. */
const [STROKE_TOLERANCE, LEAST_ON_CRACK] = [0.001, 0.15];

/** The as-built record in the survey's own coordinates: a feature or a row for each stroke, in order of time. */
export function asBuilt(tracks: readonly Track[], site: Site, settings: Settings, startedAt?: number) {
  const [litresOf, cracks] = [sealantMeter(site, settings), namedCracks(site)];
  const crackAt = lineFinder(
    cracks.map(({ line }) => line),
    settings.beadWidth,
  );
  const clock = (t: number) => (startedAt === undefined ? "" : isoTime(startedAt + t));
  const entryOf = (robot: string, { id, stroke }: OnCrack) => {
    const [start, end] = [stroke[0].t, stroke[stroke.length - 1].t];
    const figures = {
      start_s: Number(start.toFixed(2)),
      end_s: Number(end.toFixed(2)),
      metres: Number(polylineLength(stroke).toFixed(4)),
      litres: Number(litresOf(stroke).toFixed(5)),
    };
    const properties = { robot, ...figures, crack: id, started_at: clock(start), ended_at: clock(end) };
    return { points: simplifyPolyline(stroke, STROKE_TOLERANCE), figures, properties };
  };
  const entries = tracks
    .flatMap(({ name, strokes = [] }) =>
      strokes.flatMap((stroke) => {
        const parts = byCrack(stroke, (place) => cracks[crackAt(place)]?.id ?? "");
        // Ids that were only made up are no reason to cut a stroke.
        return (site.crackIds ? parts : [{ id: parts[0].id, stroke }]).map((part) => entryOf(name, part));
      }),
    )
    .sort((a, b) => a.figures.start_s - b.figures.start_s);
  const toSurvey = toSurveyCoordinates(site.georeference);
  const rows = entries.map(({ points, figures, properties: { robot, crack, started_at, ended_at } }) => {
    const corners = points.map(toSurvey).map(({ x, y }) => `${x} ${y}`);
    const shape = `${corners.length > 1 ? "LINESTRING" : "POINT"} (${corners.join(", ")})`;
    return [textCell(robot), ...Object.values(figures), textCell(shape), textCell(crack), started_at, ended_at].join(
      ",",
    );
  });
  const header = "robot,start_s,end_s,metres,litres,WKT,crack,started_at,ended_at";
  return { geojson: geoJson(entries, site), csv: [header, ...rows, ""].join("\r\n") };
}

interface OnCrack {
  readonly id: string;
  readonly stroke: Stroke;
}

/** A stroke may run on from one crack into the next. Where it only crosses another, it stays whole. */
function byCrack(stroke: Stroke, idAt: (place: Stroke[number]) => string): OnCrack[] {
  const runs: { id: string; first: number; metres: number }[] = [];
  stroke.forEach((point, at) => {
    const id = idAt(point);
    if (id !== runs.at(-1)?.id) runs.push({ id, first: at, metres: 0 });
    runs[runs.length - 1].metres += distance(point, stroke[Math.max(0, at - 1)]);
  });
  const long = runs.filter(({ id, metres }) => id && metres >= LEAST_ON_CRACK);
  const parts = long.filter(({ id }, at) => id !== long[at - 1]?.id);
  if (parts.length === 0) return [{ id: idAt(stroke[stroke.length >> 1]), stroke }];
  return parts.map(({ id, first }, at) => ({
    id,
    stroke: stroke.slice(at > 0 ? first - 1 : 0, parts.at(at + 1)?.first),
  }));
}

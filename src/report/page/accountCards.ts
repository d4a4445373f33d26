// The client's part of the report: what was sealed, found and left, and what became of each robot.
import { lineFinder } from "../../geometry/cutLines.js";
import { distance } from "../../geometry/point.js";
import { lengthOfAll, polylineLength } from "../../geometry/polyline.js";
import { placeName } from "../../model/georeference.js";
import type { Track } from "../../model/route.js";
import { isLeft, type Quantity } from "../../work/quantities.js";
import { REASON_WORDS, sealantText } from "../findings.js";
import { duration, figure } from "../wording.js";
import { card, table, words } from "./html.js";
import { quantitiesIn, subjectOf, type MissionReport } from "./missionReport.js";

const MOST_ROWS = 500;
/** In metres: a robot that stays this near has stopped, and a shorter piece of crack is not listed by itself. */
const [STANDING, LEAST_LISTED] = [0.05, 0.05];

const sumOf = (pieces: readonly Quantity[], key: "metres" | "litres") =>
  pieces.reduce((sum, piece) => sum + piece[key], 0);

function groupsOf(pieces: readonly Quantity[], keyOf: (piece: Quantity) => string): Quantity[][] {
  const groups = new Map<string, Quantity[]>();
  for (const piece of pieces) if (!groups.get(keyOf(piece))?.push(piece)) groups.set(keyOf(piece), [piece]);
  return [...groups.values()];
}

const longTable = (header: readonly string[], rows: readonly string[][], file: string): string =>
  table(header, rows.slice(0, MOST_ROWS)) +
  (rows.length > MOST_ROWS
    ? words("p", `and ${figure(rows.length - MOST_ROWS)} more, which ${file} has`, { class: "note" })
    : "");

export function quantitiesCard(report: MissionReport): string {
  const quantities = quantitiesIn(report);
  if (quantities.length === 0 || report.settings.job === "sense") return "";
  const row = (name: string, pieces: readonly Quantity[]) => [
    name,
    ...[pieces, pieces.filter((piece) => !isLeft(piece)), pieces.filter(isLeft)].map((some) =>
      figure(sumOf(some, "metres"), 1),
    ),
    sealantText(sumOf(pieces, "litres"), report.settings),
  ];
  const zones = report.site.zones?.length ? groupsOf(quantities, ({ zone }) => zone) : [];
  const rows = [...zones.map((pieces) => row(pieces[0].zone || "In no zone", pieces)), row("Whole deck", quantities)];
  return card("quantities", "Quantities", table(["", "Crack (m)", "Sealed (m)", "Left (m)", "Sealant"], rows));
}

export function leftCard(report: MissionReport): string {
  const groups = groupsOf(quantitiesIn(report).filter(isLeft), ({ id, reason }) => `${reason} ${id}`);
  if (groups.length === 0 || report.settings.job === "sense") return "";
  const isListed = (pieces: readonly Quantity[]) => sumOf(pieces, "metres") >= LEAST_LISTED;
  const rows = groups.filter(isListed).map((pieces) => {
    const [{ id, reason = "not_sealed", line }] = pieces;
    return [id, REASON_WORDS[reason], placeName(line[0], report.site.georeference), figure(sumOf(pieces, "metres"), 2)];
  });
  const crumbs = groups.filter((pieces) => !isListed(pieces)).flat();
  if (crumbs.length > 0) rows.push(["Others", "each under 5 cm", "", figure(sumOf(crumbs, "metres"), 2)]);
  return card("left", "Left", longTable(["", "Why", "From", "Metres"], rows, "left.geojson"));
}

export function foundCard({ driven, site }: MissionReport): string {
  const rows = (driven?.cracks?.known ?? [])
    .filter(({ status, line }) => status === "found" && polylineLength(line) >= LEAST_LISTED)
    .map(({ id = "", line, width }) => [
      id,
      width ? figure(1000 * width, 1) : "–",
      placeName(line[0], site.georeference),
      figure(polylineLength(line), 2),
    ]);
  return rows.length > 0
    ? card("found", "Found", longTable(["", "Width (mm)", "From", "Metres"], rows, "cracks.geojson"))
    : "";
}

/** For a robot that ended out of the mission: when it last moved. */
export function outSince(report: MissionReport, { name, waypoints }: Track): number | undefined {
  const [isOut, last] = [
    subjectOf(report).assessment.terms?.wrecks?.some((wreck) => wreck.name === name),
    waypoints.at(-1),
  ];
  if (!isOut || !last) return undefined;
  return waypoints[waypoints.findLastIndex((place) => distance(place, last) > STANDING) + 1].t;
}

/** A sentence on each robot that broke down or was withdrawn, and on who did the rest of its work. */
export function breakdownTexts(report: MissionReport): string[] {
  const { plan, site, settings } = report;
  const { tracks } = subjectOf(report);
  return tracks.flatMap((track) => {
    const since = outSince(report, track);
    if (since === undefined) return [];
    const plannedAt = lineFinder(
      plan?.robots.find(({ name }) => name === track.name)?.strokes ?? [],
      settings.beadWidth,
    );
    const heirs = tracks.flatMap(({ name, strokes = [] }) => {
      const taken = strokes.filter((stroke) => stroke[0].t > since && plannedAt(stroke[stroke.length >> 1]) >= 0);
      return name !== track.name && lengthOfAll(taken) >= settings.beadWidth
        ? `${name} ${figure(lengthOfAll(taken), 1)} m`
        : [];
    });
    const place = placeName(track.waypoints[track.waypoints.length - 1], site.georeference);
    const takeOver =
      heirs.length > 0
        ? `Others took over its cracks: ${heirs.join(", ")}.`
        : "No other robot sealed cracks that were planned for it.";
    return `${track.name} dropped out after ${duration(since)}, and stands at ${place}. ${takeOver}`;
  });
}

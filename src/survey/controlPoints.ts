import { least } from "../geometry/least.js";
import { distance, type Point } from "../geometry/point.js";
import { fitMotion, moved, type RigidMotion } from "../geometry/rigidMotion.js";
import { InputError } from "../model/inputError.js";
import { readInputText } from "../model/inputFile.js";
import { counted, numberOf, quoted } from "../model/inputValues.js";

/** The most that a point may be off, in metres, and that the scale may, as a share. */
const [MOST_RESIDUAL, MOST_SCALE_ERROR] = [0.1, 0.005];
/** In metres. Points that are closer together tell nothing of the turn. */
const LEAST_SPREAD = 1;
const [MOST_BYTES, MOST_POINTS] = [1e6, 1000];
/** For each column of a table, and of QGIS's file: its name in letters alone. */
const COLUMNS = [["surveyx", "sourcex", "pixelx"], ["surveyy", "sourcey", "pixely"], ["mapx"], ["mapy"]];

export interface ControlPoint {
  readonly name: string;
  readonly survey: Point;
  readonly map: Point;
}

export interface ControlPoints {
  readonly path: string;
  readonly points: readonly ControlPoint[];
  /** Whether QGIS wrote them, which counts a plain picture in pixels. */
  readonly isFromQgis: boolean;
}

export async function readControlPoints(path: string): Promise<ControlPoints> {
  const { parse } = await import("csv-parse/sync");
  const text = (await readInputText(path, MOST_BYTES)).replace(/^(#.*|sep=.)\s*/gm, "");
  const delimiter = [";", "\t"].find((mark) => text.split("\n", 1)[0].includes(mark)) ?? ",";
  const options = {
    delimiter,
    trim: true,
    relax_column_count: true,
    relax_quotes: true,
    skip_records_with_empty_values: true,
  };
  const [header = [], ...rows] = ((): string[][] => {
    try {
      return parse(text, { ...options, skip_empty_lines: true });
    } catch {
      throw new InputError(`${path} has a quotation mark that is not closed. Mend it.`);
    }
  })();
  const names = header.map((name) => name.toLowerCase().replace(/[^a-z]/g, ""));
  const columns = COLUMNS.map((known) => names.findIndex((name) => known.includes(name)));
  if (columns.includes(-1)) {
    throw new InputError(
      `${path} must have the columns name,survey_x,survey_y,map_x,map_y, or be a QGIS .points file.`,
    );
  }
  const points = rows.flatMap((row, at) => {
    if (row[names.indexOf("enable")] === "0") return [];
    const name = row[names.indexOf("name")] || `point ${at + 1}`;
    const [surveyX, surveyY, x, y] = columns.map((column) => {
      const value = numberOf(row[column]?.replace(",", "."));
      if (value !== undefined) return value;
      throw new InputError(
        `In ${path}, ${header[column]} of ${quoted(name)} is ${quoted(row[column] ?? "")}, not a number.`,
      );
    });
    return { name, survey: { x: surveyX, y: surveyY }, map: { x, y } };
  });
  if (points.length >= 2 && points.length <= MOST_POINTS)
    return { path, points, isFromQgis: !names.includes("surveyx") };
  throw new InputError(
    `${path} has ${counted(points.length, "control point")}. Give 2 to ${MOST_POINTS}, and best 4 or more.`,
  );
}

/** Fits a turn and a shift to points whose `survey` is in true metres, and refuses them if they do not agree. */
export function placementOf(points: readonly ControlPoint[], path: string, notes: string[]): RigidMotion {
  if (points.every(({ map }) => distance(map, points[0].map) < LEAST_SPREAD)) {
    throw new InputError(
      `The control points of ${path} lie within ${LEAST_SPREAD} m of each other. Use some at both ends of the deck.`,
    );
  }
  const { motion, residuals, agrees } = fitOf(points);
  const { scale, ...placement } = motion;
  const scaleText = `${scale.toFixed(5)} (${(100 * (scale - 1)).toFixed(2)}% off)`;
  if (!agrees)
    throw new InputError(
      `The control points of ${path} do not agree, and the free scale is ${scaleText}. ${blameOf(points)}`,
    );
  const each = points.map(({ name }, at) => `${name} ${(1000 * residuals[at]).toFixed(0)} mm`).join(", ");
  notes.push(
    `Control points turn the survey by ${((180 * motion.yaw) / Math.PI).toFixed(3)}°. The residuals are ${each}. ` +
      `The free scale is ${scaleText}, and is not applied.${points.length < 3 ? " Two points cannot show a slip across their line." : ""}`,
  );
  return placement;
}

function fitOf(points: readonly ControlPoint[]) {
  const motion = fitMotion(
    points.map(({ survey }) => survey),
    points.map(({ map }) => map),
  );
  const residuals = points.map(({ survey, map }) => distance(moved(survey, motion), map));
  const worst = Math.max(...residuals);
  return { motion, residuals, worst, agrees: worst <= MOST_RESIDUAL && Math.abs(motion.scale - 1) <= MOST_SCALE_ERROR };
}

/** A slip drags the whole fit after it, so the worst point is the one without which the others agree best. */
function blameOf(points: readonly ControlPoint[]): string {
  const without = (point: ControlPoint) => fitOf(points.filter((other) => other !== point));
  const lost = points.find(({ survey }) => !Number.isFinite(survey.x + survey.y));
  if (lost) return `${quoted(lost.name)} lies nowhere in the survey's coordinates. Check its numbers.`;
  if (points.length === 2)
    return `Check ${points.map(({ name }) => quoted(name)).join(" and ")}, and the survey's units.`;
  const worst = least(points, (point) => without(point).worst);
  const { motion, agrees } = without(worst);
  const off = `The worst is ${quoted(worst.name)}, ${distance(moved(worst.survey, motion), worst.map).toFixed(2)} m from where the others put it.`;
  if (fitOf(points.map((point) => ({ ...point, map: { x: point.map.y, y: point.map.x } }))).agrees) {
    return `${off} They would agree as a mirror image: x and y may be swapped.`;
  }
  return `${off} ${agrees ? "Check its numbers, or leave it out." : "The others disagree too: check them all, and the survey's units."}`;
}

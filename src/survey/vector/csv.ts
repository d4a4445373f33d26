import type { Polyline } from "../../geometry/polyline.js";
import { InputError } from "../../model/inputError.js";
import { counted, quoted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { shapesOf } from "./attributes.js";
import { axesOf, systemOfUnit, type Axes } from "./axes.js";
import { cellNumber, decimalMarkOf, isNumeric, readRows, type Row, type Table } from "./csvTable.js";
import { FeatureCollector } from "./geojson.js";
import { wordsOf, type Drawing, type Entry } from "./shape.js";
import { geometryOfWkt, isWkt, sridOf } from "./wkt.js";

const TOTAL = /^((grand |sub)?totals?|sum|mean):?$/i;
const [SCORE, EXTENT] = [/\b(conf|confidence|score|b?box)\b/, /^(\w+ )?(h|height)\b/];

const hasAxes = (cells: readonly string[]): boolean =>
  cells.some((cell) => /\p{L}/u.test(cell)) && axesOf(cells).length > 0;

/** A shape in WKT a row, or a point under a header that names x and y. Titles and other columns may stand by. */
export function parseCsv(text: string, reading: Reading): Drawing {
  const { name } = reading;
  const all =
    readRows(text, name, (rows) => rows.some(({ cells }) => cells.some(isWkt) || hasAxes(cells))) ??
    readRows(text, name, (rows) => rows.length > 0 && rows.every((row) => isComment(row) || isPair(row)));
  if (!all) {
    throw new InputError(
      `${name} has no columns named x and y, easting and northing, or lon and lat, and none of WKT in quotes. ` +
        "Add a header row that names them.",
    );
  }
  const firstShape = all.findIndex(({ cells }) => cells.some(isWkt));
  const above = firstShape < 0 ? all : all.slice(0, firstShape);
  let headerAt = above.findIndex(({ cells }) => hasAxes(cells));
  if (headerAt < 0 && firstShape > 0) {
    // Above shapes, the header is the first of the fullest rows.
    const filled = above.map((row) => (isComment(row) ? 0 : row.cells.filter(Boolean).length));
    headerAt = filled.indexOf(filled.reduce((most, count) => Math.max(most, count)));
  }
  const header = all[headerAt]?.cells ?? [];
  const rows = all.slice(headerAt + 1).filter((row) => !isComment(row) && row.cells.join() !== header.join());
  if (header.length) checkRows(rows, header, name);
  // Beside lines, x and y are only their middles; beside points, they say the same.
  const hasLines = rows.some(({ cells }) => cells.some((cell) => isWkt(cell) && !/^(srid.*;)?point/i.test(cell)));
  const isOfShapes = hasLines || (firstShape >= 0 && !hasAxes(header));
  return isOfShapes ? shapeRows({ header, rows }, reading) : pointRows({ header, rows }, reading);
}

const entryOf = ({ line, cells }: Row, header: readonly string[], skipped: readonly number[]): Entry => ({
  label: `line ${line}`,
  attributes: Object.fromEntries(header.map((key, at) => [key, cells[at]]).filter((_, at) => !skipped.includes(at))),
});

function shapeRows({ header, rows }: Table, reading: Reading): Drawing {
  const holds = (column: number, pattern: RegExp) =>
    rows.some(({ cells }) => isWkt(cells[column] ?? "") && pattern.test(cells[column]));
  const columns = [...(header.length ? header : rows[0].cells).keys()];
  const column = columns.find((at) => holds(at, /line|poly/i)) ?? columns.find((at) => holds(at, /./)) ?? 0;
  const collector = new FeatureCollector(reading);
  for (const row of rows) {
    const cell = row.cells[column];
    collector.addFeature(
      entryOf(row, header, [column]),
      cell ? geometryOfWkt(cell, `line ${row.line} of ${reading.name}`) : null,
    );
  }
  reading.notes.push(`Read ${counted(rows.length, "row")} of ${reading.name} as shapes in WKT.`);
  const crs = rows.map(({ cells }) => sridOf(cells[column] ?? "")).find(Boolean);
  return { shapes: collector.shapes({ isTable: true }), crs };
}

function pointRows({ header, rows: given }: Table, reading: Reading): Drawing {
  const { name } = reading;
  const axes = filledAxes(axesOf(header), given) ?? [{ x: 0, y: 1, vertex: "" }];
  const unit = unitRow(given[0], axes[0]);
  const rows = unit === undefined ? given : given.slice(1);
  const taken = axes.flatMap(({ x, y }) => [x, y]);
  const mark = decimalMarkOf(rows, taken, name);
  const numberIn = ({ line, cells }: Row, column: number): number => {
    const value = cellNumber(cells.at(column) ?? "", mark);
    if (value !== undefined) return value;
    throw new InputError(
      `Line ${line} of ${name} has ${cells.at(column) ? quoted(cells[column]) : "nothing"} in column ${column + 1}, ` +
        `where a number such as 12${mark}5 must be. Mend the line, or remove it.`,
    );
  };
  const lines = rows.map((row) =>
    axes
      .filter(({ x, y }, at) => at === 0 || row.cells[x] || row.cells[y])
      .map(({ x, y }) => ({ x: numberIn(row, x), y: numberIn(row, y) })),
  );
  const [x, y] = (["x", "y"] as const).map((axis) =>
    axes.map((own) => (header.length ? quoted(header[own[axis]]) : `column ${own[axis] + 1}`)).join(" to "),
  );
  const what = counted(rows.length, axes.length > 1 ? "line" : "point");
  reading.notes.push(`Read ${what} of ${name} with ${x} as x and ${y} as y.`);
  checkNoBoxes(header, axes, lines, reading);
  const names = header.map((key, at) => (unit === undefined ? key : withUnit(key, given[0].cells.at(at))));
  const features = rows.map((row, at) => {
    const { label, attributes } = entryOf(row, names, taken);
    return { label, attributes, geometries: [{ isPolygon: false, parts: [lines[at]] }] };
  });
  return { shapes: shapesOf(features, reading, { isTable: true }), crs: axes[0].crs ?? systemOfUnit(unit) };
}

/** Survey instruments write every system's columns, and leave those that they do not use blank or at zero. */
function filledAxes(ways: readonly Axes[][], rows: readonly Row[]): Axes[] | undefined {
  if (ways.length < 2) return ways.at(0);
  const places = ways.map((way) => rows.map(({ cells }) => way.flatMap(({ x, y }) => [cells[x], cells[y]]).join(" ")));
  const isFull = (own: readonly string[]) => own.every((place) => place.trim()) && new Set(own).size > own.length / 2;
  return ways.find((_, at) => isFull(places[at])) ?? ways.find((_, at) => /[1-9]/.test(places[at].join())) ?? ways[0];
}

/** Detectors give a box as x1, y1, x2, y2, from its least corner to its greatest, or as x, y, width and height. */
function checkNoBoxes(header: readonly string[], axes: readonly Axes[], lines: readonly Polyline[], reading: Reading) {
  const has = (pattern: RegExp): boolean => header.some((key) => pattern.test(wordsOf(key)));
  const isRising = ([from, to = from]: Polyline): boolean => to.x > from.x && to.y > from.y;
  const hasCorners = axes.length === 2 && /\d/.test(axes[1].vertex) && lines.every(isRising);
  if (has(SCORE) && (hasCorners || (has(/^(\w+ )?(w|width)$/) && has(EXTENT)))) {
    throw new InputError(
      `${reading.name} holds a detector's boxes, which do not show where the cracks run. Export lines, polygons or a ` +
        "mask. If the rows are no boxes, remove the column of scores.",
    );
  }
  if (hasCorners) reading.notes.push("If they are the corners of boxes, their diagonals are not where the cracks run.");
}

/** Loggers put the units in a row of their own under the names. */
function unitRow(row: Row | undefined, { x, y }: Axes): string | undefined {
  if (!row || row.cells[x] !== row.cells[y] || row.cells.some(isNumeric)) return undefined;
  return /^[[(]?([a-z]*)-?[\])]?$/i.exec(row.cells[x] ?? "")?.[1].toLowerCase();
}

const withUnit = (key: string, unit = ""): string =>
  /^([mc]?m|in|inch(es)?|ft)$/.test(wordsOf(unit)) && /(width|radius|diameter)$/i.test(key) ? `${key} ${unit}` : key;

const isComment = ({ cells }: Row): boolean => /^(#|\/\/|sep=)/i.test(cells[0]) && !cells.slice(1).some(isNumeric);

const isPair = ({ cells }: Row): boolean =>
  cells.length >= 2 && cells.every((cell, column) => (column < 2 ? isNumeric(cell) : !cell));

function checkRows(rows: readonly Row[], header: readonly string[], name: string): void {
  const total = rows.find(({ cells }) => cells.some((cell) => TOTAL.test(cell)) && !cells.some(isWkt));
  if (total) throw new InputError(`Line ${total.line} of ${name} is a total, not a point. Remove it.`);
  // Decimal commas in a file that is also split by commas would shift every column.
  const wide = rows.find(({ cells }) => cells.slice(header.length).some(Boolean));
  if (!wide) return;
  throw new InputError(
    `Line ${wide.line} of ${name} has more values than the header has names. If it has decimal commas, ` +
      "save it with semicolons between the columns.",
  );
}

import { InputError } from "../../model/inputError.js";
import { counted, quoted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { axesOf, systemOfUnit, type Axes } from "./csvColumns.js";
import { cellNumber, decimalMarkOf, isNumeric, readRows, type Row, type Table } from "./csvTable.js";
import { FeatureCollector } from "./geojson.js";
import { joinRows } from "./joinRows.js";
import { meaningsOf } from "./meanings.js";
import type { Drawing, Entry } from "./shape.js";
import { geometryOfWkt, isWkt, sridOf } from "./wkt.js";

const TOTAL = /^((grand |sub)?totals?|sum|mean):?$/i;

/** A shape in WKT a row, or a point under a header that names x and y. Titles and other columns may stand by. */
export function parseCsv(text: string, reading: Reading): Drawing {
  const { name } = reading;
  const all =
    readRows(text, name, (rows) => rows.some(({ cells }) => cells.some(isWkt) || axesOf(cells))) ??
    readRows(text, name, (rows) => rows.length > 0 && rows.every((row) => isComment(row) || isPair(row)));
  if (!all) {
    throw new InputError(
      `${name} has no columns named x and y, easting and northing, or lon and lat, and none of WKT in quotes. ` +
        "Add a header row that names them.",
    );
  }
  const firstShape = all.findIndex(({ cells }) => cells.some(isWkt));
  const above = firstShape < 0 ? all : all.slice(0, firstShape);
  let headerAt = above.findIndex(({ cells }) => axesOf(cells));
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
  const isOfShapes = hasLines || (firstShape >= 0 && !axesOf(header));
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
  const shapes = collector.shapes();
  const crs = rows.map(({ cells }) => sridOf(cells[column] ?? "")).find(Boolean);
  if (shapes.length !== rows.length || shapes.some(({ parts }) => parts[0].length > 1)) return { shapes, crs };
  const points = shapes.map(({ parts }) => parts[0][0]);
  return { shapes: joinRows({ header, rows }, points, shapes, reading), crs };
}

function pointRows({ header, rows: given }: Table, reading: Reading): Drawing {
  const { name } = reading;
  const axes = axesOf(header) ?? { x: 0, y: 1 };
  const unit = unitRow(given[0], axes);
  const rows = unit === undefined ? given : given.slice(1);
  const mark = decimalMarkOf(rows, [axes.x, axes.y], name);
  const numberIn = ({ line, cells }: Row, column: number): number => {
    const value = cellNumber(cells.at(column) ?? "", mark);
    if (value !== undefined) return value;
    throw new InputError(
      `Line ${line} of ${name} has ${cells.at(column) ? quoted(cells[column]) : "nothing"} in column ${column + 1}, ` +
        `where a number such as 12${mark}5 must be. Mend the line, or remove it.`,
    );
  };
  const points = rows.map((row) => ({ x: numberIn(row, axes.x), y: numberIn(row, axes.y) }));
  const [x, y] = [axes.x, axes.y].map((column) => (header.length ? quoted(header[column]) : `column ${column + 1}`));
  reading.notes.push(`Read ${counted(rows.length, "point")} of ${name} with ${x} as x and ${y} as y.`);
  const meanings = meaningsOf(
    rows.map((row) => entryOf(row, header, [axes.x, axes.y])),
    reading,
  );
  return { shapes: joinRows({ header, rows }, points, meanings, reading), crs: axes.crs ?? systemOfUnit(unit) };
}

/** Loggers put the units in a row of their own under the names. */
function unitRow(row: Row | undefined, { x, y }: Axes): string | undefined {
  if (!row || row.cells[x] !== row.cells[y] || row.cells.some(isNumeric)) return undefined;
  return /^[[(]?([a-z]*)-?[\])]?$/i.exec(row.cells[x] ?? "")?.[1].toLowerCase();
}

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

import type { Point } from "../../geometry/point.js";
import { InputError } from "../../model/inputError.js";
import { counted, quoted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { cellNumber, decimalMarkOf, isNumeric, readRows, type Row } from "./csvTable.js";
import { statedRole, type Drawing, type Role, type Shape } from "./shape.js";

/** Names of coordinate columns, best first. What follows a name may be its unit. */
const AXES = [
  { x: "x", y: "y" },
  { x: "easting|east|e", y: "northing|north|n" },
  { x: "longitude|long|lon|lng", y: "latitude|lat", crs: "lonlat" },
];
const FILLER = /\b(point|pos|position|coord|coordinate|crack|map|utm|gps|wgs84)\b/g;
const GROUP_NAME = /^((crack|line|polyline|shape|polygon|obstacle|segment) ?(id|no|nr|number|name)?|id)$/;
const TOTAL = /^((grand |sub)?totals?|sum|mean):?$/i;
const ROLE_OF_USE = { survey: "crack", outline: "deck", obstacles: "obstacle" } as const;

interface Columns {
  readonly x: number;
  readonly y: number;
  readonly crs?: string;
  /** Rows that share a value here are one line or ring. */
  readonly group?: number;
  readonly role?: number;
}

/** Points, one a row, under a header that names x and y. Titles may stand above it, and other columns beside them. */
export function parseCsv(text: string, reading: Reading): Drawing {
  const { name } = reading;
  const all =
    readRows(text, name, (rows) => rows.some(({ cells }) => columnsOf(cells))) ??
    readRows(text, name, (rows) => rows.length > 0 && rows.every((row) => isComment(row) || isPair(row)));
  if (!all) {
    throw new InputError(
      `${name} has no columns named x and y, easting and northing, or lon and lat. Add a header row that names them.`,
    );
  }
  const headerAt = all.findIndex(({ cells }) => columnsOf(cells));
  const header = headerAt < 0 ? undefined : all[headerAt].cells;
  const named = (header && columnsOf(header)) ?? { x: 0, y: 1 };
  const rows = all.slice(headerAt + 1).filter((row) => !isComment(row) && row.cells.join() !== header?.join());
  const unit = unitRow(rows[0], named);
  if (unit !== undefined) rows.shift();
  const columns = { ...named, crs: named.crs ?? systemOfUnit(unit) };
  if (header) checkRows(rows, header, name);
  const shapes = shapesOf(rows, columns, reading);
  const [x, y] = [columns.x, columns.y].map((column) => (header ? quoted(header[column]) : `column ${column + 1}`));
  reading.notes.push(
    `Read ${counted(rows.length, "point")} of ${name} with ${x} as x and ${y} as y, ${joinText(shapes)}.`,
  );
  return { shapes, crs: columns.crs };
}

function joinText(shapes: readonly Shape[]): string {
  const alone = shapes.filter(({ parts }) => parts[0].length === 1).length;
  if (alone === shapes.length) return "not joined";
  return `joined in order into ${counted(shapes.length - alone, "shape")}${alone ? ` but for ${counted(alone, "lone point")}` : ""}`;
}

/** Loggers put the units in a row of their own under the names. */
function unitRow(row: Row | undefined, { x, y }: Columns): string | undefined {
  if (!row || row.cells[x] !== row.cells[y] || row.cells.some(isNumeric)) return undefined;
  return /^[[(]?([a-z]*)-?[\])]?$/i.exec(row.cells[x] ?? "")?.[1].toLowerCase();
}

/** Metres are left unsaid, so that a projected system named elsewhere can apply. */
const systemOfUnit = (unit = ""): string | undefined =>
  /^(m|met(er|re)s?|)$/.test(unit) ? undefined : unit.replace(" ", "-");

const isComment = ({ cells }: Row): boolean => /^(#|\/\/|sep=)/i.test(cells[0]) && !cells.slice(1).some(isNumeric);

const isPair = ({ cells }: Row): boolean =>
  cells.length >= 2 && cells.every((cell, column) => (column < 2 ? isNumeric(cell) : !cell));

function columnsOf(cells: readonly string[]): Columns | undefined {
  const names = cells.map((cell) =>
    cell
      .slice(0, 60)
      .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, " ")
      .trim(),
  );
  const bare = names.map((name) => name.replace(FILLER, "").trim());
  const optional = (pattern: RegExp): number | undefined => {
    const found = [...names.keys()].filter((column) => pattern.test(names[column]));
    return found.find((column) => names[column] !== "id") ?? found.at(0);
  };
  for (const axes of AXES) {
    const [x, y] = [axes.x, axes.y].map((words) => {
      const pattern = new RegExp(`^(?:${words})(?: +(?:in +(?=\\w))?([a-z]+(?: ft)?))?$`);
      const column = bare.findIndex((name) => pattern.test(name));
      return { column, unit: pattern.exec(bare[column] ?? "")?.[1] };
    });
    if (x.column < 0 || y.column < 0 || x.unit !== y.unit) continue;
    const crs = axes.crs ?? systemOfUnit(x.unit);
    return { x: x.column, y: y.column, crs, group: optional(GROUP_NAME), role: optional(/^role$/) };
  }
  return undefined;
}

function checkRows(rows: readonly Row[], header: readonly string[], name: string): void {
  const total = rows.find(({ cells }) => cells.some((cell) => TOTAL.test(cell)));
  if (total) throw new InputError(`Line ${total.line} of ${name} is a total, not a point. Remove it.`);
  // Decimal commas in a file that is also split by commas would shift every column.
  const wide = rows.find(({ cells }) => cells.slice(header.length).some(Boolean));
  if (!wide) return;
  throw new InputError(
    `Line ${wide.line} of ${name} has more values than the header has names. If it has decimal commas, ` +
      "save it with semicolons between the columns.",
  );
}

function shapesOf(rows: readonly Row[], columns: Columns, { name, use }: Reading): Shape[] {
  const mark = decimalMarkOf(rows, [columns.x, columns.y], name);
  const groups = new Map<string, { label: string; role: Role; points: Point[] }>();
  for (const { line, cells } of rows) {
    const cell = (column?: number): string => (column === undefined ? "" : (cells.at(column) ?? ""));
    const [x, y] = [columns.x, columns.y].map((column) => {
      const value = cellNumber(cell(column), mark);
      if (value !== undefined) return value;
      throw new InputError(
        `Line ${line} of ${name} has ${cell(column) ? quoted(cell(column)) : "nothing"} in column ${column + 1}, ` +
          `where a number such as 12${mark}5 must be. Mend the line, or remove it.`,
      );
    });
    const role = statedRole(cell(columns.role), `line ${line} of ${name}`) ?? ROLE_OF_USE[use];
    const id = cell(columns.group).toLowerCase().replace(/\.$/, "");
    // With no id, a crack point stands alone, and corners make one ring.
    const key = `${role} ${id || (role === "crack" ? `line\n${line}` : "")}`;
    const group = groups.get(key) ?? { label: `the ${role} from line ${line}`, role, points: [] };
    group.points.push({ x, y });
    groups.set(key, group);
  }
  return [...groups.values()].map(({ label, role, points }) => ({
    label,
    role,
    isPolygon: role !== "crack",
    parts: [points],
  }));
}

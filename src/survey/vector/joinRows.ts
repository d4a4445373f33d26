import type { Point } from "../../geometry/point.js";
import { counted, quoted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { joiningOf, type Joining } from "./csvColumns.js";
import type { Table } from "./csvTable.js";
import type { Meaning, Shape } from "./shape.js";

/** Makes lines and rings of the rows' points. With nothing to join it by, a crack point stands alone. */
export function joinRows(
  { header, rows }: Table,
  points: readonly Point[],
  meanings: readonly Meaning[],
  reading: Reading,
): Shape[] {
  const cell = (row: number, column?: number): string =>
    column === undefined ? "" : (rows[row].cells.at(column) ?? "").toLowerCase().replace(/\.$/, "");
  const joining = joiningOf(header, (column) => {
    // ArcGIS writes "Point" in a column named Shape.
    const ids = rows.map((_, row) => cell(row, column)).filter((id) => id && !/^point ?z?m?$/.test(id));
    return new Set(ids).size < ids.length;
  });
  const { group, part, ring, order } = joining;
  const placeOf = (row: number): number => Number(cell(row, order)) || 0;
  const isArea = ({ role }: Meaning): boolean =>
    role === "deck" || role === "obstacle" || (role === "guess" && reading.use !== "survey");
  const startsAnew = (row: number): boolean => row > 0 && placeOf(row) < placeOf(row - 1);
  const isCounted =
    group === undefined &&
    order !== undefined &&
    (/vertex|vtx/i.test(header[order]) || rows.some((_, row) => startsAnew(row)));
  const groups = new Map<string, number[]>();
  for (let [row, run, key] = [0, 0, ""]; row < rows.length; row++) {
    const { role, className } = meanings[row];
    if (isCounted && startsAnew(row)) run++;
    const id = isCounted ? String(run) : cell(row, group);
    // A spreadsheet may state the class on a shape's first row alone.
    const goesOn = !role && !className && id && key.startsWith(`${id}\n${cell(row, part)}\n`);
    if (!goesOn)
      key = [
        id || (isArea(meanings[row]) ? "" : `row ${row}`),
        cell(row, part),
        role === "crack" ? role : className?.toLowerCase(),
      ].join("\n");
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const shapes = [...groups.values()].map((members): Shape => {
    const [meaning, ordered] = [meanings[members[0]], members.toSorted((a, b) => placeOf(a) - placeOf(b))];
    const rings = [...new Set(members.map((row) => cell(row, ring)))];
    const widths = members.flatMap((row) => meanings[row].width ?? []);
    return {
      ...meaning,
      label: `the shape from line ${rows[members[0]].line}`,
      width: widths.length ? widths.reduce((sum, width) => sum + width) / widths.length : undefined,
      isPolygon: isArea(meaning) || rings.length > 1,
      parts: rings.map((name) => ordered.filter((row) => cell(row, ring) === name).map((row) => points[row])),
    };
  });
  reading.notes.push(joinNote(shapes, joining, header));
  return shapes;
}

function joinNote(shapes: readonly Shape[], { group }: Joining, header: readonly string[]): string {
  const alone = shapes.filter(({ parts }) => parts[0].length === 1).length;
  if (alone === shapes.length)
    return "They are not joined. For lines, give the rows of each one value in a column named id.";
  return (
    `They are joined in order${group === undefined ? "" : ` by ${quoted(header[group])}`} into ` +
    `${counted(shapes.length - alone, "shape")}${alone ? `, but for ${counted(alone, "lone point")}` : ""}.`
  );
}

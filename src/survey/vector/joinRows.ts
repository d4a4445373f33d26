import { boundsOf, norm } from "../../geometry/point.js";
import { piecesWhere, polylineLength } from "../../geometry/polyline.js";
import { counted, quoted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { textOf, type Columns } from "./columns.js";
import { beginningAgain, type Line, type Vertex } from "./idsAgain.js";
import { groupBy, isPoint, needsArea, type Entry, type Shape } from "./shape.js";

const NUMBER = "(f?id|oid|no|nr|num|number|name|index|ref)";
/** Names of columns whose value a line's rows share, best first. */
export const IDS = [
  `(crack|line|polyline|shape|polygon|obstacle|segment) ?${NUMBER}?`,
  `(defect|distress|damage|riss|fissure) ?(id|no|nr|num|number)`,
  "(orig|original|parent|feature|feat|path|track|trace|contour|group) ?(f?id|oid|no|nr)|track|contour|\\w+ fid|fid .+",
  "id",
  "[fog]id|object ?id|uid|uuid|global ?id",
];
const PART = `(vertex )?part ?(id|no|nr|num|number)?|part index`;
const RING = `(vertex )?(part )?ring ?${NUMBER}?`;
export const ORDER = `(vertex|vtx) ?(part )?(${NUMBER}|ind|idx|order)?|(point )?(order|seq|sequence)`;
const SIZE = "(size|side|width)( \\w+)?";
/** A line this many times as long as it is across has its rows out of order. */
const TANGLE = 5;

/** Makes lines and rings of the rows' points. With nothing to join it by, a crack point stands alone. */
export function joinRows(
  shapes: readonly (Shape & Entry)[],
  columns: Columns,
  { use, notes, isTable }: Reading & { isTable: boolean },
): readonly Shape[] {
  const [[part], [ring], [order], [size]] = [PART, RING, ORDER, SIZE].map((pattern) => columns.named(pattern));
  const rows = shapes.filter(isPoint);
  if (!isTable && (!rows.length || !/vertex|vtx/i.test(order ?? ""))) return shapes;
  const vertices = rows.map((row, at): Vertex => {
    const { x, y } = row.parts[0][0];
    const isArea = needsArea(row.role, use);
    return { x, y, row, at, place: Number(textOf(row, order)) || 0, ring: textOf(row, ring), isArea };
  });
  const { id, ids, isHeaded } = idsOf(vertices, columns, order);
  let key = "";
  const byId = groupBy(vertices, ({ row, at, isArea }) => {
    const { role, className, radius } = row;
    if (radius && order === undefined) return at;
    // Corners have no size; what has one is a thing by itself.
    const isCorner = isArea && (role === "deck" || use === "outline" || !/[1-9]/.test(textOf(row, size)));
    const own = `${ids[at] || (isCorner ? "" : `row ${at}`)}\n${textOf(row, part)}\n`;
    // A spreadsheet may state the class on a shape's first row alone.
    const goesOn = !role && !className && ids[at] && key.startsWith(own);
    return goesOn ? key : (key = own + (role === "crack" ? role : className?.toLowerCase()));
  });
  const anew = id === undefined || isHeaded ? undefined : beginningAgain(byId, columns, id, order);
  columns.use(id, part, ring, order, anew?.scope);
  const lines = (anew?.lines ?? byId).flatMap((line) => {
    const ordered = line.toSorted((a, b) => a.place - b.place);
    const isKept = ({ row }: Vertex): boolean => (isHeaded ? line[0].row : row).isCrack !== false;
    return line[0].isArea ? [ordered] : piecesWhere(ordered, isKept);
  });
  const counts = new Map<string | undefined, number>();
  const joined = lines.map(shapeOf).map((shape) => {
    const count = (counts.get(shape.id) ?? 0) + 1;
    counts.set(shape.id, count);
    // Where ids begin again, those that are the same are of different cracks.
    return anew && shape.id && count > 1 ? { ...shape, id: `${shape.id} (${count})` } : shape;
  });
  const by = [anew?.scope, id].flatMap((column) => (column === undefined ? [] : quoted(column))).join(" and ");
  notes.push(
    ...joinNotes(joined, by + (anew ? ", whose values begin again," : ""), use !== "outline" && !by && !order),
  );
  return [...shapes.filter((shape) => !isPoint(shape)), ...joined];
}

/** Each vertex's id. A column that numbers the rows themselves joins nothing. */
function idsOf(vertices: Line, columns: Columns, order?: string): { id?: string; ids: string[]; isHeaded?: boolean } {
  const names = columns.named("name|label|no|nr");
  for (const id of [...IDS.flatMap((pattern) => columns.named(pattern)), ...names]) {
    // ArcGIS writes "Point" in a column named Shape.
    const ids = vertices.map(({ row }) => textOf(row, id).replace(/\.$|^point ?z?m?$/, ""));
    const stated = ids.filter(Boolean);
    const isRepeated = new Set(stated).size < stated.length;
    if (isRepeated && names.includes(id)) continue;
    if (headsLines(ids, vertices)) {
      let count = 0;
      return { id, ids: ids.map((own) => String((count += Number(own !== "")) || "")), isHeaded: true };
    }
    if (isRepeated) return { id, ids };
  }
  let run = 0;
  const runs = vertices.map(({ place }, at) => String((run += Number(at > 0 && place < vertices[at - 1].place))));
  return { ids: run > 0 || /vertex|vtx/i.test(order ?? "") ? runs : [] };
}

/** Whether ids stand on the first row of each line alone. Rings that come before the lines may have none. */
function headsLines(ids: readonly string[], vertices: Line): boolean {
  const nexts = ids.flatMap((id, at) => (id ? { isBlank: ids[at + 1] === "", isSame: ids[at + 1] === id } : []));
  const begins = ids[0] || ids[vertices.findIndex(({ isArea }) => !isArea)];
  return (
    !!begins && !nexts.some(({ isSame }) => isSame) && 2 * nexts.filter(({ isBlank }) => isBlank).length > nexts.length
  );
}

function shapeOf(line: Line): Shape {
  const given = line.toSorted((a, b) => a.at - b.at);
  const [{ row, isArea }] = given;
  if (line.length === 1) return row;
  const rings = groupBy(line, ({ ring }) => ring);
  const widths = given.flatMap(({ row }) => row.width ?? []);
  return {
    ...row,
    label: `the shape from ${row.label}`,
    width: widths.length ? widths.reduce((sum, width) => sum + width) / widths.length : undefined,
    isPolygon: isArea || rings.length > 1,
    parts: rings.map((ring) => ring.map(({ x, y }) => ({ x, y }))),
  };
}

function joinNotes(shapes: readonly Shape[], by: string, mayBePosts: boolean): string[] {
  const alone = shapes.filter((shape) => isPoint(shape) && !shape.radius).length;
  const joined = shapes.filter((shape) => !isPoint(shape));
  if (!joined.length) {
    return alone ? ["The points are not joined. For lines, give the rows of each one value in a column named id."] : [];
  }
  const tangled = joined.find(({ parts: [line] }) => {
    const { minX, minY, maxX, maxY } = boundsOf(line);
    return polylineLength(line) > TANGLE * norm(maxX - minX, maxY - minY);
  });
  return [
    `Points are joined in order${by && ` by ${by}`} into ${counted(joined.length, "shape")}` +
      `${alone ? `, but for ${counted(alone, "lone point")}` : ""}.` +
      (mayBePosts ? " If they are not corners but the centres of posts, add a column named radius." : ""),
    ...(tangled
      ? [`That makes ${tangled.label} zigzag. Number its points in a column named order, or remove the ids.`]
      : []),
  ];
}

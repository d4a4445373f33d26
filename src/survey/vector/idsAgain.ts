import { distance, dot, subtract, type Point } from "../../geometry/point.js";
import { textOf, type Columns } from "./columns.js";
import { groupBy, type Entry, type Shape } from "./shape.js";

/** Names of columns within whose values ids may begin again. Any column that stands before the id may be one too. */
const SCOPE =
  "(span|bay|section|lane|zone|level|panel|slab|deck|bridge|sheet|tile|image|photo|file) ?(id|no|nr|num|number|name)?";
/** A step is a jump when it is this many times the longest of its line's others. */
const JUMP = 1.5;

/** A point as its row gives it, with what the joining columns say of it. */
export interface Vertex extends Point {
  readonly row: Shape & Entry;
  /** Its place among the rows, and its number in its line or else 0. */
  readonly at: number;
  readonly place: number;
  readonly ring: string;
  readonly isArea: boolean;
}

export type Line = readonly Vertex[];

interface Cut {
  readonly scope?: string;
  readonly piecesOf: (line: Line) => Line[];
}

/**
 * Ids may begin again in each span or picture. That shows in a line that has its vertex numbers twice, or else in one
 * that jumps where its span changes or its id comes back. Undefined if the lines make sense as they are.
 */
export function beginningAgain(lines: readonly Line[], columns: Columns, id: string, order?: string) {
  const isNumbered = lines.some((line) => line.some(({ place }) => place !== line[0].place));
  const isRepeated = isNumbered && lines.some((line) => repeatsIn(line) > 1);
  // Where each line is numbered by itself, its numbers vouch for it.
  if (isNumbered && !isRepeated && repeatsIn(lines.flat()) > 0) return undefined;
  const [named, idAt] = [columns.named(SCOPE), columns.keys.indexOf(id)];
  const mayBeScope = (key: string, at: number): boolean => named.includes(key) || (at < idAt && !columns.used.has(key));
  const cuts = columns.keys
    .filter((key, at) => key !== id && key !== order && (isRepeated || mayBeScope(key, at)))
    .map((scope): Cut => ({ scope, piecesOf: (line) => cutBy(line, scope, isRepeated) }));
  if (isRepeated) cuts.push(cutWhere(({ place, ring }, _, first) => place === first.place && ring === first.ring));
  if (!isNumbered) cuts.push(cutWhere(({ at, ring }, last) => at > last.at + 1 && ring === last.ring));
  const sensible = cuts.flatMap(({ scope, piecesOf }) => {
    const all = lines.map(piecesOf);
    const parted = all.filter(({ length }) => length > 1);
    const pieces = parted.flat();
    const stumps = pieces.filter((piece) => piece.length < (piece[0].isArea ? 3 : 2));
    if (3 * stumps.length >= pieces.length) return [];
    // A crack's severity, say, may change anywhere along it. So the less a column's name says, the more lines must jump.
    const needed = scope === undefined ? 1 : parted.length / (named.includes(scope) ? 2 : 1);
    const isRight = isRepeated ? !all.flat().some(repeatsIn) : parted.filter(jumps).length >= needed;
    return isRight ? { scope, lines: all.flat() } : [];
  });
  // Vertex numbers show how few cuts will do.
  return sensible.sort((a, b) => (isRepeated ? 1 : -1) * (a.lines.length - b.lines.length)).at(0);
}

/** How many vertices have the number of an earlier one that lies elsewhere. */
function repeatsIn(line: Line): number {
  const firsts = new Map(line.toReversed().map((vertex) => [`${vertex.ring} ${vertex.place}`, vertex]));
  return line.filter((vertex) => distance(vertex, firsts.get(`${vertex.ring} ${vertex.place}`) ?? vertex) > 0).length;
}

/** A blank cell says the same as the one above. Only vertex numbers can part a ring, or rows that are shuffled. */
function cutBy(line: Line, scope: string, isNumbered: boolean): Line[] {
  let [value, run] = ["", 0];
  return groupBy(line, ({ row, isArea }) => {
    const next = textOf(row, scope) || value;
    if (value && next !== value && !isArea) run++;
    value = next;
    return isNumbered ? value : run;
  });
}

const cutWhere = (isNew: (vertex: Vertex, last: Vertex, first: Vertex) => boolean): Cut => ({
  piecesOf: (line) => {
    let run = 0;
    return groupBy(line, (vertex, at) => (run += Number(at > 0 && isNew(vertex, line[at - 1], line[0]))));
  },
});

/** A crack that runs on from one piece to the next does so by a usual step, and does not turn back. */
function jumps(pieces: readonly Line[]): boolean {
  const longest = pieces.reduce(
    (most, piece) => piece.reduce((own, to, at) => Math.max(own, distance(piece[at && at - 1], to)), most),
    0,
  );
  return pieces.slice(1).some((next, at) => {
    const [before, from, to, after] = [pieces[at].at(-2), pieces[at][pieces[at].length - 1], next[0], next.at(1)];
    const turns = [subtract(from, before ?? from), subtract(after ?? to, to)];
    return distance(from, to) > JUMP * longest || turns.some((step) => dot(step, subtract(to, from)) < 0);
  });
}

/** The marked cells of one row, as first, end, first, end, … in rising order. An end is one past the last cell. */
export type Runs = readonly number[];

/** A two-valued picture. Rows run upward. Its cost follows the number of runs, not of cells. */
export interface Mask {
  readonly width: number;
  readonly rows: readonly Runs[];
}

/** Adds a run that starts no earlier than those before it. */
export function appendRun(runs: number[], first: number, end: number): void {
  if (first >= end) return;
  if (runs.length && runs[runs.length - 1] >= first) runs[runs.length - 1] = Math.max(runs[runs.length - 1], end);
  else runs.push(first, end);
}

/** The cells for which `keep` holds. It must not hold for a cell in neither row. */
export function combineRuns(a: Runs, b: Runs, keep: (inA: boolean, inB: boolean) => boolean): Runs {
  const runs: number[] = [];
  for (let [atA, atB] = [0, 0]; atA < a.length || atB < b.length;) {
    const column = atB === b.length || (atA < a.length && a[atA] < b[atB]) ? a[atA] : b[atB];
    if (atA < a.length && a[atA] === column) atA++;
    if (atB < b.length && b[atB] === column) atB++;
    if (keep(atA % 2 === 1, atB % 2 === 1) !== (runs.length % 2 === 1)) runs.push(column);
  }
  return runs;
}

export const either = (inA: boolean, inB: boolean): boolean => inA || inB;
export const firstOnly = (inA: boolean, inB: boolean): boolean => inA && !inB;
export const both = (inA: boolean, inB: boolean): boolean => inA && inB;

export const combineMasks = (a: Mask, b: Mask, keep: (inA: boolean, inB: boolean) => boolean): Mask => ({
  width: a.width,
  rows: a.rows.map((runs, row) => combineRuns(runs, b.rows[row], keep)),
});

export const fullMask = (width: number, height: number): Mask => ({
  width,
  rows: new Array<Runs>(height).fill([0, width]),
});

export function forEachRun({ rows }: Mask, visit: (row: number, first: number, end: number) => void): void {
  rows.forEach((runs, row) => {
    for (let at = 0; at < runs.length; at += 2) visit(row, runs[at], runs[at + 1]);
  });
}

export function cellCount(mask: Mask): number {
  let count = 0;
  forEachRun(mask, (_, first, end) => (count += end - first));
  return count;
}

export const runCount = ({ rows }: Mask): number => rows.reduce((count, runs) => count + runs.length / 2, 0);

/** The morphological opening: what is left when all that cannot hold a square of `side` cells is taken away. */
export function solidParts(mask: Mask, side: number): Mask {
  if (side <= 1) return mask;
  const corners = spread(moveEnds(mask.rows, 1 - side), side, 1, both);
  return { width: mask.width, rows: moveEnds(spread(corners, side, -1, either), side - 1) };
}

/** All that is within so many cells of a mark, along rows and columns. It may reach past the sides. */
export function surroundings({ width, rows }: Mask, cells: number): Mask {
  const widened = moveEnds(
    rows.map((runs) => runs.map((column) => column - cells)),
    2 * cells,
  );
  return { width, rows: spread(spread(widened, cells + 1, 1, either), cells + 1, -1, either) };
}

const moveEnds = (rows: readonly Runs[], cells: number): Runs[] =>
  rows.map((runs) => {
    const moved: number[] = [];
    for (let at = 0; at < runs.length; at += 2) appendRun(moved, runs[at], runs[at + 1] + cells);
    return moved;
  });

/** Combines each row with the next `count` − 1 in a direction, doubling the span in each pass. */
function spread(rows: readonly Runs[], count: number, direction: number, keep: typeof both): readonly Runs[] {
  let result = rows;
  for (let span = 1; span < count; span *= 2) {
    const step = direction * Math.min(span, count - span);
    result = result.map((runs, row, all) => combineRuns(runs, all[row + step] ?? [], keep));
  }
  return result;
}

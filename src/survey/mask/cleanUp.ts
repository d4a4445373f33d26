import { DisjointSets } from "../../geometry/disjointSets.js";
import { distance, lerp, norm, type Point } from "../../geometry/point.js";
import { combineRuns, either, forEachRun, type Mask, type Runs } from "./mask.js";

interface Run {
  readonly row: number;
  readonly first: number;
  readonly end: number;
}

interface Bridge {
  readonly runs: readonly [Run, Run];
  readonly from: Point;
  readonly to: Point;
  readonly length: number;
}

/** Takes away the marks that are less than `size` cells across. */
export function dropSpecks(mask: Mask, size: number): { mask: Mask; dropped: number } {
  const { rows, marks } = markedRuns(mask);
  const boxes = new Map<Run, { left: number; right: number; bottom: number; top: number }>();
  for (const run of rows.flat()) {
    const { left = run.first, right = run.end, bottom = run.row } = boxes.get(marks.rootOf(run)) ?? {};
    const box = { left: Math.min(left, run.first), right: Math.max(right, run.end), bottom, top: run.row + 1 };
    boxes.set(marks.rootOf(run), box);
  }
  const specks = new Set<Run>();
  for (const [mark, box] of boxes) if (norm(box.right - box.left, box.top - box.bottom) < size) specks.add(mark);
  const kept = rows.map((runs) => runs.flatMap((run) => (specks.has(marks.rootOf(run)) ? [] : [run.first, run.end])));
  return { mask: { width: mask.width, rows: kept }, dropped: specks.size };
}

/** The marks that reach the picture's edge. */
export function marksAtEdge(mask: Mask): Mask {
  const { rows, marks } = markedRuns(mask);
  const isAtEdge = ({ row, first, end }: Run) =>
    row === 0 || row === rows.length - 1 || first === 0 || end === mask.width;
  const kept = new Set(rows.flat().flatMap((run) => (isAtEdge(run) ? marks.rootOf(run) : [])));
  return {
    ...mask,
    rows: rows.map((runs) => runs.flatMap((run) => (kept.has(marks.rootOf(run)) ? [run.first, run.end] : []))),
  };
}

/** Joins separate marks by the shortest straight lines that cross at most `gap` empty cells. */
export function bridgeGaps(mask: Mask, gap: number): { mask: Mask; bridged: number } {
  const { rows, marks } = markedRuns(mask);
  const bridges = rows.flat().flatMap((run) => nearestBridge(run, rows, marks, gap + 1) ?? []);
  const drawn: Runs[] = [...mask.rows];
  let bridged = 0;
  for (const { runs, from, to, length } of bridges.sort((a, b) => a.length - b.length)) {
    if (!marks.join(...runs)) continue;
    bridged++;
    for (let step = 1; step < length; step++) {
      const { x, y } = lerp(from, to, step / length);
      const [column, row] = [Math.round(x), Math.round(y)];
      drawn[row] = combineRuns(drawn[row], [column, column + 1], either);
    }
  }
  return { mask: { width: mask.width, rows: drawn }, bridged };
}

/** Looks only ahead, to the right and upward, so that each dash of a dashed line finds the next. */
function nearestBridge(run: Run, rows: readonly Run[][], marks: DisjointSets<Run>, reach: number): Bridge | undefined {
  let best: Bridge | undefined;
  for (let row = run.row; row < rows.length && row - run.row <= (best?.length ?? reach); row++) {
    for (const other of runsBetween(rows[row], row === run.row ? run.end : run.first - reach, run.end + reach)) {
      if (marks.rootOf(other) === marks.rootOf(run)) continue;
      const from = { x: Math.min(run.end - 1, Math.max(run.first, other.first)), y: run.row };
      const to = { x: Math.min(other.end - 1, Math.max(other.first, from.x)), y: row };
      const length = distance(from, to);
      if (length <= reach && length < (best?.length ?? Infinity)) best = { runs: [run, other], from, to, length };
    }
  }
  return best;
}

/** The runs of each row, joined wherever they share a side or a corner. */
function markedRuns(mask: Mask): { rows: Run[][]; marks: DisjointSets<Run> } {
  const marks = new DisjointSets<Run>();
  const rows = mask.rows.map((): Run[] => []);
  forEachRun(mask, (row, first, end) => {
    const run = { row, first, end };
    rows[row].push(run);
    if (row > 0) for (const below of runsBetween(rows[row - 1], first - 1, end + 1)) marks.join(run, below);
  });
  return { rows, marks };
}

function runsBetween(runs: readonly Run[], first: number, end: number): Run[] {
  let [low, high] = [0, runs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (runs[middle].end <= first) low = middle + 1;
    else high = middle;
  }
  while (high < runs.length && runs[high].first < end) high++;
  return runs.slice(low, high);
}

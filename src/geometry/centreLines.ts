import type { Point } from "./point.js";
import type { PointCloud } from "./pointCloud.js";
import type { Polyline } from "./polyline.js";

/** The points in one square of the grid. `x` and `y` end up as their mean. */
interface Cell {
  x: number;
  y: number;
  count: number;
  kept: boolean;
  /** Counter-clockwise from east: even places share a side, odd places a corner. */
  around: (Cell | undefined)[];
}

/** Keys are column × this + row, which stays exact for 2²⁶ cells a side. */
const COLUMN = 2 ** 26;
const STEPS = [COLUMN, COLUMN + 1, 1, 1 - COLUMN, -COLUMN, -COLUMN - 1, -1, COLUMN - 1];
const SIDES = [0, 4, 2, 6];
/** A dead end of this many cells or fewer, junction included, is the roughness of a crack's edge. */
const SPUR_CELLS = 2;

/**
 * The branches of the points' skeleton. Branches meet at identical end points, a loop ends where it starts, and a
 * speck is a line of one point. Points up to `cellSize` apart count as joined. Only occupied cells are stored, so the
 * cost follows the number of points and not the area that they span.
 */
export function centreLines(points: PointCloud, cellSize: number): Polyline[] {
  const cells = occupiedCells(points, cellSize);
  thin(cells);
  for (const branch of traceBranches(cells)) pruneSpur(branch);
  thin(cells);
  return traceBranches(cells).map((branch) => branch.map(({ x, y }): Point => ({ x, y })));
}

function occupiedCells(points: PointCloud, cellSize: number): Cell[] {
  const cells = new Map<number, Cell>();
  for (let at = 0; at < points.length; at += 2) {
    const column = Math.floor((points[at] - points[0]) / cellSize);
    const key = column * COLUMN + Math.floor((points[at + 1] - points[1]) / cellSize);
    let cell = cells.get(key);
    if (!cell) cells.set(key, (cell = { x: 0, y: 0, count: 0, kept: true, around: [] }));
    cell.count++;
    cell.x += (points[at] - cell.x) / cell.count;
    cell.y += (points[at + 1] - cell.y) / cell.count;
  }
  for (const [key, cell] of cells) cell.around = STEPS.map((step) => cells.get(key + step));
  return [...cells.values()];
}

const isKept = (cell: Cell, place: number): boolean => cell.around[place % 8]?.kept === true;

/** Rosenfeld's thinning: peeling one side at a time, all at once, keeps the topology and the ends of lines. */
function thin(cells: readonly Cell[]): void {
  const exposed = new Set(cells.filter((cell) => cell.kept && SIDES.some((side) => !isKept(cell, side))));
  for (let changed = true; changed;) {
    changed = false;
    for (const side of SIDES) {
      const peeled = [...exposed].filter((cell) => !isKept(cell, side) && isRedundant(cell));
      for (const cell of peeled) cell.kept = false;
      for (const cell of peeled) {
        exposed.delete(cell);
        for (const other of cell.around) if (other?.kept) exposed.add(other);
        changed = true;
      }
    }
  }
}

/** Not the end of a line, and its neighbours stay joined without it (Yokoi's connectivity number is 1). */
function isRedundant(cell: Cell): boolean {
  let [neighbours, groups] = [0, 0];
  for (let place = 0; place < 8; place++) {
    if (isKept(cell, place)) neighbours++;
    else if (place % 2 === 0 && (isKept(cell, place + 1) || isKept(cell, place + 2))) groups++;
  }
  return neighbours > 1 && groups === 1;
}

/** A corner counts only where no side leads to the same cell; otherwise every bend would be a small loop. */
const linksOf = (cell: Cell): Cell[] =>
  cell.around.filter(
    (other, place): other is Cell =>
      other?.kept === true && (place % 2 === 0 || !(isKept(cell, place - 1) || isKept(cell, place + 1))),
  );

function traceBranches(cells: readonly Cell[]): Cell[][] {
  const unwalked = new Map(cells.filter(({ kept }) => kept).map((cell) => [cell, linksOf(cell)]));
  const ends = new Set([...unwalked].filter(([, links]) => links.length !== 2).map(([cell]) => cell));
  const branches = [...ends].filter((cell) => unwalked.get(cell)?.length === 0).map((cell) => [cell]);
  const step = (from: Cell): Cell | undefined => {
    const to = unwalked.get(from)?.pop();
    const back = to && unwalked.get(to);
    back?.splice(back.indexOf(from), 1);
    return to;
  };
  // What is left after the walks from ends and junctions is closed loops.
  for (const start of [...ends, ...unwalked.keys()]) {
    for (let first = step(start); first; first = step(start)) {
      const branch = [start];
      for (let cell: Cell | undefined = first; cell; cell = ends.has(cell) ? undefined : step(cell)) branch.push(cell);
      branches.push(branch);
    }
  }
  return branches;
}

function pruneSpur(branch: readonly Cell[]): void {
  if (branch.length > SPUR_CELLS) return;
  const degrees = branch.map((cell) => linksOf(cell).length);
  if (Math.max(...degrees) > 2 && degrees.includes(1)) branch[degrees.indexOf(1)].kept = false;
}

import { CellGrid } from "../../geometry/cellGrid.js";
import { offsetRegion } from "../../geometry/clipping.js";
import { distance, type Bounds, type Point } from "../../geometry/point.js";
import { regionBounds, type Region } from "../../geometry/region.js";
import { rowCrossings } from "../../geometry/rowCrossings.js";

/** For each of some places, how much longer than the straight line the way is to each cell of a grid. Plain data. */
export interface Detours {
  readonly bounds: Bounds;
  readonly cellSize: number;
  readonly metres: readonly Float32Array[];
}

/** In clearances, so that the thinnest wall still blocks a row of cells. */
const CELL_SIZE = 0.7;
const MOST_CELLS = 20_000;

/**
 * Ways on a grid are too long in some directions, but by the same with obstacles as without. So the difference is exact
 * in open view, and near enough elsewhere.
 */
export function detoursFrom(places: readonly Point[], room: Region, clearance: number): Detours {
  const { minX, minY, maxX, maxY } = regionBounds(room);
  const cellSize = Math.max(CELL_SIZE * clearance, Math.sqrt(((maxX - minX) * (maxY - minY)) / MOST_CELLS));
  // A rim of blocked cells spares all tests for the grid's edge.
  const rim = 3 * cellSize;
  const bounds = { minX: minX - rim, minY: minY - rim, maxX: maxX + rim, maxY: maxY + rim };
  if (places.length === 0) return { bounds, cellSize, metres: [] };
  const grid = new CellGrid(bounds, cellSize);
  const open = openCells(room, grid);
  const byCell = new Map<number, Float32Array>();
  const metres = places.map(({ x, y }) => {
    const source = grid.cellAt(x, y);
    const detours = byCell.get(source) ?? detoursFromCell(source, open, grid);
    byCell.set(source, detours);
    return detours;
  });
  return { bounds, cellSize, metres };
}

/** Gives the length of the way from the first of the places. */
export function wayMeter(first: Point, { bounds, cellSize, metres }: Detours): (place: Point) => number {
  const grid = new CellGrid(bounds, cellSize);
  return (place) => distance(first, place) + metres[0][grid.cellAt(place.x, place.y)];
}

/** Every cell that holds some of the room, in order. */
function openCells(room: Region, { minX, minY, cellSize, columns }: CellGrid): number[] {
  const widened = offsetRegion(room, 0.75 * cellSize, 0.03 * cellSize);
  const cells: number[] = [];
  rowCrossings(widened, minY + cellSize / 2, cellSize).forEach((xs, row) => {
    const ends = xs.map((x) => row * columns + Math.round((x - minX) / cellSize));
    for (let at = 0; at < ends.length; at += 2) for (let cell = ends[at]; cell < ends[at + 1]; cell++) cells.push(cell);
  });
  return cells;
}

/** In whole numbers, so that the sweeps come to rest. */
const STEP = { straight: 70, diagonal: 99, none: 2 ** 29 };

/** Sweeps the grid forward and back until no way gets shorter. */
function detoursFromCell(source: number, open: readonly number[], { size, columns, cellSize }: CellGrid): Float32Array {
  const ways = new Int32Array(size).fill(STEP.none);
  ways[source] = 0;
  for (let sweep = 0, lastGain = 0; sweep < lastGain + 2; sweep++) {
    const sign = sweep % 2 ? -1 : 1;
    for (let index = 0; index < open.length; index++) {
      const cell = open[sign > 0 ? index : open.length - 1 - index];
      const behind = cell - sign * columns;
      const straight = Math.min(ways[cell - sign], ways[behind]) + STEP.straight;
      const way = Math.min(straight, Math.min(ways[behind - 1], ways[behind + 1]) + STEP.diagonal);
      if (way >= ways[cell]) continue;
      ways[cell] = way;
      lastGain = sweep;
    }
  }
  const detours = new Float32Array(size);
  for (const cell of open.filter((cell) => ways[cell] < STEP.none)) {
    const across = Math.abs((cell % columns) - (source % columns));
    const along = Math.abs(Math.floor(cell / columns) - Math.floor(source / columns));
    const free = STEP.straight * Math.abs(across - along) + STEP.diagonal * Math.min(across, along);
    detours[cell] = ((ways[cell] - free) * cellSize) / STEP.straight;
  }
  return detours;
}

import { CellGrid } from "../../../geometry/cellGrid.js";
import type { Bounds } from "../../../geometry/point.js";
import type { Random } from "../../../geometry/random.js";
import { squaredDistanceToSegment } from "../../../geometry/segment.js";
import type { Edit } from "./edit.js";
import { NONE, type Mesh } from "./mesh.js";

/** Finds legs by the place of their middles. */
export class LegGrid {
  /** The legs that the last search found. */
  readonly found: Int32Array;
  private readonly firstInBucket: Int32Array;
  private readonly nextInBucket: Int32Array;
  private readonly bucketOf: Int32Array;
  /** For each leg: its middle, and half its width and height. */
  private readonly boxes: Float64Array;
  private readonly grid: CellGrid;
  private readonly halfLongestLeg: number;

  constructor(
    private readonly mesh: Mesh,
    bounds: Bounds,
    longestLeg: number,
  ) {
    this.halfLongestLeg = longestLeg / 2;
    this.grid = new CellGrid(bounds, this.halfLongestLeg);
    this.firstInBucket = new Int32Array(this.grid.size).fill(NONE);
    this.nextInBucket = new Int32Array(mesh.capacity);
    this.bucketOf = new Int32Array(mesh.capacity);
    this.boxes = new Float64Array(4 * mesh.capacity);
    this.found = new Int32Array(mesh.capacity);
    for (const leg of mesh.legs.inUse()) this.list(leg);
  }

  /** A random leg that passes within `reach` of the place and does not touch the leg `shunned`, or NONE. */
  pickNear(placeX: number, placeY: number, reach: number, random: Random, shunned = NONE): number {
    const { x, y, from, to } = this.mesh;
    // This misses a long leg whose middle is far off, but spares most of the buckets.
    const count = this.gather(placeX - reach, placeY - reach, placeX + reach, placeY + reach);
    for (let left = count, at = random.below(count); left > 0; left--, at = at === 0 ? count - 1 : at - 1) {
      const leg = this.found[at];
      const a = from[leg];
      const b = to[leg];
      if (squaredDistanceToSegment(placeX, placeY, x[a], y[a], x[b], y[b]) > reach * reach) continue;
      if (shunned === NONE || !this.mesh.adjoin(leg, shunned)) return leg;
    }
    return NONE;
  }

  /** Finds every listed leg that could meet one of `legs`, and returns how many there are. */
  gatherAround(legs: ArrayLike<number>, count: number): number {
    const { found, boxes, halfLongestLeg: reach } = this;
    const { x, y, from, to } = this.mesh;
    let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let index = 0; index < 2 * count; index++) {
      const vertex = index & 1 ? from[legs[index >> 1]] : to[legs[index >> 1]];
      if (x[vertex] < minX) minX = x[vertex];
      if (x[vertex] > maxX) maxX = x[vertex];
      if (y[vertex] < minY) minY = y[vertex];
      if (y[vertex] > maxY) maxY = y[vertex];
    }
    const near = this.gather(minX - reach, minY - reach, maxX + reach, maxY + reach);
    let kept = 0;
    for (let index = 0; index < near; index++) {
      const at = 4 * (found[kept] = found[index]);
      const meetsAcross = Math.abs(2 * boxes[at] - minX - maxX) <= 2 * boxes[at + 2] + maxX - minX;
      const meetsAlong = Math.abs(2 * boxes[at + 1] - minY - maxY) <= 2 * boxes[at + 3] + maxY - minY;
      kept += +meetsAcross & +meetsAlong;
    }
    return kept;
  }

  commit(edit: Edit): void {
    for (let index = 0; index < edit.removedCount; index++) this.unlist(edit.removed[index]);
    for (let index = 0; index < edit.addedCount; index++) this.list(edit.added[index]);
  }

  private list(leg: number): void {
    const { boxes } = this;
    const { x, y, from, to } = this.mesh;
    boxes[4 * leg] = (x[from[leg]] + x[to[leg]]) / 2;
    boxes[4 * leg + 1] = (y[from[leg]] + y[to[leg]]) / 2;
    boxes[4 * leg + 2] = Math.abs(x[from[leg]] - x[to[leg]]) / 2;
    boxes[4 * leg + 3] = Math.abs(y[from[leg]] - y[to[leg]]) / 2;
    const bucket = this.grid.cellAt(boxes[4 * leg], boxes[4 * leg + 1]);
    this.bucketOf[leg] = bucket;
    this.nextInBucket[leg] = this.firstInBucket[bucket];
    this.firstInBucket[bucket] = leg;
  }

  private unlist(leg: number): void {
    const { firstInBucket, nextInBucket } = this;
    let before = firstInBucket[this.bucketOf[leg]];
    if (before === leg) {
      firstInBucket[this.bucketOf[leg]] = nextInBucket[leg];
      return;
    }
    while (nextInBucket[before] !== leg) before = nextInBucket[before];
    nextInBucket[before] = nextInBucket[leg];
  }

  private gather(minX: number, minY: number, maxX: number, maxY: number): number {
    const { found, firstInBucket, nextInBucket, grid } = this;
    const { columns } = grid;
    const firstColumn = grid.columnAt(minX);
    const lastColumn = grid.columnAt(maxX);
    let count = 0;
    for (let row = grid.rowAt(minY), lastRow = grid.rowAt(maxY); row <= lastRow; row++) {
      for (let bucket = row * columns + firstColumn; bucket <= row * columns + lastColumn; bucket++) {
        for (let leg = firstInBucket[bucket]; leg !== NONE; leg = nextInBucket[leg]) found[count++] = leg;
      }
    }
    return count;
  }
}

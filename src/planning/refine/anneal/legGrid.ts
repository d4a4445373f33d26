import { CellGrid } from "../../../geometry/cellGrid.js";
import type { Bounds } from "../../../geometry/point.js";
import type { Random } from "../../../geometry/random.js";
import type { Edit } from "./edit.js";
import { NONE, type Mesh } from "./mesh.js";

/**
 * What a crossing counts for, by how many of its two legs fill. One of two explore legs is all but barred: once the
 * routes are balanced about it, no move can undo it without unbalancing them.
 */
const CROSSING_WEIGHTS = Int32Array.of(8, 1, 0);

/** Finds legs by the place of their middles, and keeps a weighted count of legs that cross. */
export class LegGrid {
  /** The legs that the last `gather` found. */
  private readonly found: Int32Array;
  private readonly firstInBucket: Int32Array;
  private readonly nextInBucket: Int32Array;
  private readonly bucketOf: Int32Array;
  private readonly crossingsOf: Int32Array;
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
    this.found = new Int32Array(mesh.capacity);
    this.crossingsOf = new Int32Array(mesh.capacity);
  }

  /** A random leg whose middle is in a bucket that comes within `range` of the place, or NONE. */
  pickNear(x: number, y: number, range: number, random: Random): number {
    const count = this.gather(x - range, y - range, x + range, y + range);
    return count === 0 ? NONE : this.found[random.below(count)];
  }

  crossings(): number {
    let twice = 0;
    for (let index = 0; index < this.mesh.legs.used; index++) twice += this.crossingsOf[this.mesh.legs.at(index)];
    return twice / 2;
  }

  /** How many crossings go with the removed legs. */
  crossingsRemoved(edit: Edit): number {
    let crossings = 0;
    for (let index = 0; index < edit.removedCount; index++) crossings += this.crossingsOf[edit.removed[index]];
    return crossings === 0 ? 0 : crossings - this.crossingsAmong(edit.removed, edit.removedCount);
  }

  /** How many crossings come with the added legs. */
  crossingsAdded(edit: Edit): number {
    let crossings = this.crossingsAmong(edit.added, edit.addedCount);
    const count = this.gatherAround(edit.added, edit.addedCount);
    for (let index = 0; index < edit.addedCount; index++) {
      for (let at = 0; at < count; at++) {
        const crossing = this.crossing(edit.added[index], this.found[at]);
        if (crossing > 0 && !edit.removes(this.found[at])) crossings += crossing;
      }
    }
    return crossings;
  }

  commit(edit: Edit, addsCrossings: boolean): void {
    for (let index = 0; index < edit.removedCount; index++) {
      const leg = edit.removed[index];
      this.unlist(leg);
      if (this.crossingsOf[leg] > 0) this.tally(leg, -1);
    }
    for (let index = 0; index < edit.addedCount; index++) {
      const leg = edit.added[index];
      if (addsCrossings) this.tally(leg, 1);
      this.list(leg);
    }
  }

  private list(leg: number): void {
    const { x, y, from, to } = this.mesh;
    const bucket = this.grid.cellAt((x[from[leg]] + x[to[leg]]) / 2, (y[from[leg]] + y[to[leg]]) / 2);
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

  /** Counts a leg's crossings with the listed legs in or out, on both sides. */
  private tally(leg: number, sign: number): void {
    this.found[0] = leg;
    const count = this.gatherAround(this.found, 1);
    for (let at = 0; at < count; at++) {
      const change = sign * this.crossing(leg, this.found[at]);
      this.crossingsOf[leg] += change;
      this.crossingsOf[this.found[at]] += change;
    }
  }

  private crossingsAmong(legs: Int32Array, count: number): number {
    let crossings = 0;
    for (let first = 1; first < count; first++) {
      for (let second = 0; second < first; second++) crossings += this.crossing(legs[first], legs[second]);
    }
    return crossings;
  }

  private crossing(first: number, second: number): number {
    const { x, y, from, to, fills } = this.mesh;
    const a = from[first];
    const b = to[first];
    const c = from[second];
    const d = to[second];
    const abX = x[b] - x[a];
    const abY = y[b] - y[a];
    // The same small bound on both tests keeps the answer the same whichever way round the legs are given.
    if ((abX * (y[c] - y[a]) - abY * (x[c] - x[a])) * (abX * (y[d] - y[a]) - abY * (x[d] - x[a])) > -1e-18) return 0;
    const cdX = x[d] - x[c];
    const cdY = y[d] - y[c];
    if ((cdX * (y[a] - y[c]) - cdY * (x[a] - x[c])) * (cdX * (y[b] - y[c]) - cdY * (x[b] - x[c])) > -1e-18) return 0;
    return CROSSING_WEIGHTS[fills[first] + fills[second]];
  }

  /** Finds every listed leg that could meet one of `legs`. */
  private gatherAround(legs: Int32Array, count: number): number {
    const { x, y, from, to } = this.mesh;
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let index = 0; index < 2 * count; index++) {
      const vertex = index & 1 ? from[legs[index >> 1]] : to[legs[index >> 1]];
      if (x[vertex] < minX) minX = x[vertex];
      if (x[vertex] > maxX) maxX = x[vertex];
      if (y[vertex] < minY) minY = y[vertex];
      if (y[vertex] > maxY) maxY = y[vertex];
    }
    const reach = this.halfLongestLeg;
    return count === 0 ? 0 : this.gather(minX - reach, minY - reach, maxX + reach, maxY + reach);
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

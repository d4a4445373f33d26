import { metreCosts } from "../../prices.js";
import type { RefineTask } from "../../task.js";
import type { AnnealingParameters } from "../cooling.js";
import type { Edit } from "../edit.js";
import type { LegGrid } from "../legGrid.js";
import type { Mesh } from "../mesh.js";
import type { CostTerm } from "./costTerm.js";

/**
 * What a crossing counts for, by how many of its two legs fill. One of two explore legs is all but barred: once the
 * routes are balanced about it, no move can undo it without unbalancing them.
 */
const CROSSING_WEIGHTS = Int32Array.of(8, 1, 0);

/** Charges for legs that cross, which removes both sensing conflicts and wet crossings. */
export class Crossings implements CostTerm {
  private readonly crossingsOf: Int32Array;
  private weight = 0;
  /** Of the edit in hand. */
  private removed = 0;
  private added = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly legs: LegGrid,
    private readonly task: RefineTask,
  ) {
    this.crossingsOf = new Int32Array(mesh.capacity);
    for (const leg of mesh.legs.inUse()) {
      for (const other of legs.found.subarray(0, legs.gatherAround([leg], 1))) {
        this.crossingsOf[leg] += this.crossing(leg, other);
      }
    }
  }

  prepare({ crossingWeight }: AnnealingParameters): void {
    this.weight = crossingWeight * this.task.scale * metreCosts(this.task).fill;
  }

  guess(edit: Edit): number {
    let crossings = 0;
    for (let index = 0; index < edit.removedCount; index++) crossings += this.crossingsOf[edit.removed[index]];
    this.removed = crossings && crossings - this.among(edit.removed, edit.removedCount, 0);
    return -this.weight * this.removed;
  }

  price(edit: Edit): number {
    this.added = this.among(edit.added, edit.addedCount, 0) + this.withKept(edit, edit.added, edit.addedCount, 0);
    return this.weight * (this.added - this.removed);
  }

  commit(edit: Edit): void {
    if (this.removed > 0) this.withKept(edit, edit.removed, edit.removedCount, -1);
    for (let index = 0; index < edit.removedCount; index++) this.crossingsOf[edit.removed[index]] = 0;
    if (this.added === 0) return;
    this.among(edit.added, edit.addedCount, 1);
    this.withKept(edit, edit.added, edit.addedCount, 1);
  }

  costOfMending(): number {
    return this.task.scale * this.crossingsOf.reduce((sum, crossings) => sum + crossings, 0);
  }

  /** The crossings of some legs with those that the edit keeps. Each is also tallied, `sign` times, on both its legs. */
  private withKept(edit: Edit, legs: Int32Array, count: number, sign: number): number {
    const { found } = this.legs;
    let crossings = 0;
    for (let at = this.legs.gatherAround(legs, count) - 1; at >= 0; at--) {
      if (edit.removes(found[at])) continue;
      for (let index = 0; index < count; index++) crossings += this.tally(legs[index], found[at], sign);
    }
    return crossings;
  }

  private among(legs: Int32Array, count: number, sign: number): number {
    let crossings = 0;
    for (let first = 1; first < count; first++) {
      for (let second = 0; second < first; second++) crossings += this.tally(legs[first], legs[second], sign);
    }
    return crossings;
  }

  private tally(first: number, second: number, sign: number): number {
    const crossing = this.crossing(first, second);
    if (crossing === 0) return 0;
    this.crossingsOf[first] += sign * crossing;
    this.crossingsOf[second] += sign * crossing;
    return crossing;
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
}

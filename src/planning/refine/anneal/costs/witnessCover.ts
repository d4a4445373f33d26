import { CellGrid } from "../../../../geometry/cellGrid.js";
import { boundsOf } from "../../../../geometry/point.js";
import type { Random } from "../../../../geometry/random.js";
import { metreCosts } from "../../prices.js";
import type { RefineTask } from "../../task.js";
import type { AnnealingParameters } from "../cooling.js";
import { MOST_LEGS_IN_EDIT, type Edit } from "../edit.js";
import { NONE, type Mesh } from "../mesh.js";
import type { CostTerm } from "./costTerm.js";

/** That of a witness on a lone crack. Where cracks are dense, a witness is no cheaper to leave out. */
const LEAST_WEIGHT = 0.22;
/** In a witness's base weights, for each batch. */
const STRESS = { rise: 0.4, fall: 0.1 };

/** Counts how many legs reach each witness, and charges for those that none does. Only a fill leg reaches a crack. */
export class WitnessCover implements CostTerm {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** 1 if only fill legs count. */
  readonly fills: number;
  private readonly counts: Int16Array;
  /** The witnesses that were missed when the batch began. */
  private gaps: number[] = [];
  /** A lone speck weighs 1; points along a crack share that with their neighbours. */
  private readonly baseWeights: Float64Array;
  private readonly weights: Float64Array;
  private readonly squaredReach: Float64Array;
  /** Witnesses are sorted by bucket, row after row, so a run of buckets is one range of them. */
  private readonly bucketStarts: Int32Array;
  private readonly grid: CellGrid;
  private readonly farthest: number;
  /** The witnesses that the edit in hand reaches, and after them those that it leaves. */
  private readonly journal: Int32Array;
  private reachedEnd = 0;
  private leftEnd = 0;
  private weightPrice = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly task: RefineTask,
    kind: keyof RefineTask["witnesses"],
  ) {
    const found = task.witnesses[kind];
    this.fills = kind === "cracks" ? 1 : 0;
    this.farthest = found.reduce((most, { reach }) => Math.max(most, reach), 0);
    const grid = (this.grid = new CellGrid(boundsOf(found), Math.max(2 * this.farthest, task.scale / 2)));
    const { starts, order } = grid.sort(found.length, (witness) => grid.cellAt(found[witness].x, found[witness].y));
    const witnesses = Array.from(order, (witness) => found[witness]);
    this.bucketStarts = starts;

    this.x = Float64Array.from(witnesses, ({ x }) => x);
    this.y = Float64Array.from(witnesses, ({ y }) => y);
    this.squaredReach = Float64Array.from(witnesses, ({ reach }) => reach * reach);
    this.counts = new Int16Array(witnesses.length);
    this.journal = new Int32Array(2 * MOST_LEGS_IN_EDIT * witnesses.length + 1);
    this.baseWeights = Float64Array.from(witnesses, ({ x, y }) =>
      Math.max(LEAST_WEIGHT, 1 / this.collect(x, y, x, y, 0)),
    );
    this.weights = this.baseWeights.slice();
    for (const leg of mesh.legs.inUse()) this.count(0, this.collectReachedBy(leg, 0), 1);
  }

  /** Makes missed witnesses weigh more and lets the others sink back. */
  prepare({ witnessWeight }: AnnealingParameters): void {
    const { counts, weights, baseWeights, task } = this;
    this.weightPrice = witnessWeight * task.scale * metreCosts(task).fill;
    this.gaps = [];
    for (let at = 0; at < counts.length; at++) {
      if (counts[at] === 0) this.gaps.push(at);
      const change = counts[at] === 0 ? STRESS.rise : -STRESS.fall;
      weights[at] = Math.max(baseWeights[at], weights[at] + change * baseWeights[at]);
    }
  }

  /** A missed witness may be worth a long way. */
  guess(edit: Edit): number {
    return edit.aimsAt === this ? -1e6 : 0;
  }

  price(edit: Edit): number {
    const { counts, weights, journal } = this;
    if (counts.length === 0) return 0;
    let end = 0;
    for (let index = 0; index < edit.addedCount; index++) end = this.collectReachedBy(edit.added[index], end);
    this.reachedEnd = end;
    for (let index = 0; index < edit.removedCount; index++) end = this.collectReachedBy(edit.removed[index], end);
    this.leftEnd = end;
    let growth = 0;
    for (let at = 0; at < this.reachedEnd; at++) if (counts[journal[at]]++ === 0) growth -= weights[journal[at]];
    for (let at = this.reachedEnd; at < end; at++) if (--counts[journal[at]] === 0) growth += weights[journal[at]];
    return this.weightPrice * growth;
  }

  undo(): void {
    this.count(0, this.reachedEnd, -1);
    this.count(this.reachedEnd, this.leftEnd, 1);
  }

  costOfMending(): number {
    const missed = this.baseWeights.reduce((sum, weight, witness) => sum + (this.counts[witness] ? 0 : weight), 0);
    return missed * this.task.scale;
  }

  /** A witness that has been missed since the batch began, or NONE. */
  pickGap(random: Random): number {
    const witness = this.gaps.length > 0 ? this.gaps[random.below(this.gaps.length)] : NONE;
    return witness !== NONE && this.counts[witness] === 0 ? witness : NONE;
  }

  private count(from: number, end: number, change: number): void {
    for (let at = from; at < end; at++) this.counts[this.journal[at]] += change;
  }

  private collectReachedBy(leg: number, end: number): number {
    const { x, y, from, to, fills } = this.mesh;
    return fills[leg] >= this.fills ? this.collect(x[from[leg]], y[from[leg]], x[to[leg]], y[to[leg]], end) : end;
  }

  /** Appends the witnesses within reach of a segment to the journal at `end`, and returns its new end. */
  private collect(ax: number, ay: number, bx: number, by: number, end: number): number {
    const { x, y, squaredReach, journal, bucketStarts, farthest, grid } = this;
    const dx = bx - ax;
    const dy = by - ay;
    const halfInverse = 0.5 / (dx * dx + dy * dy + 1e-9);
    const firstColumn = grid.columnAt((ax < bx ? ax : bx) - farthest);
    const lastColumn = grid.columnAt((ax < bx ? bx : ax) + farthest);
    const lastRow = grid.rowAt((ay < by ? by : ay) + farthest);
    for (let row = grid.rowAt((ay < by ? ay : by) - farthest); row <= lastRow; row++) {
      const stop = bucketStarts[row * grid.columns + lastColumn + 1];
      for (let witness = bucketStarts[row * grid.columns + firstColumn]; witness < stop; witness++) {
        // No branch: each would be mispredicted about half the time.
        const half = ((x[witness] - ax) * dx + (y[witness] - ay) * dy) * halfInverse;
        const share = Math.abs(half) - Math.abs(half - 0.5) + 0.5;
        const awayX = x[witness] - ax - share * dx;
        const awayY = y[witness] - ay - share * dy;
        journal[end] = witness;
        end += +(awayX * awayX + awayY * awayY <= squaredReach[witness]);
      }
    }
    return end;
  }
}

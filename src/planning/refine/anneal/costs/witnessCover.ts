import { CellGrid } from "../../../../geometry/cellGrid.js";
import { boundsOf } from "../../../../geometry/point.js";
import type { Random } from "../../../../geometry/random.js";
import { metreCosts } from "../../prices.js";
import type { RefineTask } from "../../task.js";
import type { AnnealingParameters } from "../cooling.js";
import { MOST_LEGS_IN_EDIT, type Edit } from "../edit.js";
import { NONE, type Mesh } from "../mesh.js";
import type { CostTerm } from "./costTerm.js";
import { startKernel, type Kernels } from "./kernel.js";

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
  private readonly kernel: Kernels["witnesses"];
  private readonly counts: Int32Array;
  /** The witnesses that were missed when the batch began. */
  private gaps: number[] = [];
  /** A lone speck weighs 1; points along a crack share that with their neighbours. */
  private readonly baseWeights: Float32Array;
  private readonly weights: Float32Array;
  private readonly grid: CellGrid;
  private weightPrice = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly task: RefineTask,
    kind: keyof RefineTask["witnesses"],
  ) {
    const found = task.witnesses[kind];
    this.fills = kind === "cracks" ? 1 : 0;
    const longestReach = found.reduce((most, { reach }) => Math.max(most, reach), 0);
    const grid = (this.grid = new CellGrid(boundsOf(found), Math.max(2 * longestReach, task.scale / 2)));
    const { starts, order } = grid.sort(found.length, (witness) => grid.cellAt(found[witness].x, found[witness].y));
    const witnesses = Array.from(order, (witness) => found[witness]);
    this.x = Float64Array.from(witnesses, ({ x }) => x);
    this.y = Float64Array.from(witnesses, ({ y }) => y);

    const each = 4 * witnesses.length;
    const { kernel, view } = startKernel(
      "witnesses",
      { bucketStarts: starts.byteLength, xs: each, ys: each, squaredReaches: each, weights: each, counts: each },
      { columns: grid.columns, rows: grid.rows, longestReach: longestReach / grid.cellSize },
      2 * MOST_LEGS_IN_EDIT * (witnesses.length / 4 + grid.rows),
    );
    [this.kernel, this.counts, this.weights] = [kernel, view("counts", Int32Array), view("weights", Float32Array)];
    view("bucketStarts", Int32Array).set(starts);
    view("xs", Float32Array).set(this.x.map((x) => (x - grid.minX) / grid.cellSize));
    view("ys", Float32Array).set(this.y.map((y) => (y - grid.minY) / grid.cellSize));
    view("squaredReaches", Float32Array).set(witnesses.map(({ reach }) => (reach / grid.cellSize) ** 2));

    this.weights.fill(1);
    this.baseWeights = Float32Array.from(witnesses, ({ x, y }) => {
      const neighbours = -this.countAlong(x, y, x, y, 1);
      kernel.undo();
      return Math.max(LEAST_WEIGHT, 1 / Math.max(1, neighbours));
    });
    this.weights.set(this.baseWeights);
    for (const leg of mesh.legs.inUse()) {
      this.count(leg, 1);
      kernel.keep();
    }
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
    if (this.counts.length === 0) return 0;
    let growth = 0;
    for (let index = 0; index < edit.addedCount; index++) growth += this.count(edit.added[index], 1);
    for (let index = 0; index < edit.removedCount; index++) growth += this.count(edit.removed[index], -1);
    return this.weightPrice * growth;
  }

  commit(): void {
    this.kernel.keep();
  }

  undo(): void {
    this.kernel.undo();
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

  private count(leg: number, change: number): number {
    const { x, y, from, to, fills } = this.mesh;
    return fills[leg] < this.fills ? 0 : this.countAlong(x[from[leg]], y[from[leg]], x[to[leg]], y[to[leg]], change);
  }

  private countAlong(ax: number, ay: number, bx: number, by: number, change: number): number {
    const { minX, minY, cellSize } = this.grid;
    return this.kernel.count(
      (ax - minX) / cellSize,
      (ay - minY) / cellSize,
      (bx - minX) / cellSize,
      (by - minY) / cellSize,
      change,
    );
  }
}

import { CellGrid } from "../../../geometry/cellGrid.js";
import { boundsOf } from "../../../geometry/point.js";
import { cloudBounds, cloudPoint, groupByCell } from "../../../geometry/pointCloud.js";
import type { Random } from "../../../geometry/random.js";
import { squaredDistanceToSegment } from "../../../geometry/segment.js";
import type { CrackCells } from "../crackCells.js";
import type { RefineTask } from "../task.js";
import { MOST_LEGS_IN_EDIT, type Edit } from "./edit.js";
import { NONE, type Mesh } from "./mesh.js";

/** Extra reach, in nozzle radii, for a point by an edge: its true window is too narrow to hit by chance. */
const EDGE_ALLOWANCE = 0.15;
/** Both in nozzle radii. A witness stands for the points around it, so a leg must come a little nearer to it. */
const WITNESS_SPACING = 0.5;
const WITNESS_REACH = 0.96;
/** That of a witness on a lone crack. Where cracks are dense, a witness is no cheaper to leave out. */
const LEAST_WEIGHT = 0.22;
/** In a witness's base weights, for each batch. */
const STRESS = { rise: 0.4, fall: 0.1 };

/** Counts, for witness points spread along the cracks, how many fill legs cover it. */
export class FilledCracks {
  readonly x: Float64Array;
  readonly y: Float64Array;
  private readonly counts: Int16Array;
  /** The witnesses that were unfilled after the last batch. */
  private gaps: number[] = [];
  /** A lone speck weighs 1; points along a crack share that with their neighbours. */
  private readonly baseWeights: Float64Array;
  private readonly weights: Float64Array;
  private readonly squaredReach: Float64Array;
  /** Witnesses are sorted by bucket, row after row, so a run of buckets is one range of them. */
  private readonly bucketStarts: Int32Array;
  private readonly grid: CellGrid;
  private readonly farthest: number;
  /** Witnesses that the last edit changed; complemented where the count fell. */
  private readonly journal: Int32Array;
  private journalLength = 0;

  constructor(
    private readonly mesh: Mesh,
    { cracks: cells, nozzleRadius, sensorRadius }: RefineTask,
  ) {
    const grid = (this.grid = new CellGrid(cloudBounds(cells.points), Math.max(2 * nozzleRadius, sensorRadius / 2)));
    const found = groupByCell(cells.points, WITNESS_SPACING * nozzleRadius).map((members) =>
      witnessOf(cells, members, nozzleRadius),
    );
    const { starts, order } = grid.sort(found.length, (witness) => grid.cellAt(found[witness].x, found[witness].y));
    const witnesses = Array.from(order, (witness) => found[witness]);
    this.bucketStarts = starts;

    this.x = Float64Array.from(witnesses, ({ x }) => x);
    this.y = Float64Array.from(witnesses, ({ y }) => y);
    this.squaredReach = Float64Array.from(witnesses, ({ reach }) => reach * reach);
    this.farthest = witnesses.reduce((most, { reach }) => Math.max(most, reach), 0);
    this.counts = new Int16Array(witnesses.length);
    this.journal = new Int32Array(2 * MOST_LEGS_IN_EDIT * witnesses.length);
    this.baseWeights = Float64Array.from(witnesses, ({ x, y }) =>
      Math.max(LEAST_WEIGHT, 1 / this.collect(x, y, x, y, 0)),
    );
    this.weights = this.baseWeights.slice();
  }

  /** Returns by how much the weight of unfilled witnesses grows. */
  apply(edit: Edit): number {
    const { counts, weights, journal } = this;
    let end = 0;
    for (let index = 0; index < edit.addedCount; index++) end = this.collectFilledBy(edit.added[index], end);
    const addedEnd = end;
    for (let index = 0; index < edit.removedCount; index++) end = this.collectFilledBy(edit.removed[index], end);
    let growth = 0;
    for (let at = 0; at < addedEnd; at++) if (counts[journal[at]]++ === 0) growth -= weights[journal[at]];
    for (let at = addedEnd; at < end; at++) {
      if (--counts[journal[at]] === 0) growth += weights[journal[at]];
      journal[at] = ~journal[at];
    }
    this.journalLength = end;
    return growth;
  }

  undo(): void {
    const { counts, journal } = this;
    for (let at = 0; at < this.journalLength; at++) {
      if (journal[at] < 0) counts[~journal[at]]++;
      else counts[journal[at]]--;
    }
  }

  /** A witness that has been unfilled since the last batch, or NONE. */
  pickGap(random: Random): number {
    const witness = this.gaps.length > 0 ? this.gaps[random.below(this.gaps.length)] : NONE;
    return witness !== NONE && this.counts[witness] === 0 ? witness : NONE;
  }

  unfilledWeight(): number {
    return this.baseWeights.reduce((sum, weight, witness) => (this.counts[witness] === 0 ? sum + weight : sum), 0);
  }

  /** Makes unfilled witnesses weigh more and lets the others sink back. */
  stressGaps(): void {
    const { counts, weights, baseWeights } = this;
    this.gaps = [];
    for (let at = 0; at < counts.length; at++) {
      if (counts[at] === 0) this.gaps.push(at);
      const change = counts[at] === 0 ? STRESS.rise : -STRESS.fall;
      weights[at] = Math.max(baseWeights[at], weights[at] + change * baseWeights[at]);
    }
  }

  private collectFilledBy(leg: number, end: number): number {
    const { x, y, from, to, fills } = this.mesh;
    return fills[leg] ? this.collect(x[from[leg]], y[from[leg]], x[to[leg]], y[to[leg]], end) : end;
  }

  /** Appends the witnesses within reach of a segment to the journal at `end`, and returns its new end. */
  private collect(ax: number, ay: number, bx: number, by: number, end: number): number {
    const { x, y, squaredReach, journal, bucketStarts, farthest, grid } = this;
    const firstColumn = grid.columnAt(Math.min(ax, bx) - farthest);
    const lastColumn = grid.columnAt(Math.max(ax, bx) + farthest);
    const lastRow = grid.rowAt(Math.max(ay, by) + farthest);
    for (let row = grid.rowAt(Math.min(ay, by) - farthest); row <= lastRow; row++) {
      const stop = bucketStarts[row * grid.columns + lastColumn + 1];
      for (let witness = bucketStarts[row * grid.columns + firstColumn]; witness < stop; witness++) {
        if (squaredDistanceToSegment(x[witness], y[witness], ax, ay, bx, by) <= squaredReach[witness]) {
          journal[end++] = witness;
        }
      }
    }
    return end;
  }
}

/** The middle of some crack points. */
function witnessOf({ points, reach }: CrackCells, members: readonly number[], nozzleRadius: number) {
  const { minX, minY, maxX, maxY } = boundsOf(members.map((index) => cloudPoint(points, index)));
  const most = members.reduce((most, index) => Math.max(most, reach[index]), 0);
  return {
    x: (minX + maxX) / 2,
    y: (minY + maxY) / 2,
    reach: most > nozzleRadius ? most + EDGE_ALLOWANCE * nozzleRadius : most * WITNESS_REACH,
  };
}

import { mapRegion, regionBounds } from "../../../../geometry/region.js";
import { rowCrossings } from "../../../../geometry/rowCrossings.js";
import { metreCosts } from "../../prices.js";
import type { RefineTask } from "../../task.js";
import { SAMPLED_REACH } from "../../witnesses.js";
import type { AnnealingParameters, Phase } from "../cooling.js";
import { MOST_LEGS_IN_EDIT, type Edit } from "../edit.js";
import { LONGEST_LEG, NONE, type Mesh } from "../mesh.js";
import type { CostTerm } from "./costTerm.js";
import { startKernel, type Kernels } from "./kernel.js";

const SAMPLES_PER_ROW_SPACING = 2;
/** A sample's weight until it proves hard to sense. */
const BASE_WEIGHT = 16;
const STRESS = { rise: 4, fall: 2 };
/** The kernel writes spans four rows at a time. */
const SPARE_ROWS = 6;
const GOLDEN_RATIO = 0.618033988749895;

/** Counts how many legs sense each sample of the ground, and charges for those that none does. A leg senses one span of each row. */
export class SensedGrid implements CostTerm {
  /** In square metres. */
  private readonly areaOfSample: number;
  private readonly kernel: Kernels["ground"];
  private readonly counts: Uint8Array;
  /** Zero off the ground that needs sensing. */
  private readonly weights: Uint8Array;
  /** These take a place to the kernel's frame, where rows are level and one apart. */
  private readonly cos: number;
  private readonly sin: number;
  private readonly firstRowY: number;
  private weightPrice = 0;
  private likelyGain = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly task: RefineTask,
    { rowSpacing: spacingInRadii, rowAngle: angle }: Phase,
  ) {
    const { groundToSense: ground, sensorRadius, scale } = task;
    const rowSpacing = spacingInRadii * sensorRadius;
    this.areaOfSample = rowSpacing ** 2 / SAMPLES_PER_ROW_SPACING;
    this.cos = Math.cos(angle) / rowSpacing;
    this.sin = Math.sin(angle) / rowSpacing;
    const turned = mapRegion(ground, ({ x, y }) => ({ x: this.alongRows(x, y), y: this.acrossRows(x, y) }));
    this.firstRowY = turned.length > 0 ? regionBounds(turned).minY + 0.5 : 0;
    const crossings = rowCrossings(turned, this.firstRowY, 1);

    // Each row starts at another phase, so that samples form no columns either.
    const rowOrigins = crossings.map((xs, row) => (xs[0] ?? 0) + ((row * GOLDEN_RATIO) % 1) / SAMPLES_PER_ROW_SPACING);
    const sampleAt = (row: number, x: number) =>
      Math.max(0, Math.ceil((x - rowOrigins[row]) * SAMPLES_PER_ROW_SPACING));
    const rowStarts = [0];
    crossings.forEach((xs, row) => rowStarts.push(rowStarts[row] + sampleAt(row, xs.at(-1) ?? 0)));

    const [rowCount, sampleCount] = [crossings.length, rowStarts[crossings.length]];
    const radius = SAMPLED_REACH / spacingInRadii;
    const mostRowsOfLeg = Math.ceil((LONGEST_LEG * scale) / rowSpacing + 2 * radius) + SPARE_ROWS;
    const { kernel, view } = startKernel(
      "ground",
      {
        counts: sampleCount,
        weights: sampleCount,
        rowStarts: 4 * rowStarts.length,
        rowOrigins: 4 * rowCount,
        legRows: 8 * mesh.capacity,
        spans: 8 * mostRowsOfLeg * mesh.capacity,
      },
      { radius, samplesPerSpacing: SAMPLES_PER_ROW_SPACING, rowCount, sampleCount, mostRowsOfLeg },
      MOST_LEGS_IN_EDIT * (sampleCount / 16 + rowCount),
    );
    [this.kernel, this.counts, this.weights] = [kernel, view("counts", Uint8Array), view("weights", Uint8Array)];
    view("rowStarts", Int32Array).set(rowStarts);
    view("rowOrigins", Float32Array).set(rowOrigins);
    crossings.forEach((xs, row) => {
      const samples = xs.map((x) => rowStarts[row] + sampleAt(row, x));
      for (let at = 0; at < samples.length; at += 2) this.weights.fill(BASE_WEIGHT, samples[at], samples[at + 1]);
    });
    for (const leg of mesh.legs.inUse()) {
      this.measure(leg);
      kernel.exchange(NONE, leg);
      kernel.keep();
    }
  }

  /** Makes unsensed samples weigh more and lets the others sink back, so that no gap is worth keeping for long. */
  prepare({ groundWeight, likelyGain }: AnnealingParameters): void {
    const { task } = this;
    const scaleCost = task.scale * metreCosts(task).explore;
    this.weightPrice = (groundWeight * scaleCost * this.areaOfSample) / BASE_WEIGHT / task.scale ** 2;
    this.likelyGain = likelyGain * scaleCost;
    this.kernel.stress(BASE_WEIGHT, STRESS.rise, STRESS.fall);
  }

  guess(): number {
    return -this.likelyGain;
  }

  price(edit: Edit): number {
    if (this.counts.length === 0) return 0;
    for (let index = 0; index < edit.addedCount; index++) this.measure(edit.added[index]);
    let growth = 0;
    for (let index = Math.max(edit.addedCount, edit.removedCount) - 1; index >= 0; index--) {
      growth += this.kernel.exchange(
        index < edit.removedCount ? edit.removed[index] : NONE,
        index < edit.addedCount ? edit.added[index] : NONE,
      );
    }
    return this.weightPrice * growth;
  }

  commit(): void {
    this.kernel.keep();
  }

  undo(): void {
    this.kernel.undo();
  }

  costOfMending(): number {
    return (1.5 * this.unsensedArea()) / this.task.scale;
  }

  /** In square metres, without weights. */
  unsensedArea(): number {
    let samples = 0;
    for (let at = 0; at < this.counts.length; at++) if (this.counts[at] === 0 && this.weights[at] > 0) samples++;
    return samples * this.areaOfSample;
  }

  private measure(leg: number): void {
    const { x, y, from, to } = this.mesh;
    const rises = this.acrossRows(x[to[leg]] - x[from[leg]], y[to[leg]] - y[from[leg]]) >= 0;
    const low = rises ? from[leg] : to[leg];
    const high = rises ? to[leg] : from[leg];
    this.kernel.measure(
      leg,
      this.alongRows(x[low], y[low]),
      this.acrossRows(x[low], y[low]) - this.firstRowY,
      this.alongRows(x[high] - x[low], y[high] - y[low]),
      this.acrossRows(x[high] - x[low], y[high] - y[low]),
    );
  }

  private alongRows(x: number, y: number): number {
    return x * this.cos + y * this.sin;
  }

  private acrossRows(x: number, y: number): number {
    return y * this.cos - x * this.sin;
  }
}

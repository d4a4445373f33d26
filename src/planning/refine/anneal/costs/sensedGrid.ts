import { rotate } from "../../../../geometry/point.js";
import { mapRegion, regionBounds } from "../../../../geometry/region.js";
import { rowCrossings } from "../../../../geometry/rowCrossings.js";
import { metreCosts } from "../../prices.js";
import type { RefineTask } from "../../task.js";
import { SAMPLED_REACH } from "../../witnesses.js";
import type { AnnealingParameters, Phase } from "../cooling.js";
import type { Edit } from "../edit.js";
import { LONGEST_LEG, NONE, type Mesh } from "../mesh.js";
import type { CostTerm } from "./costTerm.js";

const SAMPLES_PER_ROW_SPACING = 2;
/** A sample's weight until it proves hard to sense. */
const BASE_WEIGHT = 16;
const MOST_WEIGHT = 255;
const STRESS = { rise: 4, fall: 2 };
const GOLDEN_RATIO = 0.618033988749895;

/** Counts how many legs sense each sample of the ground, and charges for those that none does. A leg senses one span of each row. */
export class SensedGrid implements CostTerm {
  /** In square metres. */
  private readonly areaOfSample: number;
  private readonly rowSpacing: number;
  private readonly radius: number;
  private weightPrice = 0;
  private likelyGain = 0;
  private readonly counts: Uint16Array;
  /** Zero off the ground that needs sensing. */
  private readonly weights: Uint8Array;
  /** Where each row's samples begin in `counts`, and the place along the row of its first. */
  private readonly rowStarts: Int32Array;
  private readonly rowOrigins: Float64Array;
  private readonly firstRowY: number;
  private readonly cos: number;
  private readonly sin: number;

  /** For each leg: its first row, its last row + 1, and a start and an end in `counts` for each row. */
  private readonly firstRows: Int32Array;
  private readonly endRows: Int32Array;
  private readonly spans: Int32Array;
  private readonly spanStride: number;

  constructor(
    private readonly mesh: Mesh,
    private readonly task: RefineTask,
    { rowSpacing: spacingInRadii, rowAngle: angle }: Phase,
  ) {
    const { groundToSense: ground, sensorRadius, scale } = task;
    const rowSpacing = (this.rowSpacing = spacingInRadii * sensorRadius);
    const sampleSpacing = rowSpacing / SAMPLES_PER_ROW_SPACING;
    this.radius = SAMPLED_REACH * sensorRadius;
    this.areaOfSample = rowSpacing * sampleSpacing;
    this.cos = Math.cos(angle);
    this.sin = Math.sin(angle);
    const turned = mapRegion(ground, (point) => rotate(point, -angle));
    this.firstRowY = turned.length > 0 ? regionBounds(turned).minY + rowSpacing / 2 : 0;
    const crossings = rowCrossings(turned, this.firstRowY, rowSpacing);

    // Each row starts at another phase, so that samples form no columns either.
    this.rowOrigins = Float64Array.from(
      crossings,
      (xs, row) => (xs[0] ?? 0) + ((row * GOLDEN_RATIO) % 1) * sampleSpacing,
    );
    const sampleAt = (row: number, x: number) => Math.max(0, Math.ceil((x - this.rowOrigins[row]) / sampleSpacing));
    this.rowStarts = new Int32Array(crossings.length + 1);
    crossings.forEach((xs, row) => (this.rowStarts[row + 1] = this.rowStarts[row] + sampleAt(row, xs.at(-1) ?? 0)));
    this.counts = new Uint16Array(this.rowStarts[crossings.length]);
    this.weights = new Uint8Array(this.counts.length);
    crossings.forEach((xs, row) => {
      const samples = xs.map((x) => this.rowStarts[row] + sampleAt(row, x));
      for (let at = 0; at < samples.length; at += 2) this.weights.fill(BASE_WEIGHT, samples[at], samples[at + 1]);
    });

    this.spanStride = 2 * (Math.ceil((LONGEST_LEG * scale + 2 * sensorRadius) / rowSpacing) + 2);
    this.firstRows = new Int32Array(mesh.capacity);
    this.endRows = new Int32Array(mesh.capacity);
    this.spans = new Int32Array(mesh.capacity * this.spanStride);
    for (const leg of mesh.legs.inUse()) {
      this.measure(leg);
      this.exchange(NONE, leg);
    }
  }

  /** Makes unsensed samples weigh more and lets the others sink back, so that no gap is worth keeping for long. */
  prepare({ groundWeight, likelyGain }: AnnealingParameters): void {
    const { counts, weights, task } = this;
    const scaleCost = task.scale * metreCosts(task).explore;
    this.weightPrice = (groundWeight * scaleCost * this.areaOfSample) / BASE_WEIGHT / task.scale ** 2;
    this.likelyGain = likelyGain * scaleCost;
    for (let at = 0; at < counts.length; at++) {
      const weight = weights[at];
      if (counts[at] === 0 && weight > 0) weights[at] = Math.min(MOST_WEIGHT, weight + STRESS.rise);
      else if (weight > BASE_WEIGHT) weights[at] = Math.max(BASE_WEIGHT, weight - STRESS.fall);
    }
  }

  guess(): number {
    return -this.likelyGain;
  }

  price(edit: Edit): number {
    for (let index = 0; index < edit.addedCount; index++) this.measure(edit.added[index]);
    let growth = 0;
    for (let index = Math.max(edit.addedCount, edit.removedCount) - 1; index >= 0; index--) {
      growth += this.exchange(
        index < edit.removedCount ? edit.removed[index] : NONE,
        index < edit.addedCount ? edit.added[index] : NONE,
      );
    }
    return this.weightPrice * growth;
  }

  undo(edit: Edit): void {
    for (let index = 0; index < Math.max(edit.addedCount, edit.removedCount); index++) {
      this.exchange(
        index < edit.addedCount ? edit.added[index] : NONE,
        index < edit.removedCount ? edit.removed[index] : NONE,
      );
    }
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

  /** Finds the leg's span on each row: bounded by the disc at either end, and by a straight side between them. */
  private measure(leg: number): void {
    const { mesh, cos, sin, spans, rowStarts, rowOrigins } = this;
    const { rowSpacing, radius: sensorRadius } = this;
    let low = mesh.from[leg];
    let high = mesh.to[leg];
    if ((mesh.y[high] - mesh.y[low]) * cos < (mesh.x[high] - mesh.x[low]) * sin) {
      low = high;
      high = mesh.from[leg];
    }
    const lowX = mesh.x[low] * cos + mesh.y[low] * sin;
    const lowY = mesh.y[low] * cos - mesh.x[low] * sin - this.firstRowY;
    const dx = mesh.x[high] * cos + mesh.y[high] * sin - lowX;
    const dy = mesh.y[high] * cos - mesh.x[high] * sin - this.firstRowY - lowY;
    const length = mesh.length[leg] + 1e-12;
    const tangentY = (dx / length) * sensorRadius;
    const slope = dx / (dy + 1e-12);
    const halfWidth = (length * sensorRadius) / (dy + 1e-12);
    const squaredRadius = sensorRadius * sensorRadius;
    const samplesPerMetre = SAMPLES_PER_ROW_SPACING / rowSpacing;
    const firstRow = Math.max(0, Math.ceil((lowY - sensorRadius) / rowSpacing)) | 0;
    const endRow = Math.min(rowOrigins.length, Math.floor((lowY + dy + sensorRadius) / rowSpacing) + 1) | 0;
    this.firstRows[leg] = firstRow;
    this.endRows[leg] = Math.max(firstRow, endRow);

    for (let row = firstRow, at = leg * this.spanStride; row < endRow; row++, at += 2) {
      const y = row * rowSpacing - lowY;
      const above = y - dy;
      let left = y * slope - halfWidth;
      let right = y * slope + halfWidth;
      if (y <= tangentY) left = -Math.sqrt(Math.abs(squaredRadius - y * y));
      else if (above >= tangentY) left = dx - Math.sqrt(Math.abs(squaredRadius - above * above));
      if (y <= -tangentY) right = Math.sqrt(Math.abs(squaredRadius - y * y));
      else if (above >= -tangentY) right = dx + Math.sqrt(Math.abs(squaredRadius - above * above));
      const offset = lowX - rowOrigins[row];
      const start = rowStarts[row];
      const size = rowStarts[row + 1] - start;
      spans[at] = start + Math.min(size, Math.max(0, ((offset + left) * samplesPerMetre + 1) | 0));
      spans[at + 1] = start + Math.min(size, Math.max(0, ((offset + right) * samplesPerMetre + 1) | 0));
    }
  }

  /** Takes one leg off the grid and puts another on, touching only the samples where they differ. */
  private exchange(before: number, after: number): number {
    const { spans, firstRows, endRows, spanStride } = this;
    if (before === NONE) return this.paint(after, firstRows[after], endRows[after], 1);
    if (after === NONE) return this.paint(before, firstRows[before], endRows[before], -1);
    const first = Math.max(firstRows[before], firstRows[after]);
    const end = Math.min(endRows[before], endRows[after]);
    if (first >= end) return this.exchange(NONE, after) + this.exchange(before, NONE);

    let growth = this.paint(after, firstRows[after], first, 1) + this.paint(after, end, endRows[after], 1);
    growth += this.paint(before, firstRows[before], first, -1) + this.paint(before, end, endRows[before], -1);
    let old = before * spanStride + 2 * (first - firstRows[before]);
    let fresh = after * spanStride + 2 * (first - firstRows[after]);
    for (let row = first; row < end; row++, old += 2, fresh += 2) {
      const oldStart = spans[old];
      const oldEnd = spans[old + 1];
      const newStart = spans[fresh];
      const newEnd = spans[fresh + 1];
      if (newStart < oldStart) growth -= this.cover(newStart, Math.min(oldStart, newEnd));
      else growth += this.uncover(oldStart, Math.min(newStart, oldEnd));
      if (newEnd > oldEnd) growth -= this.cover(Math.max(oldEnd, newStart), newEnd);
      else growth += this.uncover(Math.max(newEnd, oldStart), oldEnd);
    }
    return growth;
  }

  private paint(leg: number, firstRow: number, endRow: number, sign: number): number {
    const { spans } = this;
    let growth = 0;
    let at = leg * this.spanStride + 2 * (firstRow - this.firstRows[leg]);
    for (let row = firstRow; row < endRow; row++, at += 2) {
      growth += sign > 0 ? -this.cover(spans[at], spans[at + 1]) | 0 : this.uncover(spans[at], spans[at + 1]);
    }
    return growth;
  }

  // In both loops, (count − 1) >> 31 is all ones just when the count is zero: a branch here would often be mispredicted.
  private cover(start: number, end: number): number {
    const { counts, weights } = this;
    let gained = 0;
    for (let at = start; at < end; at++) gained = (gained + (weights[at] & ((counts[at]++ - 1) >> 31))) | 0;
    return gained;
  }

  private uncover(start: number, end: number): number {
    const { counts, weights } = this;
    let lost = 0;
    for (let at = start; at < end; at++) lost = (lost + (weights[at] & ((--counts[at] - 1) >> 31))) | 0;
    return lost;
  }
}

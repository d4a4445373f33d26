import type { NearLegs } from "./nearLegs.js";

/** A constraint involves three legs at most. */
const TERMS_PER_ROW = 6;

/** How hard a row may push, in longest steps. Only a wish may be left unmet in the end. */
export const Firmness = { wish: 6, need: 20, wall: 255 } as const;
type Firmness = (typeof Firmness)[keyof typeof Firmness];

/** Linear limits on one step of all vertices: for each row, Σ coefficient · step ≤ slack. */
export class Constraints {
  count = 0;
  private capacity = 0;
  private termCounts = new Uint8Array(0);
  private vertices = new Int32Array(0);
  private coefficients = new Float64Array(0);
  private slacks = new Float64Array(0);
  private firmness = new Uint8Array(0);

  /** Starts a row. When rows cannot all be met, the least firm give way. */
  begin(slack: number, firmness: Firmness = Firmness.need): void {
    if (this.count === this.capacity) this.grow();
    this.termCounts[this.count] = 0;
    this.firmness[this.count] = firmness;
    this.slacks[this.count++] = slack;
  }

  addVertex(vertex: number, x: number, y: number): void {
    const first = (this.count - 1) * TERMS_PER_ROW;
    const end = first + this.termCounts[this.count - 1];
    let term = first;
    while (term < end && this.vertices[term] !== vertex) term++;
    if (term === end) {
      this.termCounts[this.count - 1]++;
      this.vertices[term] = vertex;
      this.coefficients[2 * term] = this.coefficients[2 * term + 1] = 0;
    }
    this.coefficients[2 * term] += x;
    this.coefficients[2 * term + 1] += y;
  }

  /** Adds `weight` × the distance to a sighted leg, and takes its present value off the slack. */
  addDistance(near: NearLegs, sighting: number, weight: number): void {
    const vertex = near.flatRoutes.legStarts[near.legs[sighting]];
    const share = near.shares[sighting];
    const x = -weight * near.awayX[sighting];
    const y = -weight * near.awayY[sighting];
    if (share < 1) this.addVertex(vertex, x * (1 - share), y * (1 - share));
    if (share > 0) this.addVertex(vertex + 1, x * share, y * share);
    this.slacks[this.count - 1] -= weight * near.distances[sighting];
  }

  /** By how much the worst row is broken before any step. */
  worstBreach(): number {
    let worst = 0;
    for (let row = 0; row < this.count; row++) worst = Math.max(worst, this.breachOf(row));
    return worst;
  }

  /** The vertices of rows that are broken by more than `tolerance`. */
  strainedVertices(tolerance: number): Set<number> {
    const strained = new Set<number>();
    for (let row = 0; row < this.count; row++) {
      if (this.breachOf(row) <= tolerance) continue;
      for (let term = 0; term < this.termCounts[row]; term++) strained.add(this.vertices[row * TERMS_PER_ROW + term]);
    }
    return strained;
  }

  /**
   * Turns `step` into the nearest step that meets the rows, by Hildreth's method: each row in turn pushes just enough,
   * and may take back what it pushed before.
   */
  project(step: Float64Array, sweeps: number, longestStep: number): void {
    const { count, termCounts, vertices, coefficients, slacks, firmness } = this;
    const pushes = new Float64Array(count);
    const gains = pushes.map((_, row) => 1 / (this.squaredNorm(row) + 1e-9));
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let row = 0; row < count; row++) {
        const first = row * TERMS_PER_ROW;
        const end = first + termCounts[row];
        let excess = -slacks[row];
        for (let term = first; term < end; term++) {
          const at = 2 * vertices[term];
          excess += coefficients[2 * term] * step[at] + coefficients[2 * term + 1] * step[at + 1];
        }
        if (excess <= 0 && pushes[row] === 0) continue;
        const wanted = Math.max(0, pushes[row] + OVER_RELAXATION * excess * gains[row]);
        const change = Math.min(firmness[row] * longestStep, wanted) - pushes[row];
        pushes[row] += change;
        for (let term = first; term < end; term++) {
          const at = 2 * vertices[term];
          step[at] -= change * coefficients[2 * term];
          step[at + 1] -= change * coefficients[2 * term + 1];
        }
      }
    }
  }

  private breachOf(row: number): number {
    return this.firmness[row] === Firmness.wish ? 0 : -this.slacks[row];
  }

  private squaredNorm(row: number): number {
    let sum = 0;
    const first = 2 * row * TERMS_PER_ROW;
    for (let at = first; at < first + 2 * this.termCounts[row]; at++) sum += this.coefficients[at] ** 2;
    return sum;
  }

  private grow(): void {
    this.capacity = Math.max(1024, 2 * this.capacity);
    this.termCounts = copiedInto(new Uint8Array(this.capacity), this.termCounts);
    this.firmness = copiedInto(new Uint8Array(this.capacity), this.firmness);
    this.slacks = copiedInto(new Float64Array(this.capacity), this.slacks);
    this.vertices = copiedInto(new Int32Array(this.capacity * TERMS_PER_ROW), this.vertices);
    this.coefficients = copiedInto(new Float64Array(2 * this.capacity * TERMS_PER_ROW), this.coefficients);
  }
}

/** Pushing a little too far passes a push along a stack of lanes in fewer sweeps. */
const OVER_RELAXATION = 1.4;

function copiedInto<Numbers extends Uint8Array | Int32Array | Float64Array>(larger: Numbers, old: Numbers): Numbers {
  larger.set(old);
  return larger;
}

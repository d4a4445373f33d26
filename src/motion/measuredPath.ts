import { clamp, direction, distance, lerp, type Point } from "../geometry/point.js";
import { distanceBetweenSegments, nearestShare } from "../geometry/segment.js";

/** A path measured in metres from its start. It has at least one corner; legs may have no length. */
export class MeasuredPath<Corner extends Point = Point> {
  readonly corners: readonly Corner[];
  /** How far along the path each corner lies. */
  readonly marks: Float64Array;
  readonly length: number;
  readonly lastLeg: number;

  constructor(corners: readonly Corner[]) {
    this.corners = corners.length === 1 ? [corners[0], corners[0]] : corners;
    this.marks = new Float64Array(this.corners.length);
    this.lastLeg = this.corners.length - 2;
    for (let leg = 0; leg <= this.lastLeg; leg++) {
      this.marks[leg + 1] = this.marks[leg] + distance(this.corners[leg], this.corners[leg + 1]);
    }
    this.length = this.marks[this.lastLeg + 1];
  }

  legLength(leg: number): number {
    return this.marks[leg + 1] - this.marks[leg];
  }

  /** A unit vector; zero for a leg of no length. */
  headingOf(leg: number): Point {
    return direction(this.corners[leg], this.corners[leg + 1]);
  }

  /** At a corner, the leg that leaves it. */
  legAt(along: number): number {
    return lastAtMost(this.marks, along, this.lastLeg);
  }

  pointAt(along: number, leg = this.legAt(along)): Point {
    const length = this.legLength(leg);
    const share = length === 0 ? 0 : clamp((along - this.marks[leg]) / length, 0, 1);
    return lerp(this.corners[leg], this.corners[leg + 1], share);
  }

  piece(from: number, to: number): Point[] {
    const [first, last] = [this.legAt(from), this.legAt(to)];
    return [this.pointAt(from, first), ...this.corners.slice(first + 1, last + 1), this.pointAt(to, last)];
  }

  /**
   * The place from `from` on that best explains a measured point. Each metre beyond `from` counts as `reluctance`
   * metres of distance, so a later pass by the same spot cannot capture a robot that is on its first.
   */
  locate(point: Point, from: number, reluctance: number): number {
    let [best, leastCost] = [from, Infinity];
    for (let leg = this.legAt(from); leg <= this.lastLeg; leg++) {
      if ((this.marks[leg] - from) * reluctance >= leastCost) break;
      const share = nearestShare(point, this.corners[leg], this.corners[leg + 1]);
      const along = Math.max(from, this.marks[leg] + share * this.legLength(leg));
      const cost = distance(point, this.pointAt(along, leg)) + (along - from) * reluctance;
      if (cost < leastCost) [best, leastCost] = [along, cost];
    }
    return best;
  }

  /** Whether the piece between `from` and `to` comes within `reach` of the segment a–b. */
  comesNear(from: number, to: number, a: Point, b: Point, reach: number): boolean {
    for (let leg = this.legAt(from); leg <= this.lastLeg && this.marks[leg] <= to; leg++) {
      if (boxesApart(a, b, this.corners[leg], this.corners[leg + 1], reach)) continue;
      if (distanceBetweenSegments(a, b, this.pointAt(from, leg), this.pointAt(to, leg)) < reach) return true;
    }
    return false;
  }
}

/** The last index, from 0 to `limit`, at which the rising `values` are at most `value`; 0 when there is none. */
export function lastAtMost(values: Float64Array, value: number, limit: number): number {
  let [low, high] = [0, limit];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

const boxesApart = (a: Point, b: Point, c: Point, d: Point, gap: number): boolean =>
  Math.min(a.x, b.x) - Math.max(c.x, d.x) > gap ||
  Math.min(c.x, d.x) - Math.max(a.x, b.x) > gap ||
  Math.min(a.y, b.y) - Math.max(c.y, d.y) > gap ||
  Math.min(c.y, d.y) - Math.max(a.y, b.y) > gap;

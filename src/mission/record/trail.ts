import type { Point } from "../../geometry/point.js";
import type { Waypoint } from "../../model/route.js";
import { turnBetween } from "../../model/wheels.js";
import type { Arrival } from "./journal.js";

export interface TrailPoint extends Point {
  readonly t: number;
  readonly arrival: Arrival;
  /** With `wheels`. */
  readonly heading?: number;
}

/** In metres: a heading is kept as well as a point at this distance from the centre is. */
const HEADING_ARM = 0.25;

/**
 * Where a robot has been, thinned as it grows (the swinging door algorithm, on each axis against time): at any moment
 * the kept points put the robot within `tolerance`, on each axis, of where it was. A sample costs constant time.
 */
export class Trail {
  /** The last is the latest sample, which the next may replace. */
  readonly points: TrailPoint[] = [];
  /** The velocities from the last point but one that pass all the samples since. */
  private door = openDoor();

  constructor(private readonly tolerance: number) {}

  /** Returns whether the sample before this one is kept for good. */
  add(sample: TrailPoint): boolean {
    const [anchor, latest] = [this.points.at(-2), this.points.at(-1)];
    const replaces = anchor && latest?.arrival === sample.arrival && this.passes(anchor, sample);
    if (replaces) this.points.pop();
    else this.door = openDoor();
    const from = this.points.at(-1);
    if (from) this.narrow(from, sample);
    this.points.push(sample);
    return !replaces;
  }

  waypoints(): Waypoint[] {
    return this.points.map(({ x, y, t, arrival, heading }, index) => {
      const leaving = this.points.at(index + 1)?.arrival ?? (arrival === "fill" ? "explore" : arrival);
      return { x, y, t, mode: leaving === "jump" ? "transit" : leaving, ...(heading !== undefined && { heading }) };
    });
  }

  /** The legs that end in a span of time, as lines that are cut at the trail's jumps. */
  lines(from: number, until: number): Point[][] {
    const lines: Point[][] = [];
    this.points.forEach(({ x, y, t, arrival }, index) => {
      if (t < from || t >= until) return;
      if (arrival === "jump") lines.push([]);
      else if (lines.length === 0) lines.push(this.points.slice(Math.max(0, index - 1), index));
      lines[lines.length - 1].push({ x, y });
    });
    return lines;
  }

  private passes(anchor: TrailPoint, sample: TrailPoint): boolean {
    const span = spanOf(anchor, sample);
    const { least, most } = this.door;
    return movesOf(anchor, sample).every((move, axis) => move / span >= least[axis] && move / span <= most[axis]);
  }

  private narrow(anchor: TrailPoint, sample: TrailPoint): void {
    const [{ least, most }, span] = [this.door, spanOf(anchor, sample)];
    movesOf(anchor, sample).forEach((move, axis) => {
      least[axis] = Math.max(least[axis], (move - this.tolerance) / span);
      most[axis] = Math.min(most[axis], (move + this.tolerance) / span);
    });
  }
}

const openDoor = () => ({ least: [-Infinity, -Infinity, -Infinity], most: [Infinity, Infinity, Infinity] });

const movesOf = (from: TrailPoint, to: TrailPoint): number[] => [
  to.x - from.x,
  to.y - from.y,
  HEADING_ARM * turnBetween(from.heading ?? 0, to.heading ?? 0),
];

const spanOf = (from: TrailPoint, to: TrailPoint): number => Math.max(to.t - from.t, 1e-6);

import type { Point } from "../../geometry/point.js";
import type { Waypoint } from "../../model/route.js";
import type { Arrival } from "./journal.js";

export interface TrailPoint extends Point {
  readonly t: number;
  readonly arrival: Arrival;
}

/**
 * Where a robot has been, thinned as it grows (the swinging door algorithm, on x and y against time): at any moment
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
    return this.points.map(({ x, y, t, arrival }, index) => {
      const leaving = this.points.at(index + 1)?.arrival ?? (arrival === "fill" ? "explore" : arrival);
      return { x, y, t, mode: leaving === "jump" ? "transit" : leaving };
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
    const [x, y] = [(sample.x - anchor.x) / span, (sample.y - anchor.y) / span];
    const { minX, minY, maxX, maxY } = this.door;
    return x >= minX && x <= maxX && y >= minY && y <= maxY;
  }

  private narrow(anchor: TrailPoint, sample: TrailPoint): void {
    const { door, tolerance } = this;
    const span = spanOf(anchor, sample);
    door.minX = Math.max(door.minX, (sample.x - anchor.x - tolerance) / span);
    door.maxX = Math.min(door.maxX, (sample.x - anchor.x + tolerance) / span);
    door.minY = Math.max(door.minY, (sample.y - anchor.y - tolerance) / span);
    door.maxY = Math.min(door.maxY, (sample.y - anchor.y + tolerance) / span);
  }
}

const openDoor = () => ({ minX: -Infinity, minY: -Infinity, maxX: Infinity, maxY: Infinity });

const spanOf = (from: TrailPoint, to: TrailPoint): number => Math.max(to.t - from.t, 1e-6);

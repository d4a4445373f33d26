import { distance, type Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import { pathIdOf } from "../../model/orders.js";
import type { Track } from "../../model/route.js";
import type { BeadPoint, StrokeOrder } from "../../model/strokeOrders.js";
import { lastAtMost } from "../../motion/measuredPath.js";
import { TimedPath } from "../../motion/timedPath.js";

/** In metres. A run may end this far short for a robot that has stopped, and its last points count all the same. */
const SHORTFALL = 0.04;
const ROUNDING = 1e-6;

/** `serial` tells this order from an earlier one for the same track. */
export function strokeOrderOf({ waypoints, strokes = [] }: Track, serial: number): StrokeOrder {
  const pathId = pathIdOf(waypoints);
  const path = waypoints.length > 0 ? new TimedPath(waypoints) : undefined;
  const points = strokes.flatMap((stroke) =>
    stroke.map(({ x, y, t }, at) => ({ x, y, along: path?.distanceAt(t) ?? 0, begins: at === 0 })),
  );
  return { id: pathIdOf([{ x: pathId / 1000, y: serial }]), pathId, points };
}

/** How far one robot has come with the strokes of its path. */
export class StrokeTracker {
  done = 0;
  /** Whether the robot tells how far it has come. One that does not is taken to seal what its fill legs reach. */
  isReported = false;
  /** How many of the points may be sealed. The next is not where its crack is, or there is no sealant left for it. */
  usable = Infinity;
  /** How many of the points outlast the plan that is being made. */
  committed = 0;
  private readonly alongs: Float64Array;
  private sums: Float64Array | undefined;
  private hasGap = false;

  constructor(public order: StrokeOrder = { id: 0, pathId: 0, points: [] }) {
    this.alongs = Float64Array.from([-Infinity, ...order.points.map(({ along }) => along)]);
  }

  /** Whether the robot has yet to report points that are to be sealed by so many metres along the path. */
  isBehind(along: number): boolean {
    return this.isReported && this.done < this.countBy(along);
  }

  /** How many points are to be sealed by so many metres along the path. */
  countBy(along: number): number {
    return lastAtMost(this.alongs, along + ROUNDING, this.order.points.length);
  }

  /** The metres of path from a place to the nearest at which a point is still to be sealed. */
  wayToSealing(along: number): number {
    const before = Math.max(this.countBy(along), Math.floor(this.done));
    const behind = before > this.done ? along - this.alongs[before] : Infinity;
    return Math.min(behind, Math.abs((this.alongs.at(before + 1) ?? Infinity) - along));
  }

  /** How far along the path the stroke ends that will be open at a place; the place itself if none will be. */
  endOfStrokeAt(along: number): number {
    const { points } = this.order;
    let next = Math.max(this.countBy(along), Math.floor(this.done));
    while (next < points.length && !points[next].begins) next++;
    return Math.max(along, this.alongs[next]);
  }

  /** The litres from the first point to each. */
  litres(litresOf: (line: Polyline) => number): Float64Array {
    const { points } = this.order;
    let sum = 0;
    return (this.sums ??= Float64Array.from(
      points,
      (to, at) => (sum += to.begins ? 0 : litresOf([points[at - 1], to])),
    ));
  }

  /** The first point that is still needed: the nozzle has passed it, and may be on its way to the next. */
  get firstNeeded(): number {
    return Math.max(0, Math.floor(this.done) - 1);
  }

  /** For a robot that does not report, and fills at `position`: the points that it has now passed within `reach`. */
  infer(position: Point, along: number, reach: number, stamp: number): BeadPoint[] {
    const bead: BeadPoint[] = [];
    for (
      let next = this.order.points.at(this.done);
      next && next.along <= along + SHORTFALL;
      next = this.order.points.at(this.done)
    ) {
      const isReached = distance(next, position) <= reach + SHORTFALL;
      this.done++;
      if (isReached) bead.push({ x: next.x, y: next.y, stamp, begins: next.begins || this.hasGap });
      this.hasGap = !isReached;
    }
    return bead;
  }
}

/** Where along its path a track refills. */
export const stopsOf = ({ waypoints, refills = [] }: Track): number[] =>
  refills.map(({ t }) => new TimedPath(waypoints).distanceAt(t));

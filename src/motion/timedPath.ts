import { clamp } from "../geometry/point.js";
import type { Waypoint } from "../model/route.js";
import { MeasuredPath, lastAtMost } from "./measuredPath.js";

/** A path with its plan's times. They settle who passes a place first; no robot is held to them. */
export class TimedPath extends MeasuredPath<Waypoint> {
  private readonly times = Float64Array.from(this.corners, ({ t }) => t);

  /** At a wait, the time of leaving. */
  timeAt(along: number): number {
    const leg = this.legAt(along);
    return interpolate(this.marks, this.times, leg, along);
  }

  distanceAt(time: number): number {
    const leg = lastAtMost(this.times, time, this.lastLeg);
    return interpolate(this.times, this.marks, leg, time);
  }
}

function interpolate(known: Float64Array, wanted: Float64Array, leg: number, value: number): number {
  const span = known[leg + 1] - known[leg];
  const share = span === 0 ? 1 : clamp((value - known[leg]) / span, 0, 1);
  return wanted[leg] + share * (wanted[leg + 1] - wanted[leg]);
}

import { clamp } from "../geometry/point.js";
import type { Waypoint } from "../model/route.js";
import { headedAt } from "./headings.js";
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

  /** A piece without its waits, on a clock that begins with it. */
  between(from: number, to: number): Waypoint[] {
    const { corners, marks, times } = this;
    const waypoints: Waypoint[] = [];
    let t = 0;
    for (let leg = from > 0 ? this.legAt(from) : 0; leg <= this.lastLeg && marks[leg] <= to; leg++) {
      const [{ mode }, start, length] = [corners[leg], Math.max(from, marks[leg]), this.legLength(leg)];
      const share = length > 0 ? (Math.min(to, marks[leg + 1]) - start) / length : Number(mode === "fill");
      if (share > 0) waypoints.push({ ...this.pointAt(start, leg), t, mode, ...headedAt(this, start, leg) });
      t += share * (times[leg + 1] - times[leg]);
    }
    return [...waypoints, { ...this.pointAt(to), t, mode: "transit", ...headedAt(this, to) }];
  }
}

function interpolate(known: Float64Array, wanted: Float64Array, leg: number, value: number): number {
  const span = known[leg + 1] - known[leg];
  const share = span === 0 ? 1 : clamp((value - known[leg]) / span, 0, 1);
  return wanted[leg] + share * (wanted[leg + 1] - wanted[leg]);
}

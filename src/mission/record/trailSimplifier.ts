import type { Point } from "../../geometry/point.js";
import { simplifyPolyline } from "../../geometry/polyline.js";
import type { Arrival } from "./journal.js";

/** Of a robot's trail, or of its nozzle's, which has no jumps. */
type TrailPoint = Point & { readonly arrival?: Arrival };

interface Settled<Corner> {
  /** The trail up to `next`, simplified and cut at its jumps. The last line ends at `next`. */
  readonly lines: Corner[][];
  next: number;
}

/** Simplifies growing trails. Each call works on their latest legs only, so it costs no more as a mission goes on. */
export class TrailSimplifier<Corner extends TrailPoint = TrailPoint> {
  private readonly settled = new WeakMap<readonly Corner[], Settled<Corner>>();

  constructor(private readonly tolerance: number) {}

  /** The lines along which it was seen to move. `trail` is the same array each time; only its end changes. */
  linesOf(trail: readonly Corner[]): Corner[][] {
    if (trail.length === 0) return [];
    const settled = this.settled.get(trail) ?? { lines: [[trail[0]]], next: 0 };
    this.settled.set(trail, settled);
    const { lines } = settled;
    for (let index = settled.next + 1; index < trail.length; index++) {
      if (trail[index].arrival !== "jump") continue;
      lines[lines.length - 1].push(...this.simplified(trail, settled.next, index));
      lines.push([trail[index]]);
      settled.next = index;
    }
    const latest = this.simplified(trail, settled.next, trail.length);
    const tip = latest.splice(-1);
    const line = lines[lines.length - 1];
    line.push(...latest);
    if (latest.length > 0) settled.next = trail.indexOf(latest[latest.length - 1], settled.next);
    return [...lines.slice(0, -1), [...line, ...tip]];
  }

  /** The corners after `first` and before `end`. */
  private simplified(trail: readonly Corner[], first: number, end: number): Corner[] {
    return simplifyPolyline(trail.slice(first, end), this.tolerance).slice(1);
  }
}

import { add, capped, distance, magnitude, ORIGIN, subtract, type Point } from "../geometry/point.js";
import type { DeadReckoning } from "./deadReckoning.js";

/** A pose that is this many metres off, and more than its noise explains, has jumped, or the wheels slip. */
const GREATEST_ERROR = 0.012;
/** In seconds: how long it must then keep calm, and the time over which the heading is smoothed. */
const [CALMING_TIME, HEADING_MEMORY] = [0.15, 0.06];

/**
 * The pose that the nozzle is aimed from. Each correction of the estimate would jerk the nozzle across the deck, so it
 * is let in slowly, and one that is too large for that shuts the valve for a moment.
 */
export class SteadyPose {
  yawRate = 0;
  private heading: { readonly yaw: number; readonly time: number } | undefined;
  /** From the estimate to this pose. */
  private lag = ORIGIN;
  private calmFrom = -Infinity;

  /** `creep` is the speed at which corrections are let in. */
  constructor(
    private readonly reckoning: DeadReckoning,
    private readonly creep: number,
  ) {}

  /** Call after each pose that is taken. */
  correct(now: number): void {
    const { drift, correction, yaw, feed } = this.reckoning;
    const lag = subtract(this.lag, correction);
    const isCalm = Math.max(magnitude(lag), distance(drift.mean, this.lag)) <= Math.max(GREATEST_ERROR, drift.bound);
    this.lag = isCalm ? lag : ORIGIN;
    if (!isCalm) this.calmFrom = now + CALMING_TIME;

    const time = feed.measuredAt;
    const interval = time - (this.heading?.time ?? -Infinity);
    if (interval <= 0) return;
    const gain = Math.min(1, interval / HEADING_MEMORY);
    const expected = this.heading ? this.yawAt(time) : yaw;
    const error = Math.atan2(Math.sin(yaw - expected), Math.cos(yaw - expected));
    this.yawRate += (gain ** 2 * error) / (2 * interval);
    this.heading = { yaw: expected + gain * error, time };
  }

  /** Call once for each control period. Returns the metres that it moves by. */
  advance(period: number): number {
    const step = capped(this.lag, this.creep * period);
    this.lag = subtract(this.lag, step);
    return magnitude(step);
  }

  isCalm(now: number): boolean {
    return now >= this.calmFrom;
  }

  positionAt(time: number): Point {
    return add(this.reckoning.estimate(time).position ?? ORIGIN, this.lag);
  }

  yawAt(time: number): number {
    return this.heading ? this.heading.yaw + this.yawRate * (time - this.heading.time) : 0;
  }
}

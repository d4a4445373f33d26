import { add, capped, distance, magnitude, ORIGIN, subtract, type Point } from "../geometry/point.js";
import { turnBetween } from "../model/wheels.js";
import type { DeadReckoning } from "./deadReckoning.js";

/** A pose that is this many metres off, and more than its noise explains, has jumped, or the wheels slip. */
const GREATEST_ERROR = 0.012;
/** In seconds: how long it must then keep calm, and the time over which the heading is smoothed. */
const [CALMING_TIME, HEADING_MEMORY] = [0.15, 0.06];

export interface BodyPose {
  readonly position: Point;
  readonly yaw: number;
  readonly yawRate: number;
}

/**
 * The pose that the nozzle is aimed from. Each correction of the estimate would jerk the nozzle across the deck, so it
 * is let in slowly, and one that is too large for that shuts the valve for a moment.
 */
export class SteadyPose {
  /** Of the yaw that no command explains. */
  private yawRate = 0;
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
    const { drift, correction, ownYaw: yaw, feed } = this.reckoning;
    const lag = subtract(this.lag, correction);
    const isCalm = Math.max(magnitude(lag), distance(drift.mean, this.lag)) <= Math.max(GREATEST_ERROR, drift.bound);
    this.lag = isCalm ? lag : ORIGIN;
    if (!isCalm) this.calmFrom = now + CALMING_TIME;

    const time = feed.measuredAt;
    const interval = time - (this.heading?.time ?? -Infinity);
    if (interval <= 0) return;
    const gain = Math.min(1, interval / HEADING_MEMORY);
    const expected = this.heading ? this.ownYawAt(time) : yaw;
    const error = turnBetween(expected, yaw);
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

  at(time: number): BodyPose {
    const { position = ORIGIN, turned, turnRate } = this.reckoning.estimate(time);
    return { position: add(position, this.lag), yaw: this.ownYawAt(time) + turned, yawRate: this.yawRate + turnRate };
  }

  private ownYawAt(time: number): number {
    return this.heading ? this.heading.yaw + this.yawRate * (time - this.heading.time) : 0;
  }
}

import { clamp } from "../geometry/point.js";
import { footprintOf, turnBetween } from "../model/wheels.js";
import { accelerationOf } from "../motion/braking.js";
import { headingAt, type HeadedPath } from "../motion/headings.js";
import type { Settings } from "../settings/schema.js";

/** In seconds: an error dies away with about this time constant, and the path's rate is averaged over that time. */
const [STEERING_TIME, AVERAGING_TIME] = [0.25, 0.2];
/** In radians: an error that is left alone, one that slows the robot, and one for which it stands and turns. */
const [TRIFLING_ERROR, SLOWING_ERROR, STANDING_ERROR] = [0.003, 0.12, 0.3];
/** The shares of `turn_rate` that are ever commanded, and that the path may ask for. */
const [COMMANDED_SHARE, PATH_SHARE] = [0.98, 0.9];

/** How a base is turning now, in radians and radians a second. */
export interface Spin {
  readonly yaw: number;
  readonly rate: number;
}

/** The control law for the heading. It goes by the place on the path, so a delay puts no wheel where it was not planned. */
export class Turning {
  constructor(
    private readonly path: HeadedPath,
    private readonly settings: Settings,
  ) {}

  /** What is left of a speed limit for a robot that must keep up with its headings. */
  speedAt(along: number, { yaw }: Spin, limit: number): number {
    const error = Math.abs(turnBetween(yaw, headingAt(this.path, along)));
    const share = clamp((STANDING_ERROR - error) / (STANDING_ERROR - SLOWING_ERROR), 0, 1);
    const way = limit * AVERAGING_TIME + limit ** 2 / (2 * accelerationOf(this.settings));
    const turn = Math.abs(this.turnOver(along, along + way));
    return Math.min(share * limit, (PATH_SHARE * this.settings.turnRate * way) / turn || 0);
  }

  /** The rate for the next `period`, at `pace` metres of path a second. The base may lag by `unknownLag` more than is thought. */
  rateAt(along: number, pace: number, spin: Spin, unknownLag: number, period: number): number {
    const way = (pace * AVERAGING_TIME) / 2;
    const error = turnBetween(spin.yaw, headingAt(this.path, along));
    const pull = error - clamp(error, -TRIFLING_ERROR, TRIFLING_ERROR);
    const wanted =
      this.turnOver(along - way, along + way) / AVERAGING_TIME + pull / Math.max(STEERING_TIME, unknownLag, 2 * period);
    const change = (period * accelerationOf(this.settings)) / footprintOf(this.settings).outer;
    return withinTurnRate(clamp(wanted, spin.rate - change, spin.rate + change), this.settings);
  }

  private turnOver(from: number, to: number): number {
    return turnBetween(headingAt(this.path, from), headingAt(this.path, to));
  }
}

export const withinTurnRate = (rate: number, { turnRate }: Settings): number =>
  clamp(rate, -COMMANDED_SHARE * turnRate, COMMANDED_SHARE * turnRate);

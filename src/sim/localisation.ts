import { add, distance, magnitude, ORIGIN, rotate, scale, type Point } from "../geometry/point.js";
import type { Random } from "../geometry/random.js";
import type { Settings } from "../settings/schema.js";

/** Odometry gains this many metres of error for each metre driven. */
const DRIFT_RATE = 0.02;
/** The least error, in metres, that a localiser corrects. */
const LEAST_JUMP = 0.02;

/** Where a simulated robot believes that it is: with noise, a steady bias, and drift that is corrected by jumps. */
export class Localisation {
  private readonly bias: Point;
  private drift = ORIGIN;
  private nextJump = ORIGIN;
  private lastPlace: Point | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly random: Random,
  ) {
    this.bias = this.anyWay(settings.poseBias);
  }

  measure(place: Point): Point {
    const { poseNoise, poseJump } = this.settings;
    const drifted = magnitude(this.drift) + DRIFT_RATE * distance(place, this.lastPlace ?? place);
    this.lastPlace = place;
    if (drifted < magnitude(this.nextJump)) this.drift = scale(this.nextJump, drifted / magnitude(this.nextJump));
    else if (poseJump > 0) {
      this.drift = ORIGIN;
      this.nextJump = this.anyWay(this.random.between(Math.min(LEAST_JUMP, poseJump), poseJump));
    }
    const noise = poseNoise > 0 ? scale({ x: this.random.gaussian(), y: this.random.gaussian() }, poseNoise) : ORIGIN;
    return add(add(place, noise), add(this.bias, this.drift));
  }

  private anyWay(length: number): Point {
    return rotate({ x: length, y: 0 }, this.random.between(0, 2 * Math.PI));
  }
}

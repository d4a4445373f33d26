import { clamp, cross, direction, distance, lerp, subtract, type Point } from "../geometry/point.js";

/** The error, in metres, that smoothing aims to leave, unless it is told another. */
const USUAL_ERROR = 0.003;
/** Smoothing never looks back further than this many seconds. */
const LONGEST_MEMORY = 0.4;
/** A measurement more than this many standard deviations from the estimate is believed: the robot has moved. */
const LEASH = 4;
const GREATEST_NOISE = 0.15;
/** For white noise, the mean size of a point's offset from the line between its neighbours: √(1.5 × 2 / π). */
const OFFSET_PER_DEVIATION = 0.977;
const NOISE_GAIN = 0.03;

/** Learns how noisy a stream of poses is, and smooths by just as much: exact poses pass through unchanged. */
export class Smoother {
  /** The poses' standard deviation, in metres. */
  noise = 0;
  /** Seconds between the last two poses. */
  interval = Infinity;
  private gain = 1;
  private samples = 0;
  private older: Point | undefined;
  private old: Point | undefined;

  constructor(private readonly wantedError = USUAL_ERROR) {}

  /** The standard deviation that is left after smoothing. */
  get error(): number {
    return this.noise * Math.sqrt(this.gain / (2 - this.gain));
  }

  get leash(): number {
    return LEASH * this.noise;
  }

  /** Call once for each pose, `interval` seconds after the one before. */
  observe(pose: Point, interval: number): void {
    if (this.older && this.old) {
      // Only the offset across the motion counts, as uneven timing scatters poses along it. The cap discounts corners.
      const offset = Math.abs(cross(direction(this.older, pose), subtract(this.old, lerp(this.older, pose, 0.5))));
      const sample = Math.min(offset / OFFSET_PER_DEVIATION, 4 * this.noise + USUAL_ERROR, GREATEST_NOISE);
      this.noise += Math.max(NOISE_GAIN, 1 / ++this.samples) * (sample - this.noise);
    }
    this.older = this.old;
    this.old = pose;
    this.interval = interval;
    const wanted = (2 * this.wantedError ** 2) / (this.noise ** 2 + this.wantedError ** 2);
    this.gain = clamp(interval / LONGEST_MEMORY, Math.min(wanted, 1), 1);
  }

  smoothPoint(estimate: Point, measured: Point): Point {
    return lerp(estimate, measured, this.gainAt(distance(estimate, measured)));
  }

  smoothNumber(estimate: number, measured: number): number {
    return estimate + (measured - estimate) * this.gainAt(Math.abs(measured - estimate));
  }

  private gainAt(surprise: number): number {
    return surprise > this.leash ? Math.max(this.gain, 1 - this.leash / surprise) : this.gain;
  }
}

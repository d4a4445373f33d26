import { distance, type Point } from "../geometry/point.js";
import type { Pose } from "./orders.js";
import { Smoother } from "./smoother.js";

/** A robot stands once it has kept within this many metres, beyond its noise, for so many seconds. */
const STANDING_RADIUS = 0.01;
const STANDING_TIME = 0.5;
/** In metres. Squares of much greater numbers overflow, and would spoil the smoothing for good. */
const FARTHEST = 1e9;

/** One robot's poses, checked and smoothed. */
export class PoseFeed {
  readonly smoother = new Smoother();
  position: Point | undefined;
  /** When the latest pose was measured. */
  measuredAt = -Infinity;
  /** When the present unbroken run of poses began. */
  heardSince = Infinity;
  dropped = 0;
  private anchor: Point | undefined;
  private movedAt = -Infinity;

  constructor(private readonly timeout: number) {}

  /** Returns why the pose is dropped, or undefined when it is taken. `age` is in seconds, on arrival at `now`. */
  accept(pose: Point, age: number, now: number): string | undefined {
    const flaw = this.flawOf(pose, age, now);
    if (flaw) {
      this.dropped++;
      return flaw;
    }
    const interval = now - age - this.measuredAt;
    if (interval > this.timeout) this.heardSince = now;
    this.measuredAt = now - age;
    this.smoother.observe(pose, interval);
    this.position = this.position && interval <= this.timeout ? this.smoother.smoothPoint(this.position, pose) : pose;
    if (!this.anchor || distance(this.position, this.anchor) > STANDING_RADIUS + 4 * this.smoother.error) {
      this.anchor = this.position;
      this.movedAt = this.measuredAt;
    }
    return undefined;
  }

  isFresh(now: number): boolean {
    return now - this.measuredAt <= this.timeout;
  }

  get isStanding(): boolean {
    return this.measuredAt - this.movedAt >= STANDING_TIME;
  }

  private flawOf({ x, y }: Point, age: number, now: number): string | undefined {
    if (!Number.isFinite(x + y + age)) return "it holds a number that is not finite";
    if (Math.abs(x) + Math.abs(y) > FARTHEST) return "it lies beyond any map";
    if (age > this.timeout) return `it is ${age.toFixed(2)} s old; check the link, and that the clocks agree`;
    // The slack lets two poses with one stamp through, whatever the rounding.
    if (now - age < this.measuredAt - 1e-6) return "it is older than the one before";
    return undefined;
  }
}

/** A stamp that is unset, or ahead of the receiver's clock, is taken for now. */
export const ageOf = ({ stamp }: Pose, now: number): number => (stamp === 0 ? 0 : Math.max(0, now - stamp));

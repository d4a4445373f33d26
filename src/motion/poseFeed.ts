import { distance, type Point } from "../geometry/point.js";
import type { Pose } from "../model/orders.js";
import { Smoother } from "./smoother.js";

/** A robot stands once it has kept within this many metres, beyond its noise, for so many seconds. */
const STANDING_RADIUS = 0.01;
const STANDING_TIME = 0.5;
/** In metres. Squares of much greater numbers overflow, and would spoil the smoothing for good. */
const FARTHEST = 1e9;

/** One robot's poses, checked and smoothed. */
export class PoseFeed {
  position: Point | undefined;
  yaw = 0;
  /** When the latest pose was measured. */
  measuredAt = -Infinity;
  /** When the present unbroken run of poses began. */
  heardSince = Infinity;
  dropped = 0;
  private freshUntil = -Infinity;
  private anchor: Point | undefined;
  private movedAt = -Infinity;

  constructor(
    private readonly timeout: number,
    readonly smoother = new Smoother(),
  ) {}

  /**
   * Returns why the pose is dropped, or undefined when it is taken. It arrives at `hostTime` on the clock of its stamps,
   * which is `now` on the feed's.
   */
  accept(pose: Pose, hostTime: number, now = hostTime): string | undefined {
    // A stamp that is unset, or ahead of the receiver's clock, is taken for now.
    const age = pose.stamp === 0 ? 0 : Math.max(0, hostTime - pose.stamp);
    const oldest = Math.max(age, hostTime - (pose.placedAt ?? hostTime));
    const flaw = this.flawOf(pose, age, oldest, now);
    if (flaw) {
      this.dropped++;
      return flaw;
    }
    const interval = now - age - this.measuredAt;
    this.freshUntil = now - oldest + this.timeout;
    if (interval > this.timeout) this.heardSince = now;
    this.measuredAt = now - age;
    this.yaw = pose.yaw ?? 0;
    this.smoother.observe(pose, interval);
    const place = { x: pose.x, y: pose.y };
    this.position = this.position && interval <= this.timeout ? this.smoother.smoothPoint(this.position, place) : place;
    if (!this.anchor || distance(this.position, this.anchor) > STANDING_RADIUS + 4 * this.smoother.error) {
      this.anchor = this.position;
      this.movedAt = this.measuredAt;
    }
    return undefined;
  }

  isFresh(now: number): boolean {
    return now <= this.freshUntil;
  }

  get isStanding(): boolean {
    return this.measuredAt - this.movedAt >= STANDING_TIME;
  }

  private flawOf({ x, y, yaw = 0 }: Pose, age: number, oldest: number, now: number): string | undefined {
    if (!Number.isFinite(x + y + yaw + oldest)) return "it holds a number that is not finite";
    if (Math.abs(x) + Math.abs(y) > FARTHEST) return "it lies beyond any map";
    if (age > this.timeout) return `it is ${age.toFixed(2)} s old; check the link, and that the clocks agree`;
    if (oldest > this.timeout) {
      return `a transform that places it is ${oldest.toFixed(2)} s old; publish that more often, or raise pose_timeout`;
    }
    // The slack lets two poses with one stamp through, whatever the rounding.
    if (now - age < this.measuredAt - 1e-6) return "it is older than the one before";
    return undefined;
  }
}

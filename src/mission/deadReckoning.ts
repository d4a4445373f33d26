import { add, lerp, ORIGIN, subtract, type Point } from "../geometry/point.js";
import type { Pose } from "./orders.js";
import { ageOf, PoseFeed } from "./poseFeed.js";

/**
 * Where a robot is now, from poses that are noisy and late. The commanded motion is summed, and only the slow drift
 * between that sum and the poses is smoothed, so smoothing adds no lag.
 */
export class DeadReckoning {
  private readonly feed: PoseFeed;
  /** The summed motion over the last `timeout` seconds, oldest first. */
  private readonly history: { readonly at: number; readonly sum: Point }[] = [];
  private sum = ORIGIN;
  private drift: Point | undefined;

  constructor(private readonly timeout: number) {
    this.feed = new PoseFeed(timeout);
  }

  get position(): Point | undefined {
    return this.drift && add(this.sum, this.drift);
  }

  isFresh(now: number): boolean {
    return this.feed.isFresh(now);
  }

  advance(motion: Point, now: number): void {
    this.sum = add(this.sum, motion);
    if (this.history.at(-1)?.at === now) this.history.pop();
    this.history.push({ at: now, sum: this.sum });
    while (this.history.length > 2 && this.history[1].at < now - this.timeout) this.history.shift();
  }

  /** Returns why the pose is dropped, if it is. */
  correct(pose: Pose, now: number): string | undefined {
    const flaw = this.feed.accept(pose, ageOf(pose, now), now);
    if (flaw) return flaw;
    const measured = subtract(pose, this.sumAt(this.feed.measuredAt));
    this.drift = this.drift ? this.feed.smoother.smoothPoint(this.drift, measured) : measured;
    return undefined;
  }

  /** A time after the last step is reached by carrying that step's motion on, for one step at most. */
  private sumAt(time: number): Point {
    if (this.history.length < 2) return this.sum;
    let later = this.history.length - 1;
    while (later > 1 && this.history[later - 1].at > time) later--;
    const [from, to] = [this.history[later - 1], this.history[later]];
    return lerp(from.sum, to.sum, Math.min(2, Math.max(0, (time - from.at) / (to.at - from.at))));
  }
}

import { add, distance, magnitude, ORIGIN, subtract, type Point } from "../../geometry/point.js";
import type { MeasuredPath } from "../../motion/measuredPath.js";
import type { Smoother } from "../../motion/smoother.js";

/** See `MeasuredPath.locate`. */
const RELUCTANCE = 0.2;
/** Noisy poses must say so many times in a row that the robot is on a later pass by the same spot. */
const VOTES_TO_SKIP = 4;
/** In seconds. */
const PACE_MEMORY = 0.1;

/** Follows a robot along its path. It smooths along and across the path, and so cuts no corners. */
export class ProgressTracker {
  /** The furthest that the robot has come. */
  progress = 0;
  /** How far the latest pose moved it on. */
  stride = 0;
  speed = 0;
  /** From the path to the robot. */
  offset: Point = ORIGIN;
  /** How far noise may put the robot from where it is. */
  blur = 0;
  private along = 0;
  private votes = 0;
  private meanPace = 0;

  constructor(
    private readonly path: MeasuredPath,
    private readonly strayDistance: number,
  ) {}

  get position(): Point {
    return add(this.path.pointAt(this.along), this.offset);
  }

  get offTrack(): number {
    return magnitude(this.offset);
  }

  get isAstray(): boolean {
    return this.offTrack > this.strayDistance;
  }

  /** Goes on from the tracker of a path that this one follows, from so many metres along it. */
  takeOver(last: ProgressTracker, from: number): void {
    [this.progress, this.along] = [last.progress - from, Math.max(0, last.along - from)];
    [this.speed, this.meanPace, this.offset, this.blur] = [last.speed, last.meanPace, last.offset, last.blur];
  }

  update(pose: Point, smoother: Smoother): void {
    const measured = this.path.locate(pose, Math.max(0, this.progress - smoother.leash), RELUCTANCE);
    const [place, before] = [this.path.pointAt(measured), this.path.pointAt(this.along)];
    const [shift, detour] = [distance(place, before), measured - this.along - distance(place, before)];
    this.blur = smoother.leash;
    this.stride = 0;
    this.votes = detour > this.blur / 2 && shift < 2 * this.blur ? this.votes + 1 : 0;
    if (this.votes > 0 && this.votes < VOTES_TO_SKIP) return;
    this.offset = smoother.smoothPoint(this.offset, subtract(pose, place));
    if (this.isAstray) return;
    this.along = smoother.smoothNumber(this.along, measured);
    this.stride = Math.max(0, this.along - this.progress);
    this.progress += this.stride;
    if (smoother.interval <= 0) return;
    // The mean is not thrown by one noisy stride, and the stride is not behind a robot that brakes.
    const pace = this.stride / smoother.interval;
    this.meanPace += (pace - this.meanPace) * Math.min(1, smoother.interval / PACE_MEMORY);
    this.speed = Math.min(pace, this.meanPace);
  }

  /** A turn out and back can be lost in the noise. A robot that stands where `along` is, just past one, has come there. */
  settleAt(along: number, tolerance: number): void {
    const way = along - this.progress;
    if (way <= tolerance || way > 4 * this.blur) return;
    if (distance(this.position, this.path.pointAt(along)) <= tolerance) this.progress = this.along = along;
  }
}

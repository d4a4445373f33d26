import { add, norm, ORIGIN, subtract, type Point } from "../geometry/point.js";
import type { Course } from "./course.js";
import type { Smoother } from "./smoother.js";

/** See `Course.locate`. */
const RELUCTANCE = 0.2;

/** Follows a robot along its course. It smooths along and across the course, and so cuts no corners. */
export class ProgressTracker {
  /** The furthest that the robot has come. */
  progress = 0;
  /** How far the latest pose moved it on. */
  stride = 0;
  speed = 0;
  /** From the course to the robot. */
  offset: Point = ORIGIN;
  private along = 0;

  constructor(
    private readonly course: Course,
    private readonly strayDistance: number,
  ) {}

  get position(): Point {
    return add(this.course.pointAt(this.along), this.offset);
  }

  get offTrack(): number {
    return norm(this.offset.x, this.offset.y);
  }

  update(pose: Point, smoother: Smoother): void {
    const measured = this.course.locate(pose, Math.max(0, this.progress - smoother.leash), RELUCTANCE);
    this.offset = smoother.smoothPoint(this.offset, subtract(pose, this.course.pointAt(measured)));
    if (this.offTrack > this.strayDistance) return;
    this.along = smoother.smoothNumber(this.along, measured);
    this.stride = Math.max(0, this.along - this.progress);
    this.progress += this.stride;
    if (smoother.interval > 0) this.speed = this.stride / smoother.interval;
  }
}

import { direction, distance } from "../geometry/point.js";
import type { Course } from "./course.js";

/** How far, in metres, a robot may swing wide at a corner. */
const CORNER_SWING = 0.005;
/** The shares of the acceleration limit spent on braking and on bends; the rest is kept for corrections. */
const BRAKING_SHARE = 0.8;
const BEND_SHARE = 0.5;

/** The greatest speeds along a course that let a robot take each corner and stop where it must. */
export class SpeedProfile {
  private readonly cornerSpeeds: Float64Array;
  private readonly braking: number;

  constructor(
    private readonly course: Course,
    acceleration: number,
  ) {
    this.braking = BRAKING_SHARE * acceleration;
    this.cornerSpeeds = new Float64Array(course.corners.length).fill(Infinity);
    let before: number | undefined;
    for (let leg = 0; leg <= course.lastLeg; leg++) {
      if (course.legLength(leg) === 0) continue;
      if (before !== undefined) this.cornerSpeeds[leg] = turningSpeed(course, before, leg, acceleration);
      before = leg;
    }
  }

  /** `lag` is how many seconds the robot may keep this speed before it starts to brake. */
  speedAt(leg: number, along: number, stop: number, limit: number, lag: number): number {
    const { course, braking } = this;
    const slowingTo = (speed: number, way: number): number =>
      Math.max(speed, Math.sqrt((braking * lag) ** 2 + speed ** 2 + 2 * braking * Math.max(0, way)) - braking * lag);
    let speed = Math.min(limit, slowingTo(0, Math.min(stop, course.length) - along));
    for (let corner = leg + 1; corner <= course.lastLeg; corner++) {
      const way = course.marks[corner] - along;
      if (slowingTo(0, way) >= speed) break;
      speed = Math.min(speed, slowingTo(this.cornerSpeeds[corner], way));
    }
    return speed;
  }
}

/** Changing velocity by Δv swings a robot Δv² ÷ 2a wide. A run of slight corners is limited as the bend that it is. */
function turningSpeed(course: Course, before: number, after: number, acceleration: number): number {
  const heading = (leg: number) => direction(course.corners[leg], course.corners[leg + 1]);
  const changePerSpeed = distance(heading(before), heading(after));
  const radius = (course.legLength(before) + course.legLength(after)) / 2 / changePerSpeed;
  const cornerLimit = Math.sqrt(2 * acceleration * CORNER_SWING) / changePerSpeed;
  return Math.min(cornerLimit, Math.sqrt(BEND_SHARE * acceleration * radius));
}

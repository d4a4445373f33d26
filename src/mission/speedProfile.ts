import { direction, distance, type Point } from "../geometry/point.js";
import type { MeasuredPath } from "../motion/measuredPath.js";

/** How far, in metres, a robot may swing wide at a corner. */
const CORNER_SWING = 0.005;
/** The shares of the acceleration limit spent on braking and on bends; the rest is kept for corrections. */
const BRAKING_SHARE = 0.8;
const BEND_SHARE = 0.5;
/** Corners are weighed together over this many metres, and up to this many at a time. */
const BEND_LENGTH = 0.6;
const MOST_BEND_CORNERS = 40;
const SHARP_TURN = 0.6;

/** The greatest speeds along a course that let a robot take each corner and stop where it must. */
export class SpeedProfile {
  private readonly cornerSpeeds: Float64Array;
  private readonly braking: number;

  constructor(
    private readonly course: MeasuredPath,
    acceleration: number,
  ) {
    this.braking = BRAKING_SHARE * acceleration;
    this.cornerSpeeds = cornerSpeedsOf(course, acceleration);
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

/**
 * Changing velocity by Δv at once swings a robot Δv² ÷ 2a wide, which bounds the speed at one corner. A run of corners
 * may ask that much, plus what the time between its first and its last allows.
 */
function cornerSpeedsOf(course: MeasuredPath, acceleration: number): Float64Array {
  const speeds = new Float64Array(course.corners.length).fill(Infinity);
  const turns = turnsOf(course);
  const jolt = Math.sqrt(2 * acceleration * CORNER_SWING);
  for (let first = 1; first <= course.lastLeg; first++) {
    let turn = 0;
    for (let last = first; last <= course.lastLeg && turns[first] > 0; last++) {
      const way = course.marks[last] - course.marks[first];
      if (way > BEND_LENGTH || last - first > MOST_BEND_CORNERS) break;
      // A sharp corner slows the robot by itself, and need not slow its neighbours as much.
      if (last > first && Math.max(turns[first], turns[last]) > SHARP_TURN) break;
      turn += turns[last];
      const speed = (jolt + Math.sqrt(jolt ** 2 + 4 * turn * BEND_SHARE * acceleration * way)) / (2 * turn);
      for (let corner = first; corner <= last; corner++) speeds[corner] = Math.min(speeds[corner], speed);
    }
  }
  return speeds;
}

/** At each corner, the change of the unit heading: about the angle in radians, and 2 for a reversal. */
function turnsOf(course: MeasuredPath): Float64Array {
  const turns = new Float64Array(course.corners.length);
  let before: Point | undefined;
  for (let leg = 0; leg <= course.lastLeg; leg++) {
    if (course.legLength(leg) === 0) continue;
    const heading = direction(course.corners[leg], course.corners[leg + 1]);
    turns[leg] = before ? distance(before, heading) : 0;
    before = heading;
  }
  return turns;
}

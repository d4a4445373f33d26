import type { RoutePoint } from "../model/route.js";
import type { Robot } from "../settings/fleet.js";
import type { MeasuredPath } from "../motion/measuredPath.js";

/** A part of a course that is driven at one speed, with the nozzle open or shut all along. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly fills: boolean;
  readonly speed: number;
}

/** A gap is driven a little shorter than it was planned, so one just above the dabbing limit is driven slowly too. */
const GAP_ALLOWANCE = 0.1;

/** `followsFill` says that the robot has just been filling, so that a short way to the first fill run is a gap too. */
export function stretchesOf(
  course: MeasuredPath<RoutePoint>,
  robot: Robot,
  nozzleRadius: number,
  followsFill: boolean,
): Stretch[] {
  const runs: { start: number; end: number; fills: boolean }[] = [];
  for (let leg = 0; leg <= course.lastLeg; leg++) {
    const fills = course.corners[leg].mode === "fill";
    if (!fills && course.legLength(leg) === 0) continue;
    const last = runs.at(-1);
    if (last?.fills === fills) last.end = course.marks[leg + 1];
    else runs.push({ start: course.marks[leg], end: course.marks[leg + 1], fills });
  }
  return runs.map((run, index) => {
    const isGap = (index > 0 || followsFill) && index < runs.length - 1;
    const slow = run.fills || (isGap && run.end - run.start < 3 * nozzleRadius + GAP_ALLOWANCE);
    const gapSpeed = Math.min(robot.fillSpeed, robot.exploreSpeed);
    return { ...run, speed: run.fills ? robot.fillSpeed : slow ? gapSpeed : robot.exploreSpeed };
  });
}

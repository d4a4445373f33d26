import { ORIGIN, type Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Waypoint } from "../../model/route.js";
import type { StrokePoint } from "../../model/strokeOrders.js";
import { blindDistance, brakingDistance, stoppingDistance } from "../../motion/braking.js";
import { sealingWindow, workingReach } from "../../motion/nozzle.js";
import type { Settings } from "../../settings/schema.js";
import type { Assignment } from "./assignment.js";
import type { FleetRobot } from "./fleetRobot.js";
import type { RightOfWay } from "./rightOfWay.js";

/** In metres: a nozzle may begin this much sooner than its window opens. */
const EARLY = 0.015;

/** The beginning of a robot's path, which it drives while a plan for the rest is made. */
export interface Commitment {
  readonly lead: readonly Waypoint[];
  /** What it seals on the way. */
  readonly strokes: readonly Polyline[];
  /** What it would have driven after. */
  readonly remainder: readonly Waypoint[];
}

interface Terms {
  /** How long the plan is likely to take. */
  readonly seconds: number;
  readonly now: number;
  readonly rightOfWay: RightOfWay;
  readonly settings: Settings;
}

/** A robot that is halted nearer than it can be sure to stop must first come to rest. So must one that has no path. */
export function canCommit(robot: FleetRobot, now: number, settings: Settings): boolean {
  const { assignment, feed } = robot;
  if (!assignment) return feed.isFresh(now) && feed.isStanding && robot.isOnDeck;
  if (assignment.tracker.isAstray) return false;
  return robot.isAtRest(now) || assignment.halt >= leastEnd(robot, assignment, now, settings);
}

/**
 * Fences a robot where it will be when the plan comes, or as near to that as its way can be cleared. Cleared ways keep
 * apart, so a plan may go on from their ends whatever the delays.
 */
export function commit(robot: FleetRobot, { seconds, now, rightOfWay, settings }: Terms): Commitment {
  const { assignment, feed, state } = robot;
  if (!assignment)
    return {
      lead: [{ ...ORIGIN, ...feed.position, t: 0, mode: "transit", ...robot.headed }],
      strokes: [],
      remainder: [],
    };
  const least = leastEnd(robot, assignment, now, settings);
  const stays = assignment.isDone || robot.staysToRefill || state.cause !== undefined;
  const end =
    state.goal === "home" ? assignment.strokes.endOfStrokeAt(least) : wantedEnd(assignment, seconds, settings);
  const wanted = stays ? 0 : Math.min(end, assignment.halt);
  assignment.fence = Infinity;
  rightOfWay.clearWay(assignment, wanted);
  assignment.fenceAt(Math.max(least, Math.min(wanted, assignment.clearTo)));
  return commitmentOf(assignment, settings);
}

/** A robot that is at a stop has it committed, even if it stands a little short. */
export const committedStops = ({ stops, fence, isAtStop }: Assignment): number[] =>
  stops.filter((stop, at) => stop <= fence || (at === 0 && isAtStop)).map((stop) => Math.min(stop, fence));

/** How far along its path a robot may come before its nozzle can begin on a point. */
export const opensAt = ({ path }: Assignment, point: StrokePoint, settings: Settings): number =>
  sealingWindow(path, point, point.along, workingReach(settings), settings).opens - EARLY;

/** Where a robot must be committed to, if it is not to slow in the next so many seconds. */
function wantedEnd(assignment: Assignment, seconds: number, settings: Settings): number {
  const { path, progress, speedCap, strokes, tracker } = assignment;
  const slowing = Math.max(0, brakingDistance(tracker.speed, settings) - brakingDistance(speedCap, settings));
  const comesTo = Math.min(path.distanceAt(path.timeAt(progress) + seconds), progress + speedCap * seconds + slowing);
  const fastest = Math.max(assignment.runAt(comesTo)?.speed ?? 0, assignment.runAt(progress)?.speed ?? 0);
  const speed = Math.min(fastest, speedCap);
  const stopping = stoppingDistance(strokes.isReported ? Math.max(speed, tracker.speed) : fastest, settings);
  return comesTo + brakingDistance(speed, settings) + stopping;
}

/** The least that a robot can be committed to: where it may roll to if its link is lost now. */
function leastEnd(
  robot: FleetRobot,
  { progress, clearTo, speed, tracker }: Assignment,
  now: number,
  settings: Settings,
) {
  const way = robot.isAtRest(now) ? 0 : blindDistance(Math.max(speed, tracker.speed), settings);
  return Math.max(progress, Math.min(clearTo, progress + way));
}

/** For an assignment that is fenced. It keeps the strokes that its nozzle could begin short of the fence. */
function commitmentOf(assignment: Assignment, settings: Settings): Commitment {
  const { path, progress, fence, strokes } = assignment;
  const run = assignment.runAt(fence);
  const isBeyond = (point: StrokePoint) =>
    point.along > fence && (!run?.fills || point.along > run.end || opensAt(assignment, point, settings) > fence);
  const { points } = strokes.order;
  const end = points.findIndex(
    (point, at) => at >= Math.floor(strokes.done) && (at >= strokes.usable || isBeyond(point)),
  );
  strokes.committed = end < 0 ? points.length : end;
  const lines: Point[][] = [];
  points.slice(strokes.firstNeeded, strokes.committed).forEach(({ x, y, begins }, at) => {
    if (begins || at === 0) lines.push([]);
    lines[lines.length - 1].push({ x, y });
  });
  return { lead: path.between(progress, fence), strokes: lines, remainder: path.between(fence, path.length) };
}

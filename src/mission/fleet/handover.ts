import { distance, type Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import { pathIdOf } from "../../model/orders.js";
import type { Track, Waypoint } from "../../model/route.js";
import { nextOrderId, type StrokePoint } from "../../model/strokeOrders.js";
import { blindDistance, brakingDistance, stoppingDistance } from "../../motion/braking.js";
import { MeasuredPath } from "../../motion/measuredPath.js";
import { windowAt, workingReach } from "../../motion/nozzle.js";
import type { Settings } from "../../settings/schema.js";
import { Assignment } from "./assignment.js";
import { stopsOf, strokeOrderOf, StrokeTracker } from "./strokeTracker.js";

/** In metres: a nozzle may begin this much sooner than its window opens. */
const EARLY = 0.015;
/** See `MeasuredPath.locate`. */
const RELUCTANCE = 0.05;

/** The beginning of a robot's path, which it drives while a plan for the rest is made. */
export interface Commitment {
  readonly lead: readonly Waypoint[];
  /** What it seals on the way. */
  readonly strokes: readonly Polyline[];
  /** What it would have driven after. */
  readonly rest: readonly Waypoint[];
}

/** How far along its path a robot may come before its nozzle can begin on a point. */
export const opensAt = ({ path }: Assignment, point: StrokePoint, settings: Settings): number =>
  windowAt(path, point, point.along, workingReach(settings)).opens - EARLY;

/** Where a robot must be committed to, if it is not to slow in the next so many seconds. */
export function wantedEnd(assignment: Assignment, seconds: number, settings: Settings): number {
  const { path, progress, speedCap, strokes, tracker } = assignment;
  const slowing = Math.max(0, brakingDistance(tracker.speed, settings) - brakingDistance(speedCap, settings));
  const comesTo = Math.min(path.distanceAt(path.timeAt(progress) + seconds), progress + speedCap * seconds + slowing);
  const fastest = Math.max(assignment.runAt(comesTo)?.speed ?? 0, assignment.runAt(progress)?.speed ?? 0);
  const speed = Math.min(fastest, speedCap);
  const stopping = stoppingDistance(strokes.isReported ? Math.max(speed, tracker.speed) : fastest, settings);
  return comesTo + brakingDistance(speed, settings) + stopping;
}

/** The least that a robot can be committed to: where it may roll to if its link is lost now. */
export const leastEnd = ({ progress, clearTo, speed, tracker }: Assignment, settings: Settings): number =>
  Math.max(progress, Math.min(clearTo, progress + blindDistance(Math.max(speed, tracker.speed), settings)));

/** For an assignment that is fenced. It keeps the strokes that its nozzle could begin short of the fence. */
export function commitmentOf(assignment: Assignment, settings: Settings): Commitment {
  const { path, progress, fence, strokes } = assignment;
  const run = assignment.runAt(fence);
  const isBeyond = (point: StrokePoint) =>
    point.along > fence && (!run?.fills || point.along > run.end || opensAt(assignment, point, settings) > fence);
  const { points } = strokes.order;
  const end = points.findIndex((point, at) => at >= Math.floor(strokes.done) && (at >= strokes.usable || isBeyond(point)));
  strokes.committed = end < 0 ? points.length : end;
  const lines: Point[][] = [];
  points.slice(strokes.firstNeeded, strokes.committed).forEach(({ x, y, begins }, at) => {
    if (begins || at === 0) lines.push([]);
    lines[lines.length - 1].push({ x, y });
  });
  return { lead: path.between(progress, fence), strokes: lines, rest: path.between(fence, path.length) };
}

/** A fenced assignment's way from where its robot now is, and then a track that was planned to follow it. */
export function joined(last: Assignment, track: Track, leadSeconds: number, settings: Settings): Assignment {
  const { path, fence, resumesAt: from, strokes } = last;
  const lead = path.between(from, fence);
  const late = leadSeconds - lead[lead.length - 1].t;
  const waypoints = [
    ...lead.slice(0, -1).map((waypoint) => ({ ...waypoint, t: Math.max(0, waypoint.t + late) })),
    ...track.waypoints.map((waypoint) => ({ ...waypoint, t: Math.max(waypoint.t, leadSeconds) })),
  ];
  const length = fence - from;
  const first = Math.min(strokes.firstNeeded, strokes.committed);
  const kept = strokes.order.points.slice(first, strokes.committed).map((point, at) => ({
    ...point,
    along: Math.max(0, Math.min(point.along - from, length)),
    begins: point.begins || at === 0,
  }));
  const added = strokeOrderOf(track, 0).points.map((point) => ({ ...point, along: point.along + length }));
  // A stroke that the fence has cut in two is one again, unless its valve has been shut.
  const [end, start] = [kept.at(-1), added.at(0)];
  const goesOn = end && start && strokes.done < strokes.committed - 1 && track.waypoints[0].mode === "fill";
  if (goesOn && distance(end, start) < settings.beadWidth && start.along - end.along < settings.nozzleRadius) {
    start.begins = false;
  }
  const order = { id: nextOrderId(strokes.order.id), pathId: pathIdOf(waypoints), points: [...kept, ...added] };
  const tracker = new StrokeTracker(order);
  tracker.done = Math.min(strokes.done - first, kept.length);
  tracker.isReported = strokes.isReported;
  const next = new Assignment(last.robot, waypoints, settings, last.sinceFillAt(from), tracker);
  next.takeOver(last, from);
  next.stops = [...committedStops(last).map((stop) => stop - from), ...stopsOf(track).map((stop) => stop + length)];
  return next;
}

/** A robot that is at a stop has it committed, even if it stands a little short. */
export const committedStops = ({ stops, fence, isAtStop }: Assignment): number[] =>
  stops.filter((stop, at) => stop <= fence || (at === 0 && isAtStop)).map((stop) => Math.min(stop, fence));

/** What is left, from a place, of the paths that a robot there may still be following. */
export function pathsLeftFrom(place: Point, { path, formerPaths, progress }: Assignment, settings: Settings) {
  return [path, ...formerPaths].flatMap((former) => {
    const along = former.locate(place, Math.max(0, progress - settings.strayDistance), RELUCTANCE);
    const isOnIt = distance(former.pointAt(along), place) <= settings.strayDistance;
    return isOnIt ? new MeasuredPath(former.piece(along, former.length)) : [];
  });
}

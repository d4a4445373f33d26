import { distance, type Point } from "../../geometry/point.js";
import { distanceToPolyline } from "../../geometry/polyline.js";
import { pathIdOf } from "../../model/orders.js";
import type { Track } from "../../model/route.js";
import { nextOrderId } from "../../model/strokeOrders.js";
import { MeasuredPath } from "../../motion/measuredPath.js";
import type { Settings } from "../../settings/schema.js";
import { Assignment } from "./assignment.js";
import { committedStops } from "./commitment.js";
import { stopsOf, strokeOrderOf, StrokeTracker } from "./strokeTracker.js";

/** See `MeasuredPath.locate`. */
const RELUCTANCE = 0.05;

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
  const goesOn = end && start && strokes.done < strokes.committed - 1;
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

/** What is left, from a place, of the paths that a robot there may still be following. */
export function pathsLeftFrom(place: Point, { path, formerPaths, progress }: Assignment, settings: Settings) {
  return [path, ...formerPaths].flatMap((former) => {
    const along = former.locate(place, Math.max(0, progress - settings.strayDistance), RELUCTANCE);
    const isOnIt = distance(former.pointAt(along), place) <= settings.strayDistance;
    return isOnIt ? new MeasuredPath(former.piece(along, former.length)) : [];
  });
}

/** By how many metres a robot is nearer to a former path than to its own. */
export const nearerBy = ({ tracker: { position, offTrack, progress } }: Assignment, former: MeasuredPath): number =>
  offTrack - distanceToPolyline(position, former.piece(progress - 1, progress + 1));

import { direction, distance, dot, type Point } from "../../geometry/point.js";
import { distanceToPolyline } from "../../geometry/polyline.js";
import type { StrokePoint } from "../../model/strokeOrders.js";
import { workingReach } from "../../motion/nozzle.js";
import type { Settings } from "../../settings/schema.js";
import type { SeenCracks } from "../record/seenCracks.js";
import type { Assignment } from "./assignment.js";

/** In metres: a stroke that is nearer to its crack is left alone, and one further off may be another crack's. */
const [LEAST_MOVE, GREATEST_MOVE] = [0.012, 0.12];
/** A move is across a stroke if its cosine against that is under this. */
const SIDEWAYS = 0.6;
/** The nozzle may have come this many points further than it has told. */
const UNHEARD_POINTS = 2;

/**
 * The points of a robot's strokes, with those ahead of it moved onto the cracks that have been seen beside them, as far
 * as its path has them in reach. Undefined if none needs to move.
 */
export function correctedStrokes(
  { strokes, path, progress }: Assignment,
  seen: SeenCracks,
  mayBeWork: (place: Point) => boolean,
  settings: Settings,
) {
  const { points } = strokes.order;
  const [reach, greatest] = [workingReach(settings), Math.min(GREATEST_MOVE, settings.matchDistance)];
  const first = strokes.done === 0 ? 0 : Math.floor(strokes.done) + UNHEARD_POINTS;
  let corrected: StrokePoint[] | undefined;
  for (let at = first; at < points.length && points[at].along < progress + settings.sensorRadius + reach; at++) {
    const point = points[at];
    if (seen.nearest(point, LEAST_MOVE)) continue;
    const heading = direction(
      point.begins ? point : points[at - 1],
      points[at + 1]?.begins === false ? points[at + 1] : point,
    );
    const foot = seen.footOf(point, heading, greatest);
    // A crack that only leaves the view there says nothing of the stroke beyond.
    if (!foot || Math.abs(dot(direction(point, foot), heading)) > SIDEWAYS || !mayBeWork(foot)) continue;
    const near = path.piece(Math.max(progress, point.along - reach / 4), point.along + reach / 4);
    if (distanceToPolyline(foot, near) > Math.max(reach, distance(point, path.pointAt(point.along)))) continue;
    (corrected ??= [...points])[at] = { ...point, x: foot.x, y: foot.y };
  }
  return corrected;
}

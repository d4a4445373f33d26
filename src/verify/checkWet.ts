import { lerp, type Point } from "../geometry/point.js";
import { crossingShare, distanceBetweenSegments } from "../geometry/segment.js";
import { SegmentIndex } from "../geometry/segmentIndex.js";
import type { Stroke, TimedPoint, Track } from "../model/route.js";
import type { Settings } from "../settings/schema.js";
import type { TrackLeg } from "./legs.js";

/**
 * Where a centre crosses a stroke that has not cured, while its robot is not sealing within 2a of path from there.
 * `earlier` strokes were laid before the tracks begin, and `sinceSealing` is how far each robot had driven since its own.
 */
export function wetStrokeCrossings(
  tracks: readonly Track[],
  legsByRobot: readonly (readonly TrackLeg[])[],
  { cureTime, nozzleRadius }: Settings,
  earlier: readonly Stroke[],
  sinceSealing: readonly number[],
): Point[] {
  if (cureTime === 0) return [];
  const pieces = tracks
    .flatMap(({ strokes = [] }) => strokes)
    .concat(earlier)
    .flatMap((stroke) => stroke.slice(1).map((to, at): [TimedPoint, TimedPoint] => [stroke[at], to]));
  const index = new SegmentIndex(pieces);
  return legsByRobot.flatMap((legs, robot) => {
    const marks = [0];
    for (const { length } of legs) marks.push(marks[marks.length - 1] + length);
    let leg = 0;
    const alongAt = ({ t }: TimedPoint) => {
      while (leg < legs.length - 1 && legs[leg].to.t < t) leg++;
      const { from, to, length } = legs[leg];
      return marks[leg] + length * Math.max(0, Math.min(1, (t - from.t) / (to.t - from.t || 1)));
    };
    const spans = (tracks[robot].strokes ?? []).map((stroke) => [stroke[0], stroke[stroke.length - 1]].map(alongAt));
    spans.push([-Infinity, -sinceSealing[robot]]);
    const sealsNear = (along: number) =>
      spans.some(([begins, ends]) => along >= begins - 2 * nozzleRadius && along <= ends + 2 * nozzleRadius);

    return legs.flatMap(({ from, to, length }, at) =>
      (length > 0 ? index.near([from, to]) : []).flatMap((found) => {
        const piece = pieces[found];
        if (distanceBetweenSegments(from, to, ...piece) > 0) return [];
        const share = crossingShare(from, to, ...piece) || 0;
        const age = from.t + share * (to.t - from.t) - piece[1].t;
        return age > 0 && age < cureTime && !sealsNear(marks[at] + share * length) ? lerp(from, to, share) : [];
      }),
    );
  });
}

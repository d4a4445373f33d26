import { distance, type Point } from "../../geometry/point.js";
import { distanceBetweenSegments, nearestShare } from "../../geometry/segment.js";
import { SegmentIndex } from "../../geometry/segmentIndex.js";
import type { TimedPoint, Track } from "../../model/route.js";
import { lastAtMost } from "../../motion/measuredPath.js";
import { NEAR_OWN_SEALING, STEPPING_OFF } from "../../motion/nozzle.js";
import { TimedPath } from "../../motion/timedPath.js";
import type { Scene } from "../schedule/attempt.js";
import type { Step } from "../schedule/steps.js";
import { wetGap } from "./dryWays.js";

/** A leg that would pass over a piece of stroke before that has cured. */
export interface WetPass {
  readonly robot: number;
  readonly leg: number;
  readonly t: number;
  readonly place: Point;
  readonly curedAt: number;
  /** Whether the stroke is one of this plan's, and so can still be left for later. */
  readonly isPlanned: boolean;
}

/** `legs` has each robot's legs, each as the timed pieces that it is driven in. */
export function wetPasses(tracks: readonly Track[], legs: readonly (readonly Step[])[][], scene: Scene): WetPass[] {
  const { settings, supplies, wet } = scene;
  const piecesOf = (strokes: readonly (readonly TimedPoint[])[]) =>
    strokes.flatMap((stroke) => stroke.map((to, at): [TimedPoint, TimedPoint] => [stroke[Math.max(0, at - 1)], to]));
  const planned = piecesOf(tracks.flatMap(({ strokes = [] }) => strokes));
  const pieces = [...planned, ...piecesOf(wet)];
  const index = new SegmentIndex(pieces);
  const [gap, excused] = [wetGap(settings), NEAR_OWN_SEALING.planned * settings.nozzleRadius];

  return tracks.flatMap(({ waypoints, strokes = [] }, robot) => {
    if (legs[robot].length === 0) return [];
    const path = new TimedPath(waypoints);
    const before = -(supplies[robot].sinceSealing ?? Infinity);
    const sealsAt = Float64Array.from([before, ...strokes.flat().map(({ t }) => path.distanceAt(t)), Infinity]);
    const sealsNear = (along: number) => {
      const last = lastAtMost(sealsAt, along, sealsAt.length - 2);
      return Math.min(along - sealsAt[last], sealsAt[last + 1] - along) <= excused;
    };
    const passes: WetPass[] = [];
    let mark = 0;
    legs[robot].forEach((steps, leg) => {
      for (const { from, to, enter, duration } of steps) {
        const length = distance(from, to);
        for (const found of length > 0 ? index.near([from, to], gap) : []) {
          const [piece, share] = [pieces[found], nearestShare(pieces[found][1], from, to)];
          const [along, t, laidAt] = [mark + share * length, enter + share * duration, piece[1].t];
          const isWet = laidAt < t && enter < laidAt + settings.cureTime;
          if (!isWet || distanceBetweenSegments(from, to, ...piece) > (along < STEPPING_OFF ? 0 : gap)) continue;
          if (sealsNear(along)) continue;
          const curedAt = laidAt + settings.cureTime;
          passes.push({ robot, leg, t, place: piece[1], curedAt, isPlanned: found < planned.length });
        }
        mark += length;
      }
    });
    return passes;
  });
}

import { distanceBetweenSegments, nearestShare } from "../../geometry/segment.js";
import { SegmentIndex } from "../../geometry/segmentIndex.js";
import type { Stroke } from "../../model/route.js";
import { lastAtMost } from "../../motion/measuredPath.js";
import { haltingGap, NEAR_OWN_SEALING, STEPPING_OFF } from "../../motion/nozzle.js";
import { lengthOf, type Edge, type Leg, type Schedule } from "../leg.js";
import type { Scene } from "../scene.js";
import { entryTimes } from "./time.js";

/** In seconds. */
const CURE_SPARE = 0.05;

/**
 * Keeps the order between strokes and the legs that cross them, whatever the times: a leg that comes first stays
 * first, and one that comes later waits for the cure. So it does for beads that were laid before the plan.
 */
export function withCureEdges(schedule: Schedule, scene: Scene): Schedule {
  const { settings, supplies, wet } = scene;
  if (settings.cureTime === 0) return schedule;
  const enters = entryTimes(schedule, scene);
  const movesOf = (strokes: readonly Stroke[], leg?: Leg) =>
    strokes.flatMap((stroke) => stroke.map((to, at) => ({ from: stroke[Math.max(0, at - 1)], to, leg })));
  const moves = [...schedule.legs.flat().flatMap((leg) => movesOf(leg.strokes, leg)), ...movesOf(wet)];
  const index = new SegmentIndex(moves.map(({ from, to }) => [from, to]));
  const [gap, excused] = [haltingGap(settings), NEAR_OWN_SEALING.waited * settings.nozzleRadius];

  const edges = schedule.legs.flatMap((legs, robot) => {
    let end = 0;
    const starts = legs.map((leg) => (end += lengthOf(leg)) - lengthOf(leg));
    const sealing = legs.flatMap((leg, at) =>
      leg.strokes.flat().map(({ t }) => starts[at] + (t / leg.seconds || 0) * lengthOf(leg)),
    );
    const sealsAt = Float64Array.from([-(supplies[robot].sinceSealing ?? Infinity), ...sealing, Infinity]);
    const sealsNear = (along: number) => {
      const last = lastAtMost(sealsAt, along, sealsAt.length - 2);
      return Math.min(along - sealsAt[last], sealsAt[last + 1] - along) <= excused;
    };
    return legs.flatMap((leg, at) => {
      const { from, to } = leg;
      return (lengthOf(leg) > 0 ? index.near([from, to], gap) : []).flatMap((found): Edge | [] => {
        const move = moves[found];
        const along = starts[at] + nearestShare(move.to, from, to) * lengthOf(leg);
        if (distanceBetweenSegments(from, to, move.from, move.to) > (along < STEPPING_OFF ? 0 : gap)) return [];
        if (sealsNear(along) || move.leg === leg) return [];
        const isFirst = move.leg && (enters.get(leg) ?? 0) < (enters.get(move.leg) ?? 0);
        if (isFirst && move.leg) return { leg: move.leg, after: leg, seconds: leg.seconds };
        return { leg, after: move.leg, seconds: move.to.t + settings.cureTime + CURE_SPARE };
      });
    });
  });
  return { legs: schedule.legs, edges: schedule.edges.concat(edges) };
}

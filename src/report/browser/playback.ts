import { add, lerp, subtract, type Point } from "../../geometry/point.js";
import type { Stroke, TimedPoint } from "../../model/route.js";
import { headingBetween, type Headed } from "../../model/wheels.js";

/** How many of the items, which are in order of time, have come by time `t`. */
export function countBy(items: readonly { readonly t: number }[], t: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].t <= t) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where a robot is at time `t`; it stands at its first waypoint before the start and at its last after the end. */
export function waypointAt<Corner extends TimedPoint & Headed>(waypoints: readonly Corner[], t: number): Corner {
  const leg = Math.max(0, countBy(waypoints, t) - 1);
  const [from, to] = [waypoints[leg], waypoints.at(leg + 1)];
  if (!to || t < from.t) return from;
  const share = (t - from.t) / (to.t - from.t);
  return { ...from, ...lerp(from, to, share), ...headingBetween(from, to, share), t };
}

/** The part of a track that is driven between two times. */
export function trackBetween<Corner extends TimedPoint>(
  waypoints: readonly Corner[],
  from: number,
  to: number,
): Corner[] {
  if (waypoints.length === 0) return [];
  const passed = waypoints.slice(countBy(waypoints, from), countBy(waypoints, to));
  return [waypointAt(waypoints, from), ...passed, waypointAt(waypoints, to)];
}

/** Where a nozzle is at time `t`. Between strokes it is taken to move evenly against the body. */
export function nozzleAt(
  waypoints: readonly TimedPoint[],
  strokes: readonly Stroke[],
  t: number,
): Point & { isOpen: boolean } {
  const begun = strokes.findLastIndex(([first]) => first.t <= t);
  const [before, after] = [begun < 0 ? undefined : strokes[begun].at(-1), strokes.at(begun + 1)?.[0]];
  if (before && t <= before.t) return { ...waypointAt(strokes[begun], t), isOpen: true };
  const arms = [before, after].flatMap((end) =>
    end ? { ...subtract(end, waypointAt(waypoints, end.t)), t: end.t } : [],
  );
  return { ...add(waypointAt(waypoints, t), waypointAt(arms, t)), isOpen: false };
}

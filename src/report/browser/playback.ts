import { lerp } from "../../geometry/point.js";
import type { Waypoint } from "../../model/route.js";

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
export function waypointAt(waypoints: readonly Waypoint[], t: number): Waypoint {
  const leg = Math.max(0, countBy(waypoints, t) - 1);
  const [from, to] = [waypoints[leg], waypoints.at(leg + 1)];
  if (!to || t < from.t) return from;
  return { ...lerp(from, to, (t - from.t) / (to.t - from.t)), t, mode: from.mode };
}

/** The part of a track that is driven between two times. */
export function trackBetween(waypoints: readonly Waypoint[], from: number, to: number): Waypoint[] {
  if (waypoints.length === 0) return [];
  const passed = waypoints.slice(countBy(waypoints, from), countBy(waypoints, to));
  return [waypointAt(waypoints, from), ...passed, waypointAt(waypoints, to)];
}

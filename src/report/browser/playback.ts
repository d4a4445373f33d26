import { clamp, lerp } from "../../geometry/point.js";
import type { Waypoint } from "../../model/route.js";

/** The index of the last waypoint reached by time `t`, or of the first before that. */
function legAt(waypoints: readonly Waypoint[], t: number): number {
  let [low, high] = [0, waypoints.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (waypoints[middle].t <= t) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Where a robot is at time `t`; it stands at its first waypoint before the start and at its last after the end. */
export function waypointAt(waypoints: readonly Waypoint[], t: number): Waypoint {
  const leg = legAt(waypoints, t);
  const [from, to] = [waypoints[leg], waypoints.at(leg + 1)];
  if (!to || t < from.t) return from;
  return { ...lerp(from, to, clamp((t - from.t) / (to.t - from.t), 0, 1)), t, mode: from.mode };
}

/** The part of a track that is driven between two times. */
export function trackBetween(waypoints: readonly Waypoint[], from: number, to: number): Waypoint[] {
  if (waypoints.length === 0) return [];
  const passed = waypoints.slice(legAt(waypoints, from) + 1, legAt(waypoints, to) + 1);
  return [waypointAt(waypoints, from), ...passed, waypointAt(waypoints, to)];
}

import type { Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Ways } from "../ways/ways.js";

/** A robot in its berth, and where it is bound. One with no target stays. */
export interface Departure {
  readonly berth: Point;
  readonly target?: Point;
}

/**
 * A path for each departure, and an order in which those that move can leave: each path keeps clear of the robots
 * that leave later or stay. In the opposite order, the berths can be filled again. A robot with no such path gets the
 * direct one, and those in its way must step aside. Undefined when a target cannot be reached at all.
 */
export function leavingPaths(departures: readonly Departure[], ways: Ways) {
  const paths: Polyline[] = [];
  for (const { berth, target } of departures) {
    const path = ways.direct(berth, target ?? berth);
    if (!path) return undefined;
    paths.push(path);
  }
  const robots = departures.map((_, robot) => robot);
  const berthOf = (robot: number) => departures[robot].berth;
  const blockers = paths.map((path, robot) =>
    robots.filter((other) => other !== robot && ways.isBlocked(path, berthOf(other))),
  );
  const parked = new Set(robots);

  const leaveByDetour = (robot: number): boolean => {
    const standing = [...parked].filter((other) => other !== robot).map(berthOf);
    const detour = ways.around(berthOf(robot), paths[robot][paths[robot].length - 1], standing);
    if (detour) paths[robot] = detour;
    return detour !== undefined;
  };
  const blockedBy = (robot: number) => blockers[robot].filter((other) => parked.has(other)).length;

  const waiting = robots.filter((robot) => paths[robot].length > 1);
  const order: number[] = [];
  while (waiting.length > 0) {
    waiting.sort((a, b) => blockedBy(a) - blockedBy(b));
    const free = waiting.filter((robot) => blockedBy(robot) === 0).length;
    const leaving =
      free > 0 ? waiting.splice(0, free) : waiting.splice(Math.max(0, waiting.findIndex(leaveByDetour)), 1);
    for (const robot of leaving) parked.delete(robot);
    order.push(...leaving);
  }
  return { paths, order };
}

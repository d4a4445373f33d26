import { clamp, distance, lerp, type Point } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import type { Route } from "../../model/route.js";
import type { Ways } from "../ways/ways.js";

/** Left out on each side of a cut, in metres, so that the two halves do not touch. */
const HALF_GAP = 0.0001;
const SHORTEST_HALVED = 0.1;

/**
 * Gives each idle robot half of the longest route on its deck. Where robots cannot pass each other, as on a footbridge,
 * an idle one blocks the way for good, while one with work moves along with the rest.
 */
export function shareWithIdle(routes: readonly Route[], starts: readonly Point[], ways: Ways): Route[] {
  const shared = [...routes];
  starts.forEach((start, idle) => {
    if (routes[idle].length > 0) return;
    const donor = shared
      .map((route, robot) => ({ route, robot, length: polylineLength(route) }))
      .sort((a, b) => b.length - a.length)
      .find(({ route, length }) => length > SHORTEST_HALVED && ways.direct(start, route[0]));
    if (donor) [shared[donor.robot], shared[idle]] = halves(donor.route, donor.length);
  });
  return shared;
}

function halves(route: Route, length: number): [Route, Route] {
  let leg = 0;
  let left = length / 2;
  for (; distance(route[leg], route[leg + 1]) < left; leg++) left -= distance(route[leg], route[leg + 1]);
  const [from, to] = [route[leg], route[leg + 1]];
  const along = (metres: number) => lerp(from, to, clamp(metres / distance(from, to), 0, 1));
  return [
    [...route.slice(0, leg + 1), { ...along(left - HALF_GAP), mode: "explore" }],
    [{ ...along(left + HALF_GAP), mode: from.mode }, ...route.slice(leg + 1)],
  ];
}

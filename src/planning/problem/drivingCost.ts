import { distance } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import type { Route } from "../../model/route.js";
import { drivingTime } from "../../motion/drivingTime.js";
import type { Settings } from "../../settings/schema.js";
import type { PlacedRobot } from "./problem.js";

/** Length + α × the last robot's time, before any wait, with any share of the straight ways out and home. */
export function drivingCost(
  routes: readonly Route[],
  robots: readonly PlacedRobot[],
  settings: Settings,
  transitShare = 0,
): number {
  const transits = routes.map((route, index) => transitShare * straightTransit(route, robots[index]));
  const length = routes.reduce((sum, route, index) => sum + polylineLength(route) + transits[index], 0);
  const times = routes.map(
    (route, index) => drivingTime(route, robots[index], settings) + transits[index] / robots[index].exploreSpeed,
  );
  return length + settings.alpha * Math.max(0, ...times);
}

function straightTransit(route: Route, { start, home }: PlacedRobot): number {
  if (!start) return 0;
  const [first, last] = [route.at(0) ?? start, route.at(-1) ?? start];
  return distance(start, first) + distance(last, home ?? last);
}

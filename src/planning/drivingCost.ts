import { polylineLength } from "../geometry/polyline.js";
import type { Route } from "../model/route.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { drivingTime } from "../motion/drivingTime.js";

/** Length + α × the last robot's time, before any wait or transit leg. */
export function drivingCost(routes: readonly Route[], robots: readonly Robot[], settings: Settings): number {
  const length = routes.reduce((sum, route) => sum + polylineLength(route), 0);
  const times = routes.map((route, index) => drivingTime(route, robots[index], settings));
  return length + settings.alpha * Math.max(0, ...times);
}

import type { Route } from "../../model/route.js";
import { wetCrossings } from "../../verify/crossings.js";
import { legsOf } from "../../verify/legs.js";

/** Crossing a filled crack is worth avoiding at up to this many seconds. */
export const WET_CROSSING_SECONDS = 3;

export const reverseRoute = (route: Route): Route =>
  route.map(({ x, y }, index) => ({ x, y, mode: index > 0 ? route[index - 1].mode : "explore" })).reverse();

/** How often a route crosses what it has filled itself. */
export function ownWetCrossings(route: Route): number {
  const waypoints = route.map((point, t) => ({ ...point, t }));
  return wetCrossings(legsOf({ name: "", waypoints }, 0)).length;
}

/** The direction that crosses less of its own filling; as given, where they are alike. */
export function drierDirection(route: Route): Route {
  const crossings = ownWetCrossings(route);
  return crossings > 0 && ownWetCrossings(reverseRoute(route)) < crossings ? reverseRoute(route) : route;
}

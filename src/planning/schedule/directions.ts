import type { Point } from "../../geometry/point.js";
import { reverseRoute, type Route } from "../../model/route.js";
import { wetCrossings } from "../../verify/crossings.js";
import { legsOf } from "../../verify/legs.js";

/** Crossing a filled crack is worth avoiding at up to this many seconds. */
export const WET_CROSSING_SECONDS = 3;

/** How often a route crosses what it has filled itself, with its straight way home. */
export function ownWetCrossings(route: Route, home?: Point): number {
  const waypoints = route.concat(home ? { ...home, mode: "transit" } : []).map((point, t) => ({ ...point, t }));
  return wetCrossings(legsOf({ name: "", waypoints }, 0)).length;
}

/** The direction that crosses less of its own filling; as given, where they are alike. */
export function drierDirection(route: Route): Route {
  const crossings = ownWetCrossings(route);
  return crossings > 0 && ownWetCrossings(reverseRoute(route)) < crossings ? reverseRoute(route) : route;
}

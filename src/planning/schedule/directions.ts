import type { Route, RoutePoint } from "../../model/route.js";
import { wetCrossings } from "../../verify/crossings.js";
import { legsOf } from "../../verify/legs.js";

/** Crossing a filled crack is worth avoiding at up to this many seconds. */
export const WET_CROSSING_SECONDS = 3;

const reversals = new WeakMap<Route, Route>();

/** Reversing twice gives the very same route back, so what is known of each direction can be kept. */
export function reverseRoute(route: Route): Route {
  const reversed =
    reversals.get(route) ??
    route.map(({ x, y }, at): RoutePoint => ({ ...(at > 0 ? route[at - 1] : { mode: "explore" }), x, y })).reverse();
  reversals.set(route, reversed).set(reversed, route);
  return reversed;
}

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

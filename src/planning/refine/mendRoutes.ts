import { ARC_TOLERANCE } from "../../geometry/clipping.js";
import type { FreeSpace } from "../../geometry/freeSpace.js";
import { distance } from "../../geometry/point.js";
import { segmentsOf } from "../../geometry/polyline.js";
import { Random } from "../../geometry/random.js";
import type { Route, RoutePoint } from "../../model/route.js";
import { NOZZLE_MARGIN, SENSOR_MARGIN } from "../graph/margins.js";
import { wayBetween } from "../graph/travel.js";
import type { Problem } from "../problem/problem.js";
import { completeRoutes } from "../routes/completeRoutes.js";
import { SAME_PLACE } from "../routes/routeBuilder.js";
import { shaken } from "../routes/untangle.js";
import { uncross } from "./uncross.js";

export const staysInside = (routes: readonly Route[], space: FreeSpace): boolean =>
  routes.flatMap(segmentsOf).every((leg) => space.isClear(...leg));

/** Makes any routes sound: inside the space, complete, and with no explore leg that meets another robot's. */
export function mendRoutes(problem: Problem, routes: readonly Route[]): readonly Route[] {
  const { space, settings } = problem;
  const inside = routes.map((route) => keptInside(route, space));
  const random = new Random(settings.seed);
  // Ways round one obstacle share their corners, and a shake turns such a touch into a crossing or none.
  const parted = completeRoutes(withoutMargins(problem), inside).map((route) =>
    shaken(route, space, random).map(({ x, y }, at) => ({ x, y, mode: route[at].mode })),
  );
  return problem.keepsLoads ? parted : uncross(parted, space);
}

export function keptInside(route: Route, space: FreeSpace): Route {
  const points: RoutePoint[] = [];
  for (const point of route) {
    const [from, to] = [points.pop(), space.nearest(point)];
    if (from && distance(from, to) >= SAME_PLACE) {
      const way = wayBetween(space, from, to).slice(0, -1);
      points.push(...way.map(({ x, y }) => ({ x, y, mode: from.mode })));
    }
    points.push({ x: to.x, y: to.y, mode: point.mode });
  }
  return points;
}

/** Completion asks for margins that taut routes do not have, and would mend every seam for the want of them. */
const withoutMargins = (problem: Problem): Problem => ({
  ...problem,
  sensorRadius: problem.sensorRadius + SENSOR_MARGIN.asked + ARC_TOLERANCE,
  crackReach: problem.crackReach.map((reach) => reach + NOZZLE_MARGIN.asked),
});

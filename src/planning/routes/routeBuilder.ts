import { distance, type Point } from "../../geometry/point.js";
import { samplePolyline, simplifyPolyline, type Segment } from "../../geometry/polyline.js";
import type { Mode, Route, RoutePoint } from "../../model/route.js";
import { wayBetween } from "../graph/travel.js";
import type { Problem } from "../problem/problem.js";

/** A leg of work: a lane to sense, or a leg of the crack graph to fill. */
export interface Task {
  readonly mode: "explore" | "fill";
  readonly leg: Segment;
}

/** In sensor radii: how closely a lane that leaves the space is traced along the boundary. */
const DETOUR_STEP = 0.25;
/** Points nearer than this, in metres, are one. */
export const SAME_PLACE = 1e-6;

/** Drives the tasks in order, keeping inside the space, with connecting legs that go round obstacles. */
export function routeThrough(tasks: readonly Task[], problem: Problem): Route {
  const route: RoutePoint[] = [];
  const goTo = (to: Point, mode: Mode): void => {
    const from = route.at(-1);
    if (from && distance(from, to) < SAME_PLACE) return;
    const way = from ? wayBetween(problem.space, from, to) : [to];
    route.pop();
    route.push(...way.map(({ x, y }, at): RoutePoint => ({ x, y, mode: at < way.length - 1 ? mode : "explore" })));
  };
  for (const { mode, leg } of tasks) {
    const [first, ...rest] = mode === "fill" ? leg : laneInside(leg, problem);
    goTo(first, "explore");
    for (const point of rest) goTo(point, mode);
  }
  return route;
}

/** Drives the routes one after the other. */
export const joinRoutes = (routes: readonly Route[], problem: Problem): Route =>
  routeThrough(routes.flatMap(tasksAlong), problem);

/** A route's legs as tasks, so that routes can be joined. */
export const tasksAlong = (route: Route): Task[] =>
  route.map((from, index) => ({
    mode: from.mode === "fill" ? "fill" : "explore",
    leg: [from, route[index + 1] ?? from],
  }));

/** Where a lane leaves the space it follows the nearest boundary, which senses most of what the lane would have. */
function laneInside(lane: Segment, { space, sensorRadius }: Problem): readonly Point[] {
  if (space.isClear(...lane)) return lane;
  const traced = samplePolyline(lane, DETOUR_STEP * sensorRadius).map((point) => space.nearest(point));
  return simplifyPolyline(traced, 0.002);
}

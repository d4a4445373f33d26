import { bufferPolylines, difference, intersection } from "../../geometry/clipping.js";
import { distanceToPolyline, polylineLength, segmentsOf } from "../../geometry/polyline.js";
import { distanceToSegment } from "../../geometry/segment.js";
import type { Route } from "../../model/route.js";
import type { RefineTask } from "./task.js";

/** Both in sensor radii: the longest route that may be idle, and how far tightening will draw the others to its ground. */
const LONGEST = 2;
const GIVE = 0.1;

/** Annealing shrinks the route of a robot that only adds cost, but cannot remove its last leg. This does. */
export function withoutIdlers(routes: readonly Route[], task: RefineTask): readonly Route[] {
  const { groundToSense, sensorRadius, nozzleRadius, witnesses } = task;
  const kept = [...routes];
  routes.forEach((route, robot) => {
    if (polylineLength(route) > LONGEST * sensorRadius) return;
    const fills = route.some(({ mode }) => mode === "fill");
    if (fills && witnesses.cracks.some((crack) => distanceToPolyline(crack, route) < 2 * nozzleRadius)) return;
    const others = kept.toSpliced(robot, 1).flatMap(segmentsOf);
    const near = others.filter((leg) => distanceToSegment(route[0], ...leg) < (LONGEST + 3) * sensorRadius);
    const ground = intersection(groundToSense, bufferPolylines([route], sensorRadius));
    const own = difference(ground, bufferPolylines(near, (1 + GIVE) * sensorRadius));
    if (own.length === 0 && others.length > 0) kept[robot] = [];
  });
  return kept;
}

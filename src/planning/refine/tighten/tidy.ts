import { distance, lerp, type Point } from "../../../geometry/point.js";
import { segmentsOf } from "../../../geometry/polyline.js";
import { distanceBetweenSegments, distanceToSegment, segmentsCross } from "../../../geometry/segment.js";
import { SegmentIndex } from "../../../geometry/segmentIndex.js";
import type { Route, RoutePoint } from "../../../model/route.js";
import { runsByLeg } from "../../../motion/runs.js";
import type { Settings } from "../../../settings/schema.js";
import { LEAST_GAP } from "./clearanceLimits.js";

/** Drops vertices that bend a route by less than `tolerance`, or nearly coincide with the next, unless legs would cross. */
export function withoutJitter(routes: readonly Route[], tolerance: number): Route[] {
  const legs = routes.flatMap(segmentsOf);
  const index = new SegmentIndex(legs);
  const dropped = new Set<Point>();
  // Legs near a shortcut stay as they are for this pass, so errors do not add up and two shortcuts cannot cross.
  const blocks = (from: Point, to: Point) => (leg: number) =>
    (legs[leg].some((end) => dropped.has(end)) &&
      distanceBetweenSegments(from, to, ...legs[leg]) < 2 * tolerance + LEAST_GAP) ||
    segmentsCross(from, to, ...legs[leg]);
  for (const route of routes) {
    for (let at = 1; at < route.length - 1; at++) {
      const [before, point, after] = [route[at - 1], route[at], route[at + 1]];
      const isSameMode = before.mode === point.mode;
      const isStraight = isSameMode && distanceToSegment(point, before, after) < tolerance;
      const isCrowded = (isSameMode || point.mode !== "fill") && distance(point, after) < 1.5 * LEAST_GAP;
      if (!isStraight && !isCrowded) continue;
      if (!index.near([before, after], 2 * tolerance + LEAST_GAP).some(blocks(before, after))) dropped.add(point);
    }
  }
  return routes.map((route) => route.filter((point) => !dropped.has(point)));
}

/** Fills across short gaps: they are driven at the fill speed anyway, and this spares two switches. */
export function withoutDabbing(route: Route, settings: Settings): Route {
  const runs = runsByLeg(route, settings);
  return route.map((point, leg) => (runs.at(leg)?.isShortGap ? { ...point, mode: "fill" } : point));
}

/** Halves the legs, longer than `shortest`, at the given vertices, which are numbered through all routes. */
export function splitAt(routes: readonly Route[], vertices: ReadonlySet<number>, shortest: number): Route[] {
  let vertex = -1;
  return routes.map((route) =>
    route.flatMap((point, at): RoutePoint[] => {
      const isStrained = vertices.has(++vertex) || vertices.has(vertex + 1);
      if (!isStrained || at + 1 === route.length || distance(point, route[at + 1]) < shortest) return [point];
      return [point, { ...lerp(point, route[at + 1], 0.5), mode: point.mode }];
    }),
  );
}

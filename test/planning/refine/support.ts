import { bufferPolylines, difference } from "../../../src/geometry/clipping.js";
import type { Point } from "../../../src/geometry/point.js";
import { segmentsOf } from "../../../src/geometry/polyline.js";
import { regionArea } from "../../../src/geometry/region.js";
import type { Mode, Route } from "../../../src/model/route.js";
import type { Problem } from "../../../src/planning/problem/problem.js";

export const routeAlong = (points: readonly Point[], mode: Mode = "explore"): Route =>
  points.map((point, index) => ({ ...point, mode: index + 1 < points.length ? mode : "explore" }));

export const unsensedArea = ({ groundToSense }: Problem, routes: readonly Route[], radius: number): number =>
  regionArea(difference(groundToSense, bufferPolylines(routes.flatMap(segmentsOf), radius)));

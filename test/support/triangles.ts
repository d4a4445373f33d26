import type { Point } from "../../src/geometry/point.js";
import { sideOf } from "../../src/geometry/segment.js";

export const inThrees = <Item>(items: readonly Item[]): Item[][] =>
  Array.from({ length: items.length / 3 }, (_, index) => items.slice(3 * index, 3 * index + 3));

/** Whether one of the triangles is counter-clockwise and holds the point. */
export const covers = (corners: readonly Point[], point: Point): boolean =>
  inThrees(corners).some(
    ([a, b, c]) => sideOf(c, a, b) > 0 && Math.min(sideOf(point, a, b), sideOf(point, b, c), sideOf(point, c, a)) >= 0,
  );

import Flatbush from "flatbush";
import type { Point } from "./point.js";

export interface PointIndex {
  /** Indices of up to `count` points within `radius`, nearest first. */
  nearest(place: Point, count: number, radius?: number): number[];
}

/** Nearest-neighbour search over a list of points, which may be empty. */
export function pointIndex(points: readonly Point[]): PointIndex {
  if (points.length === 0) return { nearest: () => [] };
  const index = new Flatbush(points.length);
  for (const { x, y } of points) index.add(x, y);
  index.finish();
  return { nearest: ({ x, y }, count, radius) => index.neighbors(x, y, count, radius) };
}

import { least } from "./least.js";
import type { Point } from "./point.js";
import type { Polygon, Region } from "./region.js";
import { RegionIndex } from "./regionIndex.js";

/** Finds the polygon that holds a point, or else lies nearest to it; none only in an empty region. */
export function nearestPartOf(region: Region): (point: Point) => Polygon | undefined {
  const indexes = region.map((part) => new RegionIndex([part]));
  return (point) => (region.length > 0 ? least(indexes, (index) => index.distanceTo(point)).region[0] : undefined);
}

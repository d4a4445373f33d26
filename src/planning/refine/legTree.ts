import Flatbush from "flatbush";
import type { Segment } from "../../geometry/polyline.js";
import { boundsAround } from "../../geometry/regionIndex.js";

/** Finds the legs whose bounds come within a distance of a segment's. There must be at least one leg. */
export function legFinder(legs: readonly Segment[]): (segment: Segment, reach: number) => number[] {
  const tree = new Flatbush(legs.length);
  for (const [from, to] of legs) {
    const { minX, minY, maxX, maxY } = boundsAround(from, to);
    tree.add(minX, minY, maxX, maxY);
  }
  tree.finish();
  return ([from, to], reach) => {
    const { minX, minY, maxX, maxY } = boundsAround(from, to, reach);
    return tree.search(minX, minY, maxX, maxY);
  };
}

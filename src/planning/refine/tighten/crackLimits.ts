import { squaredDistanceToSegment } from "../../../geometry/segment.js";
import type { CrackCells } from "../crackCells.js";
import type { Constraints } from "./constraints.js";
import type { NearLegs } from "./nearLegs.js";

/** Kept in hand against what the last step leaves unmet, in metres. */
const SPARE_REACH = 0.0008;

/**
 * Gives each crack cell to the fill leg that covers it best, and demands that the leg reach its farthest point.
 * Returns whether every cell has a fill leg in sight.
 */
export function addCrackLimits(constraints: Constraints, near: NearLegs, cells: CrackCells, margin: number): boolean {
  const { starts, points, reach } = cells;
  const { segments, items } = near.buckets;
  let allInSight = true;
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const bucket = near.buckets.bucketAt(points[2 * starts[cell]], points[2 * starts[cell] + 1]);
    let bestLeg = -1;
    let bestPoint = -1;
    let leastExcess = Infinity;
    for (let item = near.buckets.starts[bucket]; item < near.buckets.starts[bucket + 1]; item++) {
      if (!near.flatRoutes.fills[items[item]]) continue;
      const at = 4 * items[item];
      let farthest = -1;
      let excess = -Infinity;
      for (let point = starts[cell]; point < starts[cell + 1] && excess < leastExcess; point++) {
        const x = points[2 * point];
        const y = points[2 * point + 1];
        const squared = squaredDistanceToSegment(
          x,
          y,
          segments[at],
          segments[at + 1],
          segments[at + 2],
          segments[at + 3],
        );
        if (Math.sqrt(squared) - reach[point] <= excess) continue;
        excess = Math.sqrt(squared) - reach[point];
        farthest = point;
      }
      if (excess >= leastExcess) continue;
      leastExcess = excess;
      bestLeg = items[item];
      bestPoint = farthest;
    }
    allInSight &&= bestLeg >= 0;
    if (bestLeg < 0 || leastExcess < -margin) continue;
    near.sight(0, bestLeg, points[2 * bestPoint], points[2 * bestPoint + 1]);
    constraints.begin(reach[bestPoint] - SPARE_REACH);
    constraints.addDistance(near, 0, 1);
  }
  return allInSight;
}

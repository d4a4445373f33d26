import { groupByCell, type PointCloud } from "../../geometry/pointCloud.js";
import type { Problem } from "../problem/problem.js";

/**
 * Crack points in small square cells. The band about a leg is convex, so a leg that covers the corners of a cell's
 * convex hull covers all of its points, and only those corners are kept.
 */
export interface CrackCells {
  /** Cell `i` has the points from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly points: PointCloud;
  readonly reach: Float64Array;
}

const CELLS_PER_NOZZLE_RADIUS = 4;

export function crackCellsOf(problem: Pick<Problem, "crackPoints" | "crackReach" | "nozzleRadius">): CrackCells {
  const { crackPoints, crackReach, nozzleRadius } = problem;
  const starts = [0];
  const kept: number[] = [];
  for (const members of groupByCell(crackPoints, nozzleRadius / CELLS_PER_NOZZLE_RADIUS)) {
    // A hull stands only for points of one reach.
    const isUsual = (index: number) => crackReach[index] === nozzleRadius;
    for (const index of members.every(isUsual) ? convexHull(members, crackPoints) : members) kept.push(index);
    starts.push(kept.length);
  }
  const points = new Float64Array(2 * kept.length);
  kept.forEach((index, at) => points.set(crackPoints.subarray(2 * index, 2 * index + 2), 2 * at));
  return { starts: Int32Array.from(starts), points, reach: Float64Array.from(kept, (index) => crackReach[index]) };
}

/** Andrew's monotone chain, on indexes into a cloud. Sorted by rows, which is the order that masks come in. */
function convexHull(members: number[], points: PointCloud): number[] {
  if (members.length < 3) return members;
  members.sort((a, b) => points[2 * a + 1] - points[2 * b + 1] || points[2 * a] - points[2 * b]);
  const turnsLeft = (a: number, b: number, c: number) =>
    (points[2 * b] - points[2 * a]) * (points[2 * c + 1] - points[2 * a + 1]) -
      (points[2 * b + 1] - points[2 * a + 1]) * (points[2 * c] - points[2 * a]) >
    1e-12;
  const halfHull = (sorted: readonly number[]) => {
    const chain: number[] = [];
    for (const index of sorted) {
      while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1], index)) chain.pop();
      chain.push(index);
    }
    return chain.slice(0, -1);
  };
  return [...halfHull(members), ...halfHull(members.toReversed())];
}

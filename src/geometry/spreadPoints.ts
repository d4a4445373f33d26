import { CellGrid } from "./cellGrid.js";
import { norm, type Point } from "./point.js";
import { cloudBounds, type PointCloud } from "./pointCloud.js";

/** Takes each point of a cloud that lies more than `spacing` from all those taken before. */
export function spreadPoints(cloud: PointCloud, spacing: number): Point[] {
  const grid = new CellGrid(cloudBounds(cloud), spacing);
  /** Each taken point is listed in the nine cells about it. */
  const nearby = new Map<number, Point[]>();
  const taken: Point[] = [];
  let last: Point | undefined;
  for (let at = 0; at < cloud.length; at += 2) {
    const x = cloud[at];
    const y = cloud[at + 1];
    // Points come in order, so what ruled out the last one mostly rules out this one too.
    if (last && norm(x - last.x, y - last.y) <= spacing) continue;
    const cell = grid.cellAt(x, y);
    last = nearby.get(cell)?.find((other) => norm(x - other.x, y - other.y) <= spacing);
    if (last) continue;
    taken.push((last = { x, y }));
    for (const middle of [cell - grid.columns, cell, cell + grid.columns]) {
      for (const near of [middle - 1, middle, middle + 1]) nearby.set(near, [...(nearby.get(near) ?? []), last]);
    }
  }
  return taken;
}

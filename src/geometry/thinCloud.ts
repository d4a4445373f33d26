import { cloudSize, type PointCloud } from "./pointCloud.js";

/** A few of a cloud's points that stand for all of it in a picture. */
export interface ThinnedCloud {
  /** Into the cloud, ascending. */
  readonly indices: readonly number[];
  readonly points: PointCloud;
  /** Dots this wide on the kept points join up into lines. */
  readonly dotSize: number;
}

const DOTS_PER_CELL = 1.7;

/** Keeps one point in each square cell. Cells grow from `cellSize` until no more than `limit` points are left. */
export function thinCloud(cloud: PointCloud, cellSize: number, limit: number): ThinnedCloud {
  let cell = cellSize;
  let indices = firstInEachCell(cloud, cell, cloudSize(cloud), (index) => index);
  while (indices.length > limit) {
    const finer = indices;
    cell *= Math.max(1.25, Math.sqrt(finer.length / limit));
    indices = firstInEachCell(cloud, cell, finer.length, (index) => finer[index]);
  }
  const points = new Float64Array(2 * indices.length);
  indices.forEach((index, at) => {
    points[2 * at] = cloud[2 * index];
    points[2 * at + 1] = cloud[2 * index + 1];
  });
  return { indices, points, dotSize: DOTS_PER_CELL * cell };
}

function firstInEachCell(cloud: PointCloud, cell: number, count: number, indexAt: (at: number) => number): number[] {
  const kept: number[] = [];
  const columnsByRow = new Map<number, Set<number>>();
  let columns = new Set<number>();
  let lastRow = NaN;
  for (let at = 0; at < count; at++) {
    const index = indexAt(at);
    const column = Math.floor((cloud[2 * index] - cloud[0]) / cell);
    const row = Math.floor((cloud[2 * index + 1] - cloud[1]) / cell);
    if (row !== lastRow) {
      lastRow = row;
      columns = columnsByRow.get(row) ?? new Set();
      columnsByRow.set(row, columns);
    }
    if (columns.has(column)) continue;
    columns.add(column);
    kept.push(index);
  }
  return kept;
}

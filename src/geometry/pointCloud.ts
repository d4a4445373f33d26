import type { Bounds, Point } from "./point.js";

/** Many points as x0, y0, x1, y1, …: a mask has millions, too many for objects. */
export type PointCloud = Float64Array;

export const cloudSize = (cloud: PointCloud): number => cloud.length / 2;

export const cloudPoint = (cloud: PointCloud, index: number): Point => ({
  x: cloud[2 * index],
  y: cloud[2 * index + 1],
});

export function toCloud(points: readonly Point[]): PointCloud {
  const cloud = new Float64Array(2 * points.length);
  points.forEach(({ x, y }, index) => {
    cloud[2 * index] = x;
    cloud[2 * index + 1] = y;
  });
  return cloud;
}

export function* cloudPoints(cloud: PointCloud): Generator<Point> {
  for (let index = 0; index < cloudSize(cloud); index++) yield cloudPoint(cloud, index);
}

/** As `boundsOf`, with no object made for each point. */
export function cloudBounds(cloud: PointCloud): Bounds {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < cloud.length; at += 2) {
    minX = Math.min(minX, cloud[at]);
    maxX = Math.max(maxX, cloud[at]);
    minY = Math.min(minY, cloud[at + 1]);
    maxY = Math.max(maxY, cloud[at + 1]);
  }
  return { minX, minY, maxX, maxY };
}

export const shiftCloud = (cloud: PointCloud, { x, y }: Point): PointCloud =>
  cloud.map((value, at) => value + (at % 2 ? y : x));

export function filterCloud(cloud: PointCloud, keep: (x: number, y: number, index: number) => boolean): PointCloud {
  const kept = new Float64Array(cloud.length);
  let end = 0;
  for (let at = 0; at < cloud.length; at += 2) {
    if (!keep(cloud[at], cloud[at + 1], at / 2)) continue;
    kept[end++] = cloud[at];
    kept[end++] = cloud[at + 1];
  }
  return kept.slice(0, end);
}

/** The indexes of the points in each square cell that has any. */
export function groupByCell(points: PointCloud, cellSize: number): number[][] {
  const cells = new Map<number, number[]>();
  let [lastKey, members] = [NaN, [] as number[]];
  for (let index = 0; index < cloudSize(points); index++) {
    const key = Math.floor(points[2 * index] / cellSize) * 2 ** 24 + Math.floor(points[2 * index + 1] / cellSize);
    if (key !== lastKey) cells.set(key, (members = cells.get(key) ?? []));
    lastKey = key;
    members.push(index);
  }
  return [...cells.values()];
}

import type { PointCloud } from "./pointCloud.js";

export function joinClouds(first: PointCloud, second: PointCloud): PointCloud {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

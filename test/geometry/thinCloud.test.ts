import { describe, expect, it } from "vitest";
import { distance } from "../../src/geometry/point.js";
import { cloudPoint, cloudPoints, toCloud } from "../../src/geometry/pointCloud.js";
import { samplePolyline } from "../../src/geometry/polyline.js";
import { thinCloud } from "../../src/geometry/thinCloud.js";
import { line } from "../support/sites.js";

describe("thinCloud", () => {
  const cloud = toCloud(samplePolyline(line(0, 0, -7, 3, 4, -6), 0.01));

  it.each([1000, 50, 4])("keeps at most %d of the points, with one near each that it drops", (limit) => {
    const { indices, points, dotSize } = thinCloud(cloud, 0.05, limit);
    const kept = [...cloudPoints(points)];
    expect(kept.length).toBeLessThanOrEqual(limit);
    expect(kept).toEqual(indices.map((index) => cloudPoint(cloud, index)));
    for (const point of cloudPoints(cloud)) expect(kept.some((dot) => distance(dot, point) < 2 * dotSize)).toBe(true);
  });
});

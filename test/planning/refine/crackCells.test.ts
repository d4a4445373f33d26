import { expect, it } from "vitest";
import { cloudPoints, cloudSize, toCloud, type PointCloud } from "../../../src/geometry/pointCloud.js";
import { Random } from "../../../src/geometry/random.js";
import { distanceToSegment } from "../../../src/geometry/segment.js";
import { crackCellsOf } from "../../../src/planning/refine/crackCells.js";

const random = new Random(5);
const anywhere = (size: number) => ({ x: random.between(0, size), y: random.between(0, size) });
const crackPoints = toCloud(Array.from({ length: 4000 }, () => anywhere(0.3)));
const cellsAtReach = (reach: number) =>
  crackCellsOf({ crackPoints, crackReach: new Float64Array(4000).fill(reach), nozzleRadius: 0.44 });

it("keeps few of a crack's points, and always the one farthest from any leg", () => {
  const { points } = cellsAtReach(0.44);
  expect(cloudSize(points)).toBeLessThan(200);
  for (let trial = 0; trial < 30; trial++) {
    const [from, to] = [anywhere(1), anywhere(1)];
    const farthest = (cloud: PointCloud) =>
      Math.max(...Array.from(cloudPoints(cloud), (point) => distanceToSegment(point, from, to)));
    expect(farthest(points)).toBe(farthest(crackPoints));
  }
});

it("keeps every point that has a reach of its own", () => {
  expect(cloudSize(cellsAtReach(0.45).points)).toBe(4000);
});

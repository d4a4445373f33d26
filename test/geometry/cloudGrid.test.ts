import { expect, it } from "vitest";
import { CloudGrid } from "../../src/geometry/cloudGrid.js";
import { toCloud } from "../../src/geometry/pointCloud.js";
import { Random } from "../../src/geometry/random.js";
import { distanceToSegment } from "../../src/geometry/segment.js";

it.each([0, 1, 500])("finds the same among %i points as a look at each does", (count) => {
  const random = new Random(count);
  const within = (size: number) => ({ x: 5e5 + random.between(-size, size), y: random.between(-size, size) });
  const points = Array.from({ length: count }, () => within(2));
  const grid = new CloudGrid(toCloud(points));
  for (let trial = 0; trial < 100; trial++) {
    const [from, to, reach] = [within(4), within(4), random.next()];
    const found: number[] = [];
    grid.someNear(from, to, reach, (index) => found.push(index) < 0);
    const near = points.flatMap((point, index) => (distanceToSegment(point, from, to) <= reach ? index : []));
    expect(found.sort((a, b) => a - b)).toEqual(near);
  }
});

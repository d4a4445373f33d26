import { describe, expect, it } from "vitest";
import { Random } from "../../src/geometry/random.js";
import { segmentsOf } from "../../src/geometry/polyline.js";
import { regionArea, signedArea } from "../../src/geometry/region.js";
import { distanceToSegment } from "../../src/geometry/segment.js";
import { bandTriangles, regionTriangles } from "../../src/geometry/triangles.js";
import { line, moveSite, randomSite } from "../support/sites.js";
import { covers, inThrees } from "../support/triangles.js";

describe("triangles", () => {
  it.each([1, 2, 3, 4, 5])("tile random site %d, far from the origin, counter-clockwise", (seed) => {
    const { ground } = moveSite(randomSite(seed, { holes: 3 }), ({ x, y }) => ({ x: x + 5e5, y: y + 4e6 }));
    const areas = inThrees(regionTriangles(ground)).map(signedArea);
    expect(Math.min(...areas)).toBeGreaterThan(-1e-9);
    expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(regionArea(ground), 4);
  });

  it.each([
    ["both turns, a wait and a reversal", line(0, 0, 3, 0, 3, 0, 3, 0.2, 5, 3, 5, 1, 5, 2)],
    ["a point", line(2, 2, 2, 2)],
  ])("cover the band round %s, and no more", (_, path) => {
    const band = bandTriangles(path, 1);
    const random = new Random(1);
    for (let trial = 0; trial < 3000; trial++) {
      const point = { x: random.between(-2, 7), y: random.between(-2, 5) };
      const offset = Math.min(...segmentsOf(path).map(([from, to]) => distanceToSegment(point, from, to)));
      if (offset < 0.96 || offset > 1) expect(covers(band, point)).toBe(offset < 1);
    }
  });
});

import { describe, expect, it } from "vitest";
import {
  bufferPolylines,
  difference,
  intersection,
  offsetRegion,
  regionOfRings,
  union,
} from "../../src/geometry/clipping.js";
import { rotate } from "../../src/geometry/point.js";
import { mapRegion, rectangle, regionArea, ringsOf, signedArea } from "../../src/geometry/region.js";
import { RegionIndex } from "../../src/geometry/regionIndex.js";

describe.each([
  { x: 0, y: 0 },
  { x: 546_210.25, y: 4_485_730.5 },
])("clipping about ($x, $y)", ({ x, y }) => {
  const square = (low: number, high: number) =>
    rectangle({ minX: x + low, minY: y + low, maxX: x + high, maxY: y + high });

  it("unites, subtracts and intersects", () => {
    expect(regionArea(union(square(0, 2), square(1, 3)))).toBeCloseTo(7, 6);
    expect(regionArea(difference(square(0, 2), square(1, 3)))).toBeCloseTo(3, 6);
    expect(regionArea(intersection(square(0, 2), square(1, 3)))).toBeCloseTo(1, 6);
  });

  it("keeps an island in a hole as a polygon of its own, with the inside on the left of every ring", () => {
    const nested = regionOfRings(ringsOf([...square(0, 10), ...square(2, 8), ...square(4, 6)]));
    expect(nested.map(({ holes }) => holes.length)).toEqual([1, 0]);
    expect(ringsOf(nested).map((ring) => Math.round(signedArea(ring)))).toEqual([100, -36, 4]);
  });

  it("offsets by no more than asked, and by nearly that", () => {
    const exact = 16 + 4 * 4 + Math.PI;
    expect(regionArea(offsetRegion(square(0, 4), 1))).toBeLessThanOrEqual(exact);
    expect(regionArea(offsetRegion(square(0, 4), 1))).toBeGreaterThan(exact - 0.01);
    expect(regionArea(offsetRegion(square(0, 4), -1))).toBeCloseTo(4, 6);
    expect(offsetRegion(square(0, 4), -3)).toEqual([]);
  });

  it("buffers a point to a disc, and many short legs to one band", () => {
    expect(regionArea(bufferPolylines([[{ x, y }]], 1))).toBeCloseTo(Math.PI, 1);
    const legs = Array.from({ length: 200 }, (_, step) => [
      { x: x + step, y },
      { x: x + step + 1, y },
    ]);
    const band = bufferPolylines(legs, 1);
    expect(band).toHaveLength(1);
    expect(regionArea(band)).toBeCloseTo(400 + Math.PI, 1);
  });

  it("takes empty regions", () => {
    expect([union(), difference([], square(0, 1)), intersection(square(0, 1), []), bufferPolylines([[]], 1)]).toEqual([
      [],
      [],
      [],
      [],
    ]);
  });
});

it("keeps an obstacle that lies along a slanting edge as an obstacle, at any angle", () => {
  for (let angle = 0; angle < 2 * Math.PI; angle += 0.02) {
    const turned = (minX: number, maxX: number, maxY: number) =>
      mapRegion(rectangle({ minX, minY: 0, maxX, maxY }), (corner) => rotate(corner, angle));
    const ground = difference(turned(0, 20, 5), turned(12, 12.5, 0.3));
    const room = new RegionIndex(offsetRegion(ground, -0.5));
    expect([ground.length, room.contains(rotate({ x: 12.25, y: 0.6 }, angle))], `at ${angle}`).toEqual([1, false]);
  }
});

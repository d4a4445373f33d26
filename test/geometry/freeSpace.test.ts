import { describe, expect, it } from "vitest";
import { bufferPolylines, difference, union } from "../../src/geometry/clipping.js";
import { FreeSpace } from "../../src/geometry/freeSpace.js";
import { rotate } from "../../src/geometry/point.js";
import { polylineLength, segmentsOf } from "../../src/geometry/polyline.js";
import { mapRegion, rectangle } from "../../src/geometry/region.js";

const box = (minX: number, minY: number, maxX: number, maxY: number) => rectangle({ minX, minY, maxX, maxY });

describe.each([0, 0.47, 2])("free space turned by %d rad", (angle) => {
  const at = (x: number, y: number) => rotate({ x, y }, angle);
  const obstacles = union(box(4, -1, 6, 8), bufferPolylines([[{ x: 15, y: 5 }]], 2));
  const decks = union(difference(box(0, 0, 20, 10), obstacles), box(30, 0, 35, 5));
  const space = new FreeSpace(mapRegion(decks, (point) => rotate(point, angle)));

  it("lets a leg run along an edge but not through an obstacle", () => {
    expect(space.isClear(at(0, 0), at(0, 10))).toBe(true);
    expect(space.isClear(at(1, 1), at(9, 1))).toBe(false);
    expect(space.isClear(at(5, 1), at(5, 2))).toBe(false);
  });

  it("goes round a wall by its corners", () => {
    expect(polylineLength(space.shortestPath(at(1, 4), at(9, 4)) ?? [])).toBeCloseTo(12, 3);
  });

  it("follows a round obstacle from one point on it to the opposite one", () => {
    const path = space.shortestPath(space.nearest(at(14, 5)), space.nearest(at(16, 5))) ?? [];
    expect(polylineLength(path)).toBeCloseTo(2 * Math.PI, 0);
    expect(segmentsOf(path).every(([from, to]) => space.isClear(from, to))).toBe(true);
  });

  it("finds no way between separate decks", () => {
    expect(space.shortestPath(at(1, 1), at(31, 1))).toBeUndefined();
  });
});

import { expect, it } from "vitest";
import { FreeSpace } from "../../../src/geometry/freeSpace.js";
import { polylineLength, segmentsOf } from "../../../src/geometry/polyline.js";
import { rectangle } from "../../../src/geometry/region.js";
import { distanceBetweenSegments } from "../../../src/geometry/segment.js";
import { uncross } from "../../../src/planning/refine/uncross.js";
import { line } from "../../support/sites.js";
import { routeAlong } from "./support.js";

const space = new FreeSpace(rectangle({ minX: -5, minY: -5, maxX: 15, maxY: 15 }));
const straight = routeAlong(line(0, 0, 10, 0));
const poking = line(0, 4, 3, 4, 3, -1, 6, -1, 6, 4, 10, 4);

it("trades the part between two crossings, so that the routes no longer touch", () => {
  const [first, second] = uncross([straight, routeAlong(poking)], space);
  const gaps = segmentsOf(first).flatMap((leg) =>
    segmentsOf(second).map((other) => distanceBetweenSegments(...leg, ...other)),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(0.001);
  expect(polylineLength(first)).toBeCloseTo(12, 1);
  expect(polylineLength(second)).toBeCloseTo(18, 1);
});

it("leaves a crossing with a fill leg as it is", () => {
  const routes = [straight, routeAlong(poking, "fill")];
  expect(uncross(routes, space)).toBe(routes);
});

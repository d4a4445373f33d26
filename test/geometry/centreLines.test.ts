import { describe, expect, it } from "vitest";
import { centreLines } from "../../src/geometry/centreLines.js";
import { add, distance, rotate, type Point } from "../../src/geometry/point.js";
import { toCloud } from "../../src/geometry/pointCloud.js";
import { polylineLength, samplePolyline } from "../../src/geometry/polyline.js";

const stroke = (from: Point, to: Point): Point[] => samplePolyline([from, to], 0.02);

describe.each([0, 0.3, Math.PI / 4, 1.2, 2.5])("centreLines, turned by %f", (angle) => {
  const linesOf = (points: Point[]) =>
    centreLines(toCloud(points.map((point) => add(rotate(point, angle), { x: 583_000, y: 4_507_000 }))), 0.1);

  it("gives one line for a wide stroke that was drawn twice", () => {
    const wide = [-0.06, -0.03, 0, 0.03, 0.06].flatMap((y) => stroke({ x: 0, y }, { x: 5, y }));
    const lines = linesOf([...wide, ...wide]);
    expect(lines).toHaveLength(1);
    expect(distance(lines[0][0], lines[0][lines[0].length - 1])).toBeGreaterThan(4.5);
  });

  it("splits a crossing into four arms", () => {
    const lines = linesOf([...stroke({ x: -2, y: 0 }, { x: 2, y: 0 }), ...stroke({ x: 0, y: -2 }, { x: 0, y: 2 })]);
    expect(lines.filter((line) => polylineLength(line) > 1.6)).toHaveLength(4);
  });

  it("closes a loop", () => {
    const lines = linesOf(Array.from({ length: 400 }, (_, step) => rotate({ x: 1, y: 0 }, (step * Math.PI) / 200)));
    expect(lines).toHaveLength(1);
    expect(lines[0].at(-1)).toEqual(lines[0][0]);
    expect(polylineLength(lines[0])).toBeCloseTo(2 * Math.PI, 1);
  });

  it("keeps specks that lie kilometres apart", () => {
    expect(linesOf([0, 9000].map((x) => ({ x, y: x }))).map((line) => line.length)).toEqual([1, 1]);
  });
});

it("finds no lines in no points", () => {
  expect(centreLines(new Float64Array(), 0.1)).toEqual([]);
});

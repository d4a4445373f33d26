import { expect, it } from "vitest";
import { bandOutline, insideBands, isInBands, outsideBands } from "../../src/geometry/bandCover.js";
import { polylineLength, samplePolyline, type Segment } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import { distanceToSegment } from "../../src/geometry/segment.js";

const lengthOf = (parts: readonly Segment[]): number => parts.reduce((sum, part) => sum + polylineLength(part), 0);

it("splits a segment at a band as dense sampling does", () => {
  const random = new Random(1);
  const anyPoint = () => ({ x: random.between(0, 5), y: random.between(0, 5) });
  for (let trial = 0; trial < 100; trial++) {
    const [segment, leg, other] = [0, 1, 2].map((): Segment => [anyPoint(), anyPoint()]);
    const samples = samplePolyline(segment, 0.005);
    const near = samples.filter((point) => distanceToSegment(point, ...leg) <= 1.5).length / samples.length;
    expect(lengthOf(insideBands([segment], [leg], 1.5))).toBeCloseTo(near * polylineLength(segment), 1);
    expect(lengthOf(outsideBands([segment], [leg], 1.5))).toBeCloseTo((1 - near) * polylineLength(segment), 1);
    expect(isInBands(segment, leg, other, 1.5)).toBe(outsideBands([segment], [leg, other], 1.5).length === 0);
  }
});

it("draws an outline outside the band and within the tolerance", () => {
  const leg: Segment = [
    { x: 1, y: 2 },
    { x: 4, y: 6 },
  ];
  const gaps = bandOutline(leg, 1.5, 0.01).flatMap((edge) =>
    samplePolyline(edge, 0.02).map((point) => distanceToSegment(point, ...leg)),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(1.5 - 1e-9);
  expect(Math.max(...gaps)).toBeLessThanOrEqual(1.51);
});

import { describe, expect, it } from "vitest";
import { beadLines } from "../../src/geometry/beadLines.js";
import { add, boundsOf, rotate, type Point } from "../../src/geometry/point.js";
import { cloudPoints, toCloud } from "../../src/geometry/pointCloud.js";
import { distanceToPolyline, polylineLength, type Polyline } from "../../src/geometry/polyline.js";
import { line, siteOf } from "../support/sites.js";

const BEAD = 0.1;

/** The centres of the pixels that a crack of some width covers. */
function pixelsOf(crack: Polyline, width: number, pixel = 0.01): Point[] {
  const { minX, minY, maxX, maxY } = boundsOf(crack);
  const centres = (low: number, high: number) =>
    Array.from(
      { length: (high - low + 2 * width) / pixel + 2 },
      (_, at) => (Math.floor((low - width) / pixel) + at + 0.5) * pixel,
    );
  return centres(minY, maxY)
    .flatMap((y) => centres(minX, maxX).map((x) => ({ x, y })))
    .filter((point) => distanceToPolyline(point, crack) <= width / 2);
}

const lengthOf = (lines: readonly Polyline[]) => lines.reduce((sum, own) => sum + polylineLength(own), 0);

const farthestFrom = (lines: readonly Polyline[], points: Iterable<Point>) =>
  [...points].reduce(
    (most, point) => Math.max(most, Math.min(...lines.map((own) => distanceToPolyline(point, own)))),
    0,
  );

describe("from a mask", () => {
  const crackAt = (degrees: number) =>
    [0, 3].map((x) => add({ x: 0.503, y: 0.507 }, rotate({ x, y: 0 }, (degrees * Math.PI) / 180)));

  it.each([0, 17, 45, 90].flatMap((degrees) => [0.012, 0.05].map((width) => [degrees, width])))(
    "a crack at %d°, %d m wide, is one line of its own length",
    (degrees, width) => {
      const pixels = pixelsOf(crackAt(degrees), width);
      const lines = beadLines(toCloud(pixels), BEAD);
      expect(lines).toHaveLength(1);
      expect(Math.abs(lengthOf(lines) / 3 - 1)).toBeLessThan(0.025);
      expect(farthestFrom(lines, pixels)).toBeLessThanOrEqual(0.4 * BEAD);
    },
  );

  it("pixels as large as the bead still join up", () => {
    const lines = beadLines(toCloud(pixelsOf(crackAt(30), 0.1, 0.1)), BEAD);
    expect(Math.max(...lines.map(polylineLength))).toBeGreaterThan(2.8);
    expect(lengthOf(lines)).toBeLessThan(3.7);
  });

  it.each([0.15, 0.6])("a patch %d m wide is covered, and not much is wasted", (width) => {
    const pixels = pixelsOf(line(1, 1, 1.6, 1.3), width);
    const lines = beadLines(toCloud(pixels), BEAD);
    expect(farthestFrom(lines, pixels)).toBeLessThanOrEqual(0.4 * BEAD);
    expect(lengthOf(lines) * BEAD).toBeLessThan(2.2 * pixels.length * 0.01 ** 2);
  });

  it("points far apart are dabs", () => {
    expect(beadLines(toCloud(line(1, 1, 2, 1)), BEAD)).toEqual([line(1, 1), line(2, 1)]);
  });
});

describe("from drawn lines", () => {
  const linesFor = (cracks: Polyline[], sealed?: Polyline[]) => {
    const { crackPoints } = siteOf({ decks: [], cracks });
    const lines = beadLines(crackPoints, BEAD, { lines: cracks, sealed });
    expect(farthestFrom([...lines, ...(sealed ?? [])], cloudPoints(crackPoints))).toBeLessThanOrEqual(0.4 * BEAD);
    return lines;
  };

  it.each([
    { what: "drawn twice", cracks: [line(1, 1, 3, 1), line(3, 1.01, 1, 1.01)] },
    { what: "drawn out and back", cracks: [line(1, 1, 3, 1, 1, 1.01)] },
  ])("a crack that is $what is sealed once", ({ cracks }) => {
    expect(lengthOf(linesFor(cracks))).toBeLessThan(2.15);
  });

  it("a line goes on from where an earlier bead ends", () => {
    const [rest, ...others] = linesFor([line(1, 1, 3, 1)], [line(1, 1, 2, 1)]);
    expect([Math.abs(rest[0].x - 2) < 0.03, rest.at(-1), others]).toEqual([true, { x: 3, y: 1 }, []]);
  });
});

it("seals a crack that is nearly as wide as a narrow bead once", () => {
  const points = pixelsOf(line(1, 1, 3, 1.7), 0.046);
  const lines = beadLines(toCloud(points), 0.05);
  expect(lengthOf(lines)).toBeLessThan(1.2 * Math.hypot(2, 0.7));
  expect(farthestFrom(lines, points)).toBeLessThanOrEqual(0.025);
});

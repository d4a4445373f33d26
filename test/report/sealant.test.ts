import { describe, expect, it } from "vitest";
import { add, rotate, type Point } from "../../src/geometry/point.js";
import { cloudSize, toCloud } from "../../src/geometry/pointCloud.js";
import { distanceToSegment } from "../../src/geometry/segment.js";
import { thinCloud } from "../../src/geometry/thinCloud.js";
import { sealantNeeded } from "../../src/report/sealant.js";
import { smallMission } from "../support/smallMission.js";

/** The centimetre pixels of a stroke 8 m long. */
function strokePixels(degrees: number, widthM: number): Point[] {
  const from = { x: 0.503, y: 0.507 };
  const to = add(from, rotate({ x: 8, y: 0 }, (degrees * Math.PI) / 180));
  const pixels = [];
  for (let y = 0.005; y < to.y + 0.2; y += 0.01) {
    for (let x = 0.005; x < to.x + 0.2; x += 0.01)
      if (distanceToSegment({ x, y }, from, to) < widthM / 2) pixels.push({ x, y });
  }
  return pixels;
}

describe("sealantNeeded", () => {
  const { site, plan, settings } = smallMission();

  it("is length × width × depth of the cracks within reach", () => {
    const dots = thinCloud(site.crackPoints, 0.03, 1000);
    const { crackLengthM, litres } = sealantNeeded(site, dots, plan.figures, {
      ...settings,
      crackWidth: 0.005,
      crackDepth: 0.03,
    });
    expect(crackLengthM).toBeCloseTo(4, 1);
    expect(litres).toBeCloseTo(0.6, 2);
  });

  it("takes a crack's own width where the survey gives one", () => {
    const crackLines = [3, 1].map((x) => [
      { x: 0, y: 0 },
      { x, y: 0 },
    ]);
    const surveyed = { ...site, crackLines, crackWidths: [0.002, undefined] };
    const given = { ...settings, crackWidth: 0.01, crackDepth: 0.02 };
    const { crackLengthM, meanWidthM, litres } = sealantNeeded(
      surveyed,
      thinCloud(site.crackPoints, 0.03, 1000),
      plan.figures,
      given,
    );
    expect([meanWidthM, litres / crackLengthM]).toEqual([expect.closeTo(0.004, 6), expect.closeTo(0.08, 6)]);
  });

  it.each([0, 17, 45, 90].flatMap((degrees) => [0.01, 0.05, 0.1].map((width) => [degrees, width])))(
    "measures a mask's stroke at %d°, %d m wide, to within 8%",
    (degrees, width) => {
      const crackPoints = toCloud(strokePixels(degrees, width));
      const figures = { ...plan.figures, reachableCrackPoints: cloudSize(crackPoints) };
      const mask = { ...site, crackLines: undefined, crackPoints };
      const { crackLengthM } = sealantNeeded(mask, thinCloud(crackPoints, 0.03, 10_000), figures, settings);
      expect(Math.abs(crackLengthM / 8 - 1)).toBeLessThan(0.08);
    },
  );
});

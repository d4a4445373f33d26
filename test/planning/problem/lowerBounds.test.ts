import { describe, expect, it } from "vitest";
import type { Point } from "../../../src/geometry/point.js";
import type { Polyline } from "../../../src/geometry/polyline.js";
import { lowerBounds } from "../../../src/planning/problem/lowerBounds.js";
import { problemsOf } from "../../../src/planning/problem/problemsOf.js";
import { makeSettings, type Settings } from "../../../src/settings/schema.js";
import { line, rectangularSite } from "../../support/sites.js";

function boundsOf(cracks: readonly Polyline[], given: Partial<Settings>, starts?: Point[]) {
  const settings = makeSettings(given);
  return lowerBounds(problemsOf(rectangularSite(60, 12, cracks), settings, { starts }).problems, settings);
}

describe("the lower bounds", () => {
  it("count the length of a crack, and the way from one crack to the next", () => {
    const { lengthM } = boundsOf([line(5, 6, 25, 6), line(45, 6, 55, 6)], { job: "fill", robots: 1 });
    // The shortest plan is one straight line, 50 m less the nozzle's reach at each end.
    expect(lengthM).toBeLessThan(50 - 2 * 0.44);
    expect(lengthM).toBeGreaterThan(42);
  });

  it("do not join specks that robots can be set down on", () => {
    expect(boundsOf([line(5, 6), line(55, 6)], { job: "fill", robots: 2 })).toEqual({ lengthM: 0, timeS: 0 });
  });

  it("count the way to the farthest work and back", () => {
    const starts = line(1, 6, 1, 8);
    const { lengthM, timeS } = boundsOf([line(51, 6)], { job: "fill", robots: 2, returnHome: true }, starts);
    expect(lengthM).toBeCloseTo(2 * (50 - 0.44), 6);
    expect(timeS).toBeCloseTo(lengthM / 1.2, 6);
  });

  it("give a densely cracked deck more time than its sensing takes", () => {
    const cracks = Array.from({ length: 39 }, (_, index) => line(1.5 * index + 1, 0.5, 1.5 * index + 1, 11.5));
    expect(boundsOf(cracks, {}).timeS).toBeGreaterThan(1.5 * boundsOf(cracks, { job: "sense" }).timeS);
  });
});

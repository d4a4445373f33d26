import { describe, expect, it } from "vitest";
import { cloudSize } from "../../../src/geometry/pointCloud.js";
import { rectangle, regionArea } from "../../../src/geometry/region.js";
import { problemsOf } from "../../../src/planning/problem/problemsOf.js";
import { makeSettings } from "../../../src/settings/schema.js";
import { box, line, rectangularSite, siteOf } from "../../support/sites.js";

const twoDecks = siteOf({ decks: [box(0, 0, 30, 10), box(0, 12, 10, 22)] });

describe("splitting a site into problems", () => {
  it("shares the fleet among separate decks by their work", () => {
    const { problems } = problemsOf(twoDecks, makeSettings({ robots: 8 }));
    expect(problems.map(({ robots }) => robots.length)).toEqual([6, 2]);
  });

  it("leaves robots on the decks where they stand, and a deck without one unplanned", () => {
    const { problems } = problemsOf(twoDecks, makeSettings({ robots: 2 }), { starts: line(2, 14, 4, 14) });
    expect(problems.map(({ robots, groundToSense }) => [robots.length, regionArea(groundToSense)])).toEqual([[2, 100]]);
  });

  it("asks for a robot on each deck", () => {
    expect(() => problemsOf(twoDecks, makeSettings({ robots: 1 }))).toThrow(/2 decks.*--robots/);
  });

  it("refuses a deck that no robot fits on", () => {
    expect(() => problemsOf(rectangularSite(20, 0.9), makeSettings())).toThrow(/No robot fits/);
  });

  it("leaves out ground that is already sensed", () => {
    const sensed = rectangle({ minX: 0, minY: 0, maxX: 4, maxY: 10 });
    const [problem] = problemsOf(rectangularSite(10, 10), makeSettings(), { sensed }).problems;
    expect(regionArea(problem.groundToSense)).toBeCloseTo(60, 3);
  });

  it("drops crack points that are off the deck or beyond the nozzle's reach", () => {
    const cracks = [line(2, 0.05, 3, 0.05), line(2, -1, 3, -1), line(5, 5)];
    const [problem] = problemsOf(rectangularSite(10, 10, cracks), makeSettings()).problems;
    expect([...problem.crackPoints]).toEqual([5, 5]);
  });

  it("spends the tracking margin to reach a crack by the kerb, and only there", () => {
    const site = rectangularSite(10, 10, [line(5, 0.115), line(5, 5)]);
    const [{ crackPoints, crackReach }] = problemsOf(site, makeSettings({}, "driving")).problems;
    expect(cloudSize(crackPoints)).toBe(2);
    expect(crackReach[0]).toBeCloseTo(0.4325, 3);
    expect(crackReach[1]).toBeCloseTo(0.4, 9);
  });
});

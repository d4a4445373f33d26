import { describe, expect, it } from "vitest";
import { add, distance, rotate, type Point } from "../../src/geometry/point.js";
import { samplePolyline, type Polyline } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import type { Plan } from "../../src/model/plan.js";
import { planMission } from "../../src/planning/planMission.js";
import { parkingPlaces } from "../../src/settings/parking.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { randomSite, randomSiteParts, siteOf, type SiteParts } from "../support/sites.js";

const SIZE = 11;

const redrawn = ({ decks, obstacles = [], cracks = [] }: SiteParts, draw: (line: Polyline) => Polyline): SiteParts => ({
  decks: decks.map(draw),
  obstacles: obstacles.map(draw),
  cracks: cracks.map(draw),
});

const moved = (parts: SiteParts, move: (point: Point) => Point) => redrawn(parts, (line) => line.map(move));

/** Ways of writing down the same site. */
const VARIANTS: Record<string, (parts: SiteParts, random: Random) => SiteParts> = {
  turned(parts, random) {
    const angle = random.between(0, 2 * Math.PI);
    return moved(parts, (point) => rotate(point, angle));
  },
  mirrored: (parts) => moved(parts, ({ x, y }) => ({ x: -x, y })),
  shifted(parts, random) {
    const shift = { x: random.between(2e5, 8e5), y: random.between(-9e6, 9e6) };
    return moved(parts, (point) => add(point, shift));
  },
  redrawn(parts, random) {
    const { cracks = [], ...rest } = redrawn(parts, (line) =>
      samplePolyline(line.toReversed(), random.between(0.15, 2)),
    );
    const halves = cracks.flatMap((crack) => [crack.slice(0, (crack.length >> 1) + 1), crack.slice(crack.length >> 1)]);
    return { ...rest, cracks: random.shuffled([...halves, ...cracks.slice(0, 1)]) };
  },
};

const settingsFor = (given: Partial<Settings>) => makeSettings({ effort: "quick", threads: 1, ...given });

function expectSound({ faults, figures, bounds }: Plan): void {
  expect(faults).toEqual([]);
  expect(figures.lengthM).toBeGreaterThanOrEqual(bounds.lengthM);
  expect(figures.taskTimeS).toBeGreaterThanOrEqual(bounds.timeS);
}

describe.each([
  { planner: "hcmr", seeds: [1, 2, 3, 4, 5, 6] },
  { planner: "auto", seeds: [7, 8] },
] as const)("$planner", ({ planner, seeds }) => {
  it.each(seeds)("keeps every promise on random site %i, however it is written down", async (seed) => {
    const parts = randomSiteParts(seed, { size: SIZE });
    const settings = settingsFor({ planner, robots: 1 + (seed % 4) });
    const original = await planMission(siteOf(parts), settings);
    expectSound(original);
    for (const [name, vary] of Object.entries(VARIANTS)) {
      const plan = await planMission(siteOf(vary(parts, new Random(seed))), settings);
      expect(plan.faults, name).toEqual([]);
      expect(plan.figures.groundM2, name).toBeCloseTo(original.figures.groundM2, 2);
      expect(Math.abs(Math.log(plan.figures.cost / original.figures.cost)), name).toBeLessThan(Math.log(1.35));
    }
  });

  it.each(seeds)("keeps them, and the tracking margin, from parking to parking on random site %i", async (seed) => {
    const site = randomSite(100 + seed, { size: SIZE });
    const fleet = { robots: 2 + (seed % 3), exploreSpeeds: [1.2, 0.7, 1.5, 1].slice(0, 2 + (seed % 3)) };
    const limits = { trackingMargin: 0.04, accelerationLimit: 1.5, nozzleSwitchTime: 0.2 };
    const settings = settingsFor({ planner, ...fleet, ...limits, returnHome: true });
    const starts = parkingPlaces(site, settings);
    const plan = await planMission(site, settings, { starts });
    expectSound(plan);
    expect(plan.figures.closestRobotsM).toBeGreaterThan(1.079);
    expect(plan.figures.edgeClearanceM).toBeGreaterThan(0.539);
    plan.robots.forEach(({ waypoints }, robot) => {
      for (const end of [waypoints[0], waypoints[waypoints.length - 1]])
        expect(distance(end, starts[robot])).toBeLessThan(1e-9);
    });
  });
});

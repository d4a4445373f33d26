import { describe, expect, it } from "vitest";
import { boundsOf, distance } from "../../../src/geometry/point.js";
import { regionArea } from "../../../src/geometry/region.js";
import { planGraphMscc } from "../../../src/planning/baselines/planGraphMscc.js";
import { planGreedy } from "../../../src/planning/baselines/planGreedy.js";
import { planSplitMscc } from "../../../src/planning/baselines/planSplitMscc.js";
import { stripsOf } from "../../../src/planning/baselines/strips.js";
import { drivingTime } from "../../../src/motion/drivingTime.js";
import { problemOf, randomCase, routeFaults } from "../../support/plannerCases.js";
import { line, rectangularSite, siteOf } from "../../support/sites.js";
import { SMALL_GRAPHS } from "../../support/smallGraphs.js";

describe.each([planGraphMscc, planSplitMscc, planGreedy].map((planner) => [planner.name, planner] as const))(
  "%s",
  (_name, planner) => {
    it.each([0, 1, 2, 3, 4, 5, 6, 7])("senses all, fills all and stays on the deck in random case %i", (seed) => {
      const faults = routeFaults(randomCase(seed), planner);
      expect(faults.filter((kind) => kind !== "sensing_conflicts" && kind !== "shared_fill_m")).toEqual([]);
    });
  },
);

it("G-mSCC shares a trail of many edges about evenly", () => {
  const problem = problemOf(rectangularSite(40, 24, SMALL_GRAPHS["three staggered"]));
  const times = planGraphMscc(problem).routes.map((route, at) =>
    drivingTime(route, problem.robots[at], problem.settings),
  );
  expect(Math.min(...times) / Math.max(...times)).toBeGreaterThan(0.5);
});

it("strips have equal areas and share out every crack point, also on a triangle", () => {
  const problem = problemOf(siteOf({ decks: [line(0, 0, 40, 0, 40, 15)], cracks: [line(10, 2, 38, 8)] }));
  const strips = stripsOf(problem);
  for (const { groundToSense } of strips)
    expect(regionArea(groundToSense) / regionArea(problem.groundToSense)).toBeCloseTo(1 / 3, 2);
  expect(strips.reduce((sum, { crackReach }) => sum + crackReach.length, 0)).toBe(problem.crackReach.length);
});

it("mGreedy goes back to where it left its lane", () => {
  const [route] = planGreedy(
    problemOf(rectangularSite(30, 2.5, [line(10, 2, 20, 2)]), { robots: 1, effort: "quick" }),
  ).routes;
  const fill = route.findIndex(({ mode }) => mode === "fill");
  const { minX, maxX } = boundsOf(route.slice(fill, fill + 2));
  expect(maxX - minX).toBeGreaterThan(9);
  expect(distance(route[fill - 1], route[fill + 2])).toBeCloseTo(0);
});

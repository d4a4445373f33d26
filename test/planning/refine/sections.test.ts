import { expect, it } from "vitest";
import { regionArea } from "../../../src/geometry/region.js";
import { planHcmr } from "../../../src/planning/hcmr/planHcmr.js";
import { planMission } from "../../../src/planning/planMission.js";
import { sectionCount, sectionsOf } from "../../../src/planning/refine/sections.js";
import { makeSettings } from "../../../src/settings/schema.js";
import { NEVER_STOP, problemOf } from "../../support/plannerCases.js";
import { line, randomSite, rectangularSite } from "../../support/sites.js";

it("gives all the ground and each crack point to one section", () => {
  const problem = problemOf(randomSite(4, { holes: 2, cracks: 5 }), { effort: "quick" });
  const sections = [...sectionsOf({ problem, routes: planHcmr(problem, NEVER_STOP).routes }, 4)].map(
    (part) => part.problem,
  );
  expect(sections).toHaveLength(4);
  expect(regionArea(sections.flatMap(({ groundToSense }) => groundToSense))).toBeCloseTo(
    regionArea(problem.groundToSense),
    2,
  );
  expect(sections.flatMap(({ crackReach }) => [...crackReach])).toHaveLength(problem.crackReach.length);
});

it("plans a large deck alike on any number of threads, and evenly", async () => {
  const site = rectangularSite(250, 29, [line(10, 5, 30, 20), line(120, 3, 130, 25)]);
  expect(sectionCount(problemOf(site, { effort: "quick" }))).toBe(2);
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => planMission(site, makeSettings({ effort: "quick", threads }))),
  );
  expect(two).toEqual(one);
  expect([one.faults, one.search[0].refined]).toEqual([[], true]);
  expect(one.figures.shortestTaskS).toBeGreaterThan(0.99 * one.figures.taskTimeS);
});

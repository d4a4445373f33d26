import { describe, expect, it } from "vitest";
import { rotate } from "../../../src/geometry/point.js";
import { polylineLength } from "../../../src/geometry/polyline.js";
import { planHcmr } from "../../../src/planning/hcmr/planHcmr.js";
import { makeSettings } from "../../../src/settings/schema.js";
import { NEVER_STOP, problemOf, randomCase, routeFaults } from "../../support/plannerCases.js";
import { box, line, moveSite, rectangularSite, siteOf } from "../../support/sites.js";
import { SMALL_GRAPHS } from "../../support/smallGraphs.js";

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, at) => make(at));

const mesh = (lines: number) =>
  rectangularSite(
    lines + 3,
    lines + 3,
    times(lines, (at) => [line(2 + at, 1, 2 + at, lines + 2), line(1, 2 + at, lines + 2, 2 + at)]).flat(),
  );

const HARD_SITES = {
  "a comb with teeth barely wider than a robot": siteOf({
    decks: [box(0, 0, 13, 1.02), ...times(4, (at) => box(3 * at, 0, 3 * at + 1.01, 8))],
    cracks: [line(0, 4, 12, 5)],
  }),
  "a maze of thin walls": siteOf({
    decks: [box(0, 0, 12, 10)],
    obstacles: times(4, (at) => box(2.4 * at + 2.4, at % 2 ? 2 : -1, 2.4 * at + 2.5, at % 2 ? 11 : 8)),
    cracks: [line(1, 3, 11, 6)],
  }),
  "an acute corner": siteOf({ decks: [line(0, 0, 40, 0, 40, 4)], cracks: [line(0, 0, 40, 2)] }),
  "cracks at the limit of reach along a kerb": rectangularSite(12, 6, [
    line(0, 0.11, 12, 0.11),
    line(0.09, 0, 0.13, 6),
  ]),
  "a solid patch of damage": rectangularSite(
    8,
    8,
    times(40, (at) => line(2 + at / 10, 2, 2 + at / 10, 6)),
  ),
  "mesh cracking": mesh(5),
};

describe("planHcmr", () => {
  it.each(times(24, (seed) => seed))("keeps every promise about routes on random case %i", (seed) => {
    expect(routeFaults(randomCase(seed), planHcmr)).toEqual([]);
  });

  it("keeps two visits to a junction apart when untangling swaps them", () => {
    expect(routeFaults(randomCase(1267), planHcmr)).toEqual([]);
  });

  describe.each(Object.entries(HARD_SITES))("on %s", (_name, site) => {
    it.each([0, 0.6])("keeps them when turned by %f", (angle) => {
      const turned = moveSite(site, (point) => rotate(point, angle));
      expect(routeFaults({ site: turned, settings: makeSettings({ effort: "quick" }) }, planHcmr)).toEqual([]);
    });
  });

  it("gives complete routes when it is stopped at once", () => {
    expect(routeFaults(randomCase(12), (problem) => planHcmr(problem, { shouldStop: () => true }))).toEqual([]);
  });

  it("gives the same routes twice", () => {
    const problem = problemOf(randomCase(4).site, { effort: "quick" });
    expect(planHcmr(problem, NEVER_STOP)).toEqual(planHcmr(problem, NEVER_STOP));
  });

  it("records a whole collection and nothing relaxed where the paper's assumptions hold", () => {
    const { record } = planHcmr(problemOf(rectangularSite(40, 24), { effort: "quick" }), NEVER_STOP);
    expect(record).toMatchObject({ collectionSize: 1, collectionExhausted: true, morseViolations: 0, relaxed: [] });
  });

  it("splits a large graph into districts, and records what it relaxed", () => {
    const site = mesh(10);
    const settings = makeSettings({ effort: "quick" });
    const solution = planHcmr(problemOf(site, settings), NEVER_STOP);
    expect(String(solution.record.relaxed)).toMatch(/districts.*mesh cracking/);
    expect(routeFaults({ site, settings }, () => solution)).toEqual([]);
  });

  it("finds shorter routes with more effort", () => {
    const site = rectangularSite(40, 24, SMALL_GRAPHS["three staggered"]);
    const lengthAt = (effort: "quick" | "normal") =>
      planHcmr(problemOf(site, { effort }), NEVER_STOP).routes.reduce((sum, route) => sum + polylineLength(route), 0);
    expect(lengthAt("normal")).toBeLessThan(lengthAt("quick"));
  });
});

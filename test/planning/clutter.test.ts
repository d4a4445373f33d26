import { describe, expect, it } from "vitest";
import { planMission } from "../../src/planning/planMission.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { CLUTTER, clutteredSiteParts } from "../support/clutter.js";
import { box, line, siteOf, type SiteParts } from "../support/sites.js";

const plan = (parts: SiteParts, given: Partial<Settings> = {}) =>
  planMission(siteOf(parts), makeSettings({ effort: "quick", threads: 1, ...given }));

describe.each(Object.keys(CLUTTER) as (keyof typeof CLUTTER)[])("a deck with %s", (kind) => {
  it.each([0, 0.13])("gets a sound, refined plan with a margin of %d m", async (trackingMargin) => {
    const { faults, search } = await plan(clutteredSiteParts(kind, 3), { trackingMargin, robots: 4 });
    expect(faults).toEqual([]);
    expect(search[0].refined).toBe(true);
  });
});

it("senses as far into a tapering gap as the true body allows", async () => {
  const parts = { decks: [box(0, 0, 14, 7)], obstacles: [line(2, 0.9, 12, 1.1, 12, 4, 2, 4)] };
  const { faults, search } = await plan(parts, { robots: 1 });
  expect([faults, search[0].refined]).toEqual([[], true]);
});

describe("a closet with too narrow a door", () => {
  const closet = (size: number): SiteParts => ({
    decks: [box(0, 0, 12, 8)],
    obstacles: [box(size, 0, size + 0.1, size), box(0.6, size, size + 0.1, size + 0.1)],
    cracks: [line(1, 1, 1.5, 1)],
  });

  it("gets no robot if it is a pocket, and is listed as out of reach", async () => {
    const { faults, unreachable, search } = await plan(closet(2.5));
    expect([faults, search.length]).toEqual([[], 1]);
    expect(unreachable.filter(({ reason }) => reason.includes("pocket")).map(({ kind }) => kind)).toEqual([
      "ground",
      "crack",
    ]);
  });

  it("is served by a robot that stands in it", async () => {
    const { faults, unreachable } = await plan(closet(2.5), { robots: 2, startPoses: [1, 2, 8, 4] });
    expect([faults, unreachable]).toEqual([[], []]);
  });

  it("gets a robot if it has more room", async () => {
    const { faults, unreachable, search } = await plan(closet(3.2));
    expect([faults, unreachable, search.length]).toEqual([[], [], 2]);
  });
});

it("shuts the nozzle on the way round a row of posts that a crack runs through", async () => {
  const obstacles = [2, 3.2, 4.4, 5.6].map((y) => box(4.9, y, 5.1, y + 0.5));
  const parts = { decks: [box(0, 0, 10, 8)], obstacles, cracks: [line(3.5, 4, 6.5, 4.1)] };
  const { faults, figures } = await plan(parts, { planner: "hcmr" });
  expect(faults).toEqual([]);
  expect(figures.fillLengthM).toBeLessThan(4);
});

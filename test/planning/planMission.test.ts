import { describe, expect, it } from "vitest";
import { polylineLength } from "../../src/geometry/polyline.js";
import { rectangle } from "../../src/geometry/region.js";
import type { Plan } from "../../src/model/plan.js";
import type { PlanOptions } from "../../src/planning/options.js";
import { planMission } from "../../src/planning/planMission.js";
import { searchThreadsFor } from "../../src/planning/threads/searchThreads.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { box, line, siteOf } from "../support/sites.js";

const site = siteOf({
  decks: [box(0, 0, 18, 13)],
  obstacles: [box(12, 8, 14, 9)],
  cracks: [line(2, 2, 5, 4, 8, 3), line(4, 10, 9, 8), line(6, 6, 7, 11), line(15, 3)],
});

const plan = (settings: Partial<Settings> = {}, options?: PlanOptions) =>
  planMission(site, makeSettings({ effort: "quick", ...settings }), options);

describe("the default planner", () => {
  it("costs a tenth less than HCMR, with no fault and no wet crossing, and respects its bounds", async () => {
    const [refined, hcmr] = [await plan(), await plan({ planner: "hcmr" })];
    expect(refined.faults).toEqual([]);
    expect(refined.figures.cost).toBeLessThan(0.9 * hcmr.figures.cost);
    expect(refined.figures.wetCrossings).toBe(0);
    expect(refined.bounds.lengthM).toBeCloseTo((232 - 3 * Math.PI * 1.52 ** 2) / 3.04, 3);
    expect(refined.bounds.timeS).toBeCloseTo(refined.bounds.lengthM / 3.6, 6);
  });

  it("gives the same plan on any number of threads, and another for another seed", async () => {
    // Only best effort runs several chains, which the number of threads could disturb.
    const settings = [{ threads: 1 }, { threads: 3 }, { threads: 3, seed: 2 }].map((given) =>
      makeSettings({ effort: "best", robots: 2, ...given }),
    );
    expect(settings.map((given) => searchThreadsFor(given).count)).toEqual([1, 3, 3]);
    const small = siteOf({ decks: [box(0, 0, 5, 4)], cracks: [line(1, 1, 2, 2, 3, 1.5)] });
    const [single, several, reseeded] = await Promise.all(settings.map((given) => planMission(small, given)));
    expect(several).toEqual(single);
    expect([single.cutShort, single.search[0].refined]).toEqual([false, true]);
    expect(reseeded.robots).not.toEqual(single.robots);
  });

  it("gives a faster robot more of the work", async () => {
    const { robots, faults } = await plan({ robots: 2, exploreSpeeds: [0.4, 1.6], fillSpeeds: [0.15, 0.6] });
    expect(faults).toEqual([]);
    expect(polylineLength(robots[1].waypoints)).toBeGreaterThan(2 * polylineLength(robots[0].waypoints));
  });

  it("opens the nozzle only for cracks, even when filling is the faster mode", async () => {
    const { figures } = await plan({ fillSpeed: 2.4 });
    expect(figures.fillLengthM).toBeLessThan(0.3 * figures.lengthM);
  });

  it("turns less when turns cost time", async () => {
    const [free, limited] = [await plan({ alpha: 5 }), await plan({ alpha: 5, accelerationLimit: 0.2 })];
    expect(limited.faults).toEqual([]);
    expect(limited.figures.turningDeg).toBeLessThan(0.9 * free.figures.turningDeg);
  });

  it("senses only what is left", async () => {
    const sensed = rectangle({ minX: 0, minY: 0, maxX: 18, maxY: 11 });
    const [rest, whole] = [await plan({}, { sensed }), await plan()];
    expect(rest.faults).toEqual([]);
    expect(rest.figures.lengthM).toBeLessThan(0.7 * whole.figures.lengthM);
  });
});

describe("a search that is cut short", () => {
  it("returns a valid plan at the time limit", async () => {
    const { faults, cutShort } = await plan({ effort: "best", timeLimit: 0.2 });
    expect({ faults, cutShort }).toEqual({ faults: [], cutShort: true });
  });

  it("reports progress, and returns a valid plan when interrupted", async () => {
    const interrupt = new AbortController();
    const shares: number[] = [];
    const { faults, cutShort } = await plan(
      { effort: "normal" },
      {
        signal: interrupt.signal,
        onProgress: ({ stage, share }) => {
          shares.push(share);
          if (stage === "refining" && share > 0) interrupt.abort();
        },
      },
    );
    expect({ faults, cutShort }).toEqual({ faults: [], cutShort: true });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
  });
});

describe("routes from an earlier plan", () => {
  const starts = line(1, 1, 2.5, 1, 4, 1);

  it("get transit legs without a new search", async () => {
    const routes = (await plan({ planner: "hcmr" })).robots.map(({ waypoints }) => waypoints);
    const { search, robots, faults } = await plan({}, { routes, starts });
    expect({ search, faults }).toEqual({ search: [{ rescheduled: true }], faults: [] });
    expect(robots.map(({ waypoints: [{ x, y }] }) => ({ x, y }))).toEqual(starts);
  });

  it("are set aside when they do not do the work", async () => {
    const { search, faults } = await plan({ planner: "hcmr" }, { routes: [[], [], []], starts });
    expect(faults).toEqual([]);
    expect(search[0]).not.toHaveProperty("rescheduled");
  });
});

describe("start poses", () => {
  it.each([
    [[1, 1, 13, 8.5], /robot_2 at \(13, 8.5\), which is off the deck or in an obstacle/],
    [[0.3, 1, 5, 5], /robot_1 .* over an edge/],
    [[1, 1, 1.9, 1], /robot_2 .* touches robot_1/],
  ])("%j are refused", async (startPoses, message) => {
    await expect(plan({ robots: 2, startPoses })).rejects.toThrow(message);
  });

  it("in the settings are where the tracks begin", async () => {
    const { robots, faults } = await plan({ robots: 2, startPoses: [0.5, 1, 1.5, 1], planner: "hcmr" });
    expect(faults).toEqual([]);
    expect(robots.map(({ waypoints }) => waypoints[0].x)).toEqual([0.5, 1.5]);
  });
});

describe("robots that start side by side and come home", () => {
  const parked = { startPoses: [1, 1, 2.5, 1, 4, 1], returnHome: true };

  it("get a plan that costs less than free routes with the ways added", async () => {
    const routes = (await plan()).robots.map(({ waypoints }) => waypoints);
    const [searched, added] = [await plan(parked), await plan(parked, { routes })];
    expect([searched.faults, added.search]).toEqual([[], [{ rescheduled: true }]]);
    expect(searched.figures.cost).toBeLessThan(0.9 * added.figures.cost);
  });

  it("stay parked where a second robot would only add cost", async () => {
    const lane = siteOf({ decks: [box(0, 0, 60, 5)], cracks: [line(50, 3, 56, 3)] });
    const { robots, faults } = await planMission(lane, makeSettings({ effort: "quick", job: "fill", ...parked }));
    expect(faults).toEqual([]);
    expect(robots.filter(({ waypoints }) => waypoints.length > 1)).toHaveLength(1);
  });
});

describe.each(["auto", "hcmr", "g-mscc", "s-mscc", "mgreedy"] as const)("under %s, the job", (planner) => {
  const faultsAsBoth = ({ robots }: Plan) => verifyTracks(site, robots, makeSettings()).faults.map(({ kind }) => kind);

  it("fill seals the cracks and leaves ground unsensed", async () => {
    const filled = await plan({ planner, job: "fill", robots: 1 });
    expect([filled.faults, faultsAsBoth(filled)]).toEqual([[], ["unsensed_m2"]]);
    expect(filled.figures.lengthM).toBeGreaterThan(filled.bounds.lengthM);
  });

  it("sense never opens the nozzle", async () => {
    const sensed = await plan({ planner, job: "sense", robots: 1 });
    expect([sensed.faults, faultsAsBoth(sensed), sensed.figures.fillLengthM]).toEqual([
      [],
      ["unfilled_points", "unsealed_points"],
      0,
    ]);
  });
});

import { describe, expect, it } from "vitest";
import { beadLines } from "../../../src/geometry/beadLines.js";
import { distance } from "../../../src/geometry/point.js";
import { segmentsOf, type Polyline } from "../../../src/geometry/polyline.js";
import { FreeSpace } from "../../../src/geometry/freeSpace.js";
import type { Route } from "../../../src/model/route.js";
import { tautString } from "../../../src/planning/aim/tautString.js";
import { planMission } from "../../../src/planning/planMission.js";
import { scheduleRoutes } from "../../../src/planning/stages.js";
import { fleetOf } from "../../../src/settings/fleet.js";
import { makeSettings, type Settings } from "../../../src/settings/schema.js";
import { verifyTracks } from "../../../src/verify/verifyTracks.js";
import { timed } from "../../support/missions.js";
import { line, randomSite, rectangularSite } from "../../support/sites.js";

/** Schedules and aims given routes, which must then keep every promise. */
function aim(routes: Route[], cracks: Polyline[], given: Partial<Settings>) {
  const site = rectangularSite(12, 12, cracks);
  const settings = makeSettings({ job: "fill", robots: routes.length, ...given });
  const lines = beadLines(site.crackPoints, settings.beadWidth, { lines: cracks });
  const space = new FreeSpace(site.ground);
  const tracks =
    scheduleRoutes({
      routes,
      beadLines: lines,
      crackPoints: site.crackPoints,
      litresOf: () => 0,
      robots: fleetOf(settings),
      space,
      settings,
    }) ?? [];
  const { faults, figures } = verifyTracks(site, tracks, settings);
  expect(faults).toEqual([]);
  return { tracks, seconds: figures.taskTimeS, ...figures.sealing };
}

const route = timed([1, 5], [3, 5, "fill"], [7, 5], [11, 5]);
const FREE_SECONDS = 15;

describe("a base", () => {
  const crack = line(3, 5.2, 7, 5.2);

  it.each([{}, { sealSpeed: 0.5, nozzleSpeed: 1.5 }, { nozzleSpeed: 0.2 }])(
    "is not slowed by a nozzle that keeps up: %o",
    (limits) => {
      expect(aim([route], [crack], limits)).toMatchObject({ seconds: expect.closeTo(FREE_SECONDS, 1), strokes: 1 });
    },
  );

  it("takes a slow nozzle's pace on the fill run, steadily, and its own elsewhere", () => {
    const { tracks, seconds } = aim([route], [crack], { sealSpeed: 0.1 });
    const { waypoints } = tracks[0];
    const speeds = segmentsOf(waypoints).map(
      ([from, to], leg) => distance(from, to) / (waypoints[leg + 1].t - waypoints[leg].t),
    );
    expect(seconds).toBeCloseTo(5 + 40, 0);
    expect([speeds[0], speeds.at(-1), speeds.length < 6]).toEqual([expect.closeTo(1.2), expect.closeTo(1.2), true]);
  });

  it("stands for a crack that it only just reaches both ends of", () => {
    const { tracks, seconds } = aim([route], [line(5, 4.56, 5, 5.44)], { sealSpeed: 0.1 });
    const { waypoints } = tracks[0];
    // It fills for about a metre of the route's four, and stands for the 0.88 m of crack.
    expect(seconds).toBeCloseTo(9 / 1.2 + 1 / 0.4 + 8.8, 0);
    expect(waypoints.filter(({ x, mode }) => Math.abs(x - 5) < 0.02 && mode === "fill").length).toBeGreaterThan(1);
  });
});

describe("strokes", () => {
  it("take two cracks side by side by turns, in long pieces", () => {
    const { strokes, sealedM } = aim([route], [line(3, 5.1, 7, 5.1), line(7, 4.9, 3, 4.9)], {});
    expect(sealedM).toBeCloseTo(8, 1);
    expect(strokes).toBeLessThanOrEqual(8);
  });

  it("run on from one line into the next", () => {
    expect(aim([route], [line(3, 5, 4, 5.2), line(6, 5, 4, 5.2), line(6, 5, 7, 5)], {}).strokes).toBe(1);
  });

  it("go to one of two robots that reach them", () => {
    const other = timed([11, 5.4], [7, 5.4, "fill"], [3, 5.4], [3, 9]);
    expect(aim([route, other], [line(3, 5.2, 7, 5.2)], {})).toMatchObject({ strokes: 1, sealedM: expect.closeTo(4) });
  });
});

it.each([
  { planner: "auto", sealSpeed: 0.1, nozzleSpeed: 1.5 },
  {
    planner: "auto",
    sealSpeed: 0.5,
    nozzleSpeed: 1.5,
    trackingMargin: 0.04,
    accelerationLimit: 1.5,
    nozzleSwitchTime: 0.3,
  },
  { planner: "hcmr", nozzleSpeed: 0.25, beadWidth: 0.04 },
  { planner: "mgreedy", sealSpeed: 0.3, beadWidth: 0.3 },
] as const)("keeps the nozzle's promises on random sites: %o", async (given) => {
  for (const seed of [21, 22, 23]) {
    const settings = makeSettings({ effort: "quick", threads: 1, ...given });
    const { faults, figures, bounds } = await planMission(randomSite(seed, { size: 10, cracks: 8 }), settings);
    expect(faults.filter(({ kind }) => kind !== "sensing_conflicts" && kind !== "shared_fill_m")).toEqual([]);
    expect(figures.sealing?.sealedM).toBeGreaterThan(3);
    expect(figures.taskTimeS).toBeGreaterThanOrEqual(bounds.timeS);
  }
});

it("shares a slow nozzle's work evenly, and counts it in the bound", async () => {
  const site = rectangularSite(20, 10, [line(1, 1, 1, 9, 3, 9, 3, 1, 5, 1, 5, 9)]);
  const { figures, bounds } = await planMission(site, makeSettings({ effort: "quick", robots: 2, sealSpeed: 0.1 }));
  expect(bounds.timeS).toBeCloseTo(140, -1);
  expect(figures.taskTimeS).toBeLessThan(1.35 * bounds.timeS);
});

it("pulls a string taut through gates", () => {
  const gates = [
    [0, 0],
    [0, 9],
    [4, 9],
    [0, 9],
    [0, 5],
    [0, 9],
    [9, 9],
  ].map(([low, high], t) => ({ t, low, high }));
  expect(tautString(gates).map(({ t, value }) => [t, value])).toEqual([
    [0, 0],
    [2, 4],
    [4, 5],
    [6, 9],
  ]);
});

import { describe, expect, it } from "vitest";
import { offsetRegion } from "../../src/geometry/clipping.js";
import { FreeSpace } from "../../src/geometry/freeSpace.js";
import { InputError } from "../../src/model/inputError.js";
import { planMission } from "../../src/planning/planMission.js";
import { scheduleRoutes } from "../../src/planning/stages.js";
import { fleetOf } from "../../src/settings/fleet.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { parsePlan, tracksText } from "../../src/storage/planFile.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { line, rectangularSite } from "../support/sites.js";

/** Six cracks from kerb to kerb, which take 7.2 L. */
const deck = rectangularSite(
  16,
  6,
  [4, 6, 8, 10, 12, 14].map((x) => line(x, 0, x, 6)),
);
const settingsOf = (given: Partial<Settings>) =>
  makeSettings({ robots: 2, startPoses: [1, 1, 1, 2.5], effort: "quick", threads: 1, ...given });
const faultsOf = (...checked: Parameters<typeof verifyTracks>) =>
  verifyTracks(...checked).faults.map(({ kind }) => kind);

describe("tanks", () => {
  it.each([{}, { nozzleSwitchTime: 0.3, sealSpeed: 0.3, nozzleSpeed: 1 }, { startPoses: [], depot: [8, 3] }])(
    "are refilled as seldom as their size allows, with %o",
    async (given) => {
      const settings = settingsOf({ tankVolume: 2.5, refillTime: 5, ...given });
      const plan = await planMission(deck, settings);
      expect(plan.faults).toEqual([]);
      expect(plan.figures.sealing?.refills).toBeLessThanOrEqual(2);
      const unrefilled = plan.robots.map((track) => ({ ...track, refills: [] }));
      expect(faultsOf(deck, unrefilled, settings)).toContain("most_on_one_tank_m");
      expect(faultsOf(deck, plan.robots, { ...settings, depot: [15, 5] })).toEqual(["refills_away_from_depot"]);
      expect(parsePlan(tracksText(plan.robots, "map"), "plan.json").tracks).toEqual(plan.robots);
    },
  );

  it("of more robots than the depot has room for are refilled in turn", async () => {
    const lane = rectangularSite(24, 2.6, [line(6, 1.3, 23, 1.3)]);
    const plan = await planMission(
      lane,
      settingsOf({ robots: 3, startPoses: [], depot: [0, 1.3], tankVolume: 0.7, refillTime: 10 }),
    );
    expect(plan.faults).toEqual([]);
    expect(plan.figures.sealing?.refills).toBeGreaterThanOrEqual(2);
  });

  it("are full on the farthest trips, which makes the trips short", async () => {
    const lane = rectangularSite(
      60,
      4,
      Array.from({ length: 18 }, (_, at) => line(5 + 3 * at, 0.5, 5 + 3 * at, 3.5)),
    );
    const plan = await planMission(lane, settingsOf({ tankVolume: 2.6, job: "fill", returnHome: true }));
    // A tank holds four cracks. Trips to 56, 44, 32, 20 and 8 m and back make 310 m, and each crack adds under 3 m.
    expect([plan.faults, plan.figures.sealing?.refills]).toEqual([[], 3]);
    expect(plan.figures.lengthM).toBeLessThan(310 + 18 * 3);
  });

  it("of half a metre of bead are not overdrawn, and smaller ones are refused", async () => {
    const site = rectangularSite(8, 4, [line(5, 0.5, 5, 3.5)]);
    expect((await planMission(site, settingsOf({ tankVolume: 0.1 }))).faults).toEqual([]);
    await expect(planMission(site, settingsOf({ tankVolume: 0.001 }))).rejects.toThrow(/too small.*must be 0.04/);
  });

  it("need a depot that robots can reach", async () => {
    const planned = planMission(deck, settingsOf({ tankVolume: 1, depot: [40, 3] }));
    await expect(planned).rejects.toThrow(InputError);
    await expect(planned).rejects.toThrow(/cannot drive to within .* Set depot/);
  });
});

describe("wet sealant", () => {
  it("is crossed by no robot on its way home, and none waits for it", async () => {
    const [heedless, heeding] = [0, 900].map((cureTime) => settingsOf({ returnHome: true, cureTime }));
    const [before, plan] = await Promise.all([heedless, heeding].map((settings) => planMission(deck, settings)));
    expect(faultsOf(deck, before.robots, heeding)).toEqual(["wet_crossings"]);
    expect(plan.faults).toEqual([]);
    expect(plan.figures.taskTimeS).toBeLessThan(1.3 * before.figures.taskTimeS);
    expect(plan.figures.sealing?.reopensAtS).toBeGreaterThan(900);
  });

  it("is crossed by no robot on its way to the depot", async () => {
    const plan = await planMission(deck, settingsOf({ returnHome: true, cureTime: 900, tankVolume: 2.5 }));
    expect([plan.faults, plan.figures.taskTimeS < 900]).toEqual([[], true]);
  });

  it.each([
    { top: 4, waits: false },
    { top: 6, waits: true },
  ])("that was laid before is gone round, or else waited for: $waits", async ({ top, waits }) => {
    const bead = line(5, 0, 5, top);
    const wet = [bead.map((point) => ({ ...point, t: -100 }))];
    const settings = settingsOf({ robots: 1, startPoses: [1, 1], cureTime: 900, job: "fill" });
    const site = rectangularSite(16, 6, [line(9, 1, 11, 1)]);
    const plan = await planMission(site, settings, { sealed: [bead], wet });
    expect([plan.faults, plan.figures.taskTimeS > 800]).toEqual([[], waits]);
    const earlier = { name: "earlier", waypoints: [{ x: 15, y: 5, t: 0, mode: "fill" as const }], strokes: wet };
    expect(faultsOf(site, [...plan.robots, earlier], settings)).not.toContain("wet_crossings");
  });

  it("that shuts work off from a fleet under way leaves that work for later, and no robot waits", async () => {
    const wet = [line(8, 0, 8, 6).map((point) => ({ ...point, t: -100 }))];
    const site = rectangularSite(16, 6, [line(3, 4, 5, 4), line(11, 1, 13, 1)]);
    const leads = [[{ x: 1, y: 1, t: 0, mode: "transit" as const }]];
    const settings = settingsOf({ robots: 1, startPoses: [1, 1], cureTime: 900, job: "fill" });
    const { figures, faults } = await planMission(site, settings, { sealed: wet, wet, leads });
    expect([figures.taskTimeS < 60, figures.sealing?.strokes]).toEqual([true, 1]);
    expect(faults.flatMap(({ places }) => places).map(({ x }) => x > 8)).toEqual(faults.map(() => true));
  });

  it.each([2.5, 3.5])("at y = %d is not stepped over by a robot that makes way", (y) => {
    const settings = settingsOf({ cureTime: 900, job: "fill" });
    const wet = [line(3, y, 13, y).map((point) => ({ ...point, t: -100 }))];
    const tracks = scheduleRoutes({
      routes: [line(1, 3, 15, 3).map((point) => ({ ...point, mode: "transit" })), []],
      starts: line(1, 3, 8, 3),
      robots: fleetOf(settings),
      space: new FreeSpace(offsetRegion(deck.ground, -settings.bodyRadius)),
      ...{ settings, wet, beadLines: [], crackPoints: new Float64Array(), litresOf: () => 0 },
    });
    const end = tracks?.[1].waypoints.at(-1);
    expect([Math.sign((end?.y ?? 3) - 3), (end?.t ?? Infinity) < 60]).toEqual([Math.sign(3 - y), true]);
  });

  it("is avoided on the way home where that is cheap, with no cure time", async () => {
    const site = rectangularSite(16, 6, [line(6, 2.2, 6, 3.6), line(14, 2, 14, 4)]);
    const settings = settingsOf({ robots: 1, startPoses: [1, 3], returnHome: true, job: "fill" });
    const { robots } = await planMission(site, settings);
    expect(faultsOf(site, robots, { ...settings, cureTime: 900 })).toEqual([]);
  });
});

import { describe, expect, it } from "vitest";
import { assessDriven } from "../../src/mission/assessDriven.js";
import { answerPlanRequest } from "../../src/mission/replanning/answerPlanRequest.js";
import { turnBetween } from "../../src/model/wheels.js";
import { planMission } from "../../src/planning/planMission.js";
import { checkConsistency } from "../../src/settings/consistency.js";
import type { Settings } from "../../src/settings/schema.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { parsePlan, tracksText } from "../../src/storage/planFile.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { aimed, answerWith, drivingSettings, Rehearsal, RIDGEBACK, timed } from "../support/missions.js";
import { box, line, siteOf } from "../support/sites.js";

const cracks = [line(2, 2, 5, 3, 6, 6, 9, 6.5), line(11, 1.5, 12, 4, 14.5, 4.5)];
const site = siteOf({ decks: [box(0, 0, 16, 8)], cracks });
const WHEELED = { ...RIDGEBACK, robots: 2, planner: "auto", cureTime: 900 } as const;
const shareRunOver = ({ sealing }: { sealing?: { runOverM?: number; sealedM: number } }) =>
  (sealing?.runOverM ?? NaN) / (sealing?.sealedM ?? NaN);

describe("the verifier", () => {
  const settings = drivingSettings({ ...RIDGEBACK, robots: 2, cureTime: 60, job: "fill" });
  const deck = siteOf({ decks: [box(0, 0, 10, 10)], cracks: [line(5, 3, 5, 7)] });
  const sealer = {
    name: "robot_1",
    waypoints: timed([5, 3, "fill"], [5, 7], [5, 9]),
    strokes: [line(5, 3, 5, 7).map((point, at) => ({ ...point, t: 10 * at }))],
  };
  const crossed = (wait: number, headings: readonly number[]) => {
    const waypoints = timed([1, 5, "explore", wait], [9, 5]).map((point, at) => ({ ...point, heading: headings[at] }));
    return verifyTracks(deck, [sealer, { name: "robot_2", waypoints }], settings);
  };

  it.each([
    { how: "wheels in line leave two marks", wait: 20, heading: 0, metres: 0.36 },
    { how: "wheels askew leave four", wait: 20, heading: 0.4, metres: 0.72 },
    { how: "a cured bead is not counted", wait: 80, heading: 0, metres: 0 },
  ])("measures the bead that is run over: $how", ({ wait, heading, metres }) => {
    const { figures, runOver } = crossed(wait, [heading, heading, heading]);
    expect(Math.abs((figures.sealing?.runOverM ?? NaN) - metres)).toBeLessThan(0.03);
    expect(runOver).toHaveLength(Math.round(metres / 0.18));
  });

  it("finds a turn that is faster than turn_rate", () => {
    const kindsFor = (wait: number) => crossed(wait, [0, 3, 3]).faults.map(({ kind }) => kind);
    expect([kindsFor(1), kindsFor(90)].map((kinds) => kinds.includes("turned_too_fast"))).toEqual([true, false]);
  });
});

describe("a plan with wheels", () => {
  it.each<Partial<Settings>>([{}, { turnRate: 0.2 }, { sealSpeed: 0.3, nozzleSpeed: 0.45 }])(
    "keeps them off the bead and keeps every promise, with %j",
    async (given) => {
      const settings = drivingSettings({ ...WHEELED, ...given });
      // On so short a bead, one crossing is 2%.
      const plans = await Promise.all(
        [1, 2, 3, 4, 5, 6].map((seed) =>
          planMission(site, { ...settings, seed }, { starts: line(1, 1, 1, 7), headings: [2, -1] }),
        ),
      );
      const [plan] = plans;
      expect(plans.flatMap(({ faults }) => faults)).toEqual([]);
      expect(plan.robots.map(({ waypoints }) => waypoints[0].heading)).toEqual([expect.closeTo(2), expect.closeTo(-1)]);
      const unturned = plan.robots.map((track) => ({
        ...track,
        waypoints: track.waypoints.map((point) => ({ ...point, heading: 0.7 })),
      }));
      expect(plans.reduce((sum, { figures }) => sum + shareRunOver(figures), 0) / plans.length).toBeLessThan(0.04);
      expect(shareRunOver(verifyTracks(site, unturned, settings).figures)).toBeGreaterThan(0.15);
      expect(parsePlan(tracksText(plan.robots, "map"), "plan.json").tracks).toEqual(plan.robots);
    },
  );

  it.each([
    [{ wheels: [0.3, 0.3, 0.3] }, /an x and a y/],
    [{ ...RIDGEBACK, bodyRadius: 0.45 }, /body_radius .* does not hold the wheels/],
  ])("is refused for %j", (given, words) => {
    expect(() => checkConsistency({ ...drivingSettings(), ...given })).toThrow(words);
  });
});

describe("robots with wheels", () => {
  it("drive their headings on flawed bases, from wherever they face", async () => {
    const flaws = { poseNoise: 0.005, motorLag: 0.15, headingDrift: 0.03, stall: ["1@12:4"] };
    const settings = drivingSettings({ ...WHEELED, ...flaws });
    const { assessment, plan, driven, status } = await simulateMission(site, settings, { starts: line(1, 1, 1, 7) });
    expect([status.state, assessment.faults]).toEqual(["complete", []]);
    expect(shareRunOver(assessment.figures)).toBeLessThan(0.06);
    const errors = [0, -1].flatMap((end) =>
      driven.map(({ waypoints }, at) =>
        turnBetween(waypoints.at(end)?.heading ?? NaN, plan.robots[at].waypoints.at(end)?.heading ?? NaN),
      ),
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.05);
  });

  it("stop after a sudden turn, say so, and go on only when released, also across a restart", async () => {
    const night = new Rehearsal(site, line(1, 1, 1, 7), WHEELED);
    await night.until(() => night.robot(0).progressM > 2);
    night.body(0).yaw += 0.4;
    await night.wait(3);
    const place = night.body(0).position;
    await night.restart();
    night.mission.command("resume");
    await night.wait(4);
    expect(night.robot(0)).toMatchObject({ condition: "stopped", reason: expect.stringContaining("hit something") });
    expect(night.body(0).position).toEqual(place);
    night.mission.commandRobot("robot_1", "release", 0);
    await night.until(() => night.state === "complete");
    const [tracks, history] = [night.mission.tracks(), night.mission.history()];
    expect(tracks[1].waypoints.every(({ heading }) => heading !== undefined)).toBe(true);
    expect(shareRunOver(assessDriven(site, tracks, drivingSettings(WHEELED), history).figures)).toBeLessThan(0.1);
  });

  it("hold for a bead that the plan has cured, when it was laid late", async () => {
    // The second robot's wheels meet the crack's end, and its centre passes clear.
    const deck = siteOf({ decks: [box(0, 0, 14, 10)], cracks: [line(9, 5, 9, 7)] });
    const paths = [timed([9, 5, "fill"], [9, 7], [9, 9]), timed([1, 4.8, "explore", 20], [13, 4.8])];
    const night = new Rehearsal(
      deck,
      line(9, 5, 1, 4.8),
      { ...RIDGEBACK, cureTime: 20, job: "fill" },
      {
        answer: async (request) =>
          request.swaths.length ? answerPlanRequest(request) : aimed(answerWith(...paths), request),
      },
    );
    await night.until(() => night.robot(1).condition === "curing");
    expect(night.body(1).position.x).toBeLessThan(9 - 0.32 - 0.09);
    await night.finish("complete");
    const settings = drivingSettings({ ...RIDGEBACK, robots: 2, cureTime: 20, job: "fill" });
    expect(verifyTracks(deck, night.simulation.tracks(), settings).figures.sealing?.runOverM).toBe(0);
  });
});

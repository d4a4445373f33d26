import { describe, expect, it } from "vitest";
import { add } from "../../src/geometry/point.js";
import { assessDriven } from "../../src/mission/assessDriven.js";
import type { JournalRecord } from "../../src/mission/record/journal.js";
import { answerPlanRequest } from "../../src/mission/replanning/answerPlanRequest.js";
import { isCommitted } from "../../src/mission/replanning/planRequest.js";
import type { Settings } from "../../src/settings/schema.js";
import { Truth } from "../../src/sim/simulatedDetector.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { Simulation, type SimulationOptions } from "../../src/sim/simulation.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { failuresOf } from "../support/campaign.js";
import { aimed, answerWith, drivingSettings, runFor, runToEnd, startsIn, timed } from "../support/missions.js";
import { line, rectangularSite } from "../support/sites.js";

const CRACKS = [line(2, 2, 4, 3, 6, 2.5), line(9, 4, 10, 6.5)];
const [truth, blank] = [rectangularSite(12, 8, CRACKS), rectangularSite(12, 8)];
const EYES = { robots: 2, planner: "auto", detectionNoise: 0.01, missedShare: 0.1, falseShare: 0.05 } as const;

function begin(given: Partial<Settings>, options: SimulationOptions = {}, survey = truth) {
  const settings = drivingSettings({ robots: 2, autoStart: true, ...given });
  const simulation = new Simulation(settings, options);
  simulation.mission.receiveSurvey(survey);
  return { simulation, settings };
}

describe("robots with detectors", () => {
  it("find and seal every crack of a blank map, and hardly stand for plans", async () => {
    const mission = await simulateMission(blank, drivingSettings({ ...EYES, latency: 0.04 }), { truth });
    const { taskTimeS, hurriedLegs } = mission.assessment.figures;
    expect([failuresOf(mission), hurriedLegs]).toEqual([[], 0]);
    expect(mission.status.planWaitS).toBeLessThan(0.02 * 2 * taskTimeS);
    expect(mission.cracks?.found.length).toBeGreaterThan(0);
  });

  it("seal the true cracks once when the survey is 25 cm off, and say by how much", async () => {
    const off = rectangularSite(
      12,
      8,
      CRACKS.map((crack) => crack.map((point) => add(point, { x: -0.15, y: 0.2 }))),
    );
    const mission = await simulateMission(off, drivingSettings(EYES), { truth });
    expect(failuresOf(mission)).toEqual([]);
    expect(mission.status.surveyOffset).toEqual({ x: expect.closeTo(0.15, 1), y: expect.closeTo(-0.2, 1) });
    expect(mission.events.some(({ text }) => text.includes("from where the survey has them"))).toBe(true);
  });

  it("leave a stain alone when seal_unseen is off", async () => {
    const stained = rectangularSite(12, 8, [...CRACKS, line(3, 6, 6, 6.5)]);
    const mission = await simulateMission(stained, drivingSettings({ ...EYES, sealUnseen: false }), { truth });
    expect(failuresOf(mission)).toEqual([]);
    expect(mission.cracks?.notSeen.length).toBeGreaterThan(0);
  });

  it("keep what they have seen through a restart", async () => {
    const journal: JournalRecord[] = [];
    const eyes = new Truth(truth, drivingSettings(EYES));
    const { simulation, settings } = begin(
      EYES,
      { truth: eyes, onRecords: (records) => journal.push(...records) },
      blank,
    );
    await runFor(simulation, 100, () => simulation.mission.seenCracks().length > 40);
    const seen = simulation.mission.history().sightings;
    simulation.crash();
    await runFor(simulation, 2);
    simulation.restart(journal);
    expect(simulation.mission.history().sightings).toEqual(seen);
    await runFor(simulation, 2);
    simulation.mission.command("resume");
    await runToEnd(simulation);
    expect(assessDriven(truth, simulation.tracks(), settings, simulation.mission.history()).faults).toEqual([]);
  });
});

describe("a new plan under way", () => {
  it.each([false, true])("stops no robot that a breakdown leaves free (mode only: %s)", async (modeOnly) => {
    const { simulation, settings } = begin({ fail: ["robot_1@2"] }, { modeOnly }, rectangularSite(30, 12));
    await runFor(simulation, 3);
    const modes = new Set<string>();
    await runFor(simulation, 6, () => modes.add(simulation.mission.status().robots[1].mode).has("idle"));
    expect(simulation.mission.history().answered?.wrecks).toMatchObject([{ name: "robot_1" }]);
    expect([[...modes], simulation.mission.status().planWaitS]).toEqual([["explore"], 0]);
    await runToEnd(simulation);
    const history = simulation.mission.history();
    expect(assessDriven(rectangularSite(30, 12), simulation.tracks(), settings, history).faults).toEqual([]);
  });

  it("that is late holds each robot within what it was committed to, and no crack is sealed twice", async () => {
    const answer: SimulationOptions["answer"] = async (request) => ({
      ...(await answerPlanRequest(request)),
      workS: 15,
    });
    const { simulation, settings } = begin({}, { answer });
    await runFor(simulation, 100, () => simulation.mission.status().robots.some(({ nozzle }) => nozzle?.isOpen));
    const more = rectangularSite(12, 8, [...CRACKS, line(6, 6, 7, 6)]);
    simulation.mission.receiveSurvey(more);
    await runFor(simulation, 14);
    expect(simulation.mission.status().robots.map(({ mode }) => mode)).toEqual(["idle", "idle"]);
    await runToEnd(simulation);
    const { faults, figures } = assessDriven(more, simulation.tracks(), settings, simulation.mission.history());
    expect([faults, figures.sealing?.sealedTwiceM]).toEqual([[], expect.closeTo(0, 1)]);
  });

  // The first robot's old path runs straight at where the second then parks. Its new one turns off just short of that.
  it.each([false, true])("lets no robot that misses it touch another (mode only: %s)", async (modeOnly) => {
    const deck = rectangularSite(20, 10);
    const answer: SimulationOptions["answer"] = async (request) => {
      const [first, second] = startsIn(request) ?? [];
      const paths = isCommitted(request)
        ? [timed([first.x, 2, "explore", 8], [10.8, 2], [10.8, 1]), timed([second.x, second.y], [12, 2])]
        : request.swaths.length === 0 && [timed([2, 2], [18, 2]), timed([12, 4], [12, 3.9])];
      return paths ? aimed(answerWith(...paths), request) : { unreachable: [] };
    };
    const { simulation, settings } = begin({}, { modeOnly, answer, deaf: ["robot_1"] }, deck);
    await runFor(simulation, 2);
    simulation.mission.receiveSurvey(rectangularSite(20, 10, [line(5, 8)]));
    await runFor(simulation, 40);
    expect(simulation.robots[1].position.y).toBeCloseTo(2, 1);
    expect(verifyTracks(deck, simulation.tracks(), settings).figures.closestRobotsM).toBeGreaterThanOrEqual(1);
  });
});

import { describe, expect, it } from "vitest";
import { add, direction, distance, dot, ORIGIN, rotate, scale, subtract } from "../../src/geometry/point.js";
import { cloudPoints } from "../../src/geometry/pointCloud.js";
import { answerPlanRequest } from "../../src/mission/replanning/answerPlanRequest.js";
import { assessDriven } from "../../src/mission/assessDriven.js";
import type { JournalRecord } from "../../src/mission/record/journal.js";
import type { PlanRequest } from "../../src/mission/replanning/planRequest.js";
import type { Site } from "../../src/model/site.js";
import type { Settings } from "../../src/settings/schema.js";
import { Simulation } from "../../src/sim/simulation.js";
import { answerWith, drivingSettings, runFor, runToEnd, timed, type Stop } from "../support/missions.js";
import { line, rectangularSite } from "../support/sites.js";

const site = rectangularSite(12, 8, [line(2, 2, 6, 3), line(9, 4, 10, 7)]);

function begin(given: Partial<Settings>, modeOnly = false) {
  const settings = drivingSettings({ robots: 2, autoStart: true, ...given });
  const journal: JournalRecord[] = [];
  const simulation = new Simulation(settings, { modeOnly, onRecords: (records) => journal.push(...records) });
  simulation.mission.receiveSurvey(site);
  const conditions = () => simulation.mission.status().robots.map(({ condition }) => condition);
  const finish = async (surveyed: Site = site) => {
    await runToEnd(simulation);
    const history = { answered: simulation.answered, replans: 1 };
    expect(assessDriven(surveyed, simulation.tracks(), settings, history).faults).toEqual([]);
    expect(simulation.state).toBe("complete");
  };
  return { simulation, journal, conditions, finish };
}

describe("a robot in trouble becomes an obstacle, and can rejoin", () => {
  it("silent", async () => {
    const { simulation, conditions, finish } = begin({ dropout: ["robot_1@3:8"] });
    await runFor(simulation, 10);
    expect(conditions()).toEqual(["silent", "working"]);
    await runFor(simulation, 6);
    expect(simulation.answered?.settings.robotNames).toEqual(["robot_1", "robot_2"]);
    await finish();
  });

  it("stuck", async () => {
    const { simulation, conditions, finish } = begin({ stall: ["robot_1@3:9"], stuckTimeout: 4, rejoinDelay: 8 });
    await runFor(simulation, 11);
    expect(conditions()).toEqual(["stuck", "working"]);
    expect(simulation.answered?.wrecks).toEqual([{ name: "robot_1", line: [simulation.robots[0].position] }]);
    await runFor(simulation, 8);
    expect(simulation.answered?.wrecks).toEqual([]);
    await finish();
  });

  it("straying", async () => {
    const { simulation, conditions, finish } = begin({});
    await runFor(simulation, 3);
    const [robot] = simulation.robots;
    const across = rotate(direction(ORIGIN, robot.velocity), Math.PI / 2);
    const inward = Math.sign(dot(across, subtract({ x: 6, y: 4 }, robot.position)));
    robot.position = add(robot.position, scale(across, 0.5 * inward));
    await runFor(simulation, 0.4);
    expect(conditions()).toEqual(["straying", "standing"]);
    await finish();
  });

  it("but a lone robot is tried again for as long as it takes", async () => {
    await begin({ robots: 1, stall: ["robot_1@3:60"], stuckTimeout: 4, rejoinDelay: 5 }).finish();
  });
});

it("sees a mission through with robots that heed only the mode", async () => {
  await begin({ latency: 0.04, modeDelay: 0.1, stall: ["robot_2@4:6"] }, true).finish();
});

describe("after a crash", () => {
  it.each([0.3, 9, 17])("at %s s the mission comes back paused with its progress, and ends whole", async (seconds) => {
    const { simulation, journal, finish } = begin({ latency: 0.04, poseNoise: 0.01 });
    await runFor(simulation, 1 + seconds);
    const { filledPoints } = simulation.mission.status();
    simulation.crash();
    await runFor(simulation, 3);
    const places = simulation.robots.map(({ position }) => position);
    simulation.restart(structuredClone(journal));
    simulation.mission.receiveSurvey(site);
    expect(simulation.mission.status().filledPoints).toBe(filledPoints);
    await runFor(simulation, 5);
    expect([simulation.state, simulation.robots.map(({ position }) => position)]).toEqual(["paused", places]);
    simulation.mission.command("resume");
    await finish();
  });

  it.each([2, 2.03, 3.31, 4.77])("at %s s into a fill run, under 5 cm of it is asked for again", async (seconds) => {
    const deck = rectangularSite(10, 2, [line(1, 1, 9, 1)]);
    const [journal, requests]: [JournalRecord[], PlanRequest[]] = [[], []];
    const simulation = new Simulation(drivingSettings({ robots: 1, autoStart: true, latency: 0.04 }), {
      onRecords: (records) => journal.push(...records),
      answer: (request) =>
        requests.push(request) > 1
          ? answerPlanRequest(request)
          : Promise.resolve(answerWith(timed([1, 1, "fill"], [9, 1]))),
    });
    simulation.mission.receiveSurvey(deck);
    await runFor(simulation, seconds);
    simulation.crash();
    await runFor(simulation, 2);
    simulation.restart(journal);
    await runFor(simulation, 3);
    const { waypoints } = simulation.tracks()[0];
    const filledTo = waypoints[waypoints.findLastIndex(({ mode }) => mode === "fill") + 1].x + 0.44;
    const asked = [...cloudPoints(requests[1].site.crackPoints), ...cloudPoints(requests[1].doubtfulPoints)];
    const openFrom = Math.min(...asked.map(({ x }) => x));
    // Crack points lie 2 cm apart.
    expect(filledTo - openFrom).toBeGreaterThan(-0.02);
    expect(filledTo - openFrom).toBeLessThan(0.05);
  });

  it("a robot that was already dead is still an obstacle", async () => {
    const { simulation, journal, finish } = begin({ fail: ["robot_1@3"] });
    await runFor(simulation, 12);
    const wrecks = simulation.answered?.wrecks;
    expect(wrecks).toHaveLength(1);
    simulation.crash();
    simulation.restart(journal);
    simulation.mission.command("resume");
    await finish();
    expect(simulation.answered?.wrecks).toEqual(wrecks);
  });

  it("a complete mission stays complete, also when its survey comes again", async () => {
    const { simulation, journal, finish } = begin({});
    await finish();
    simulation.restart(journal);
    simulation.mission.receiveSurvey(site);
    expect(simulation.mission.status()).toMatchObject({ state: "complete", replanning: false });
  });
});

it.each([0.04, 0.07, 0.5])("keeps its place through noise, on fill runs that turn back after %s m", async (depth) => {
  const teeth = Array.from({ length: 8 }, (_, tooth): Stop[] => [
    [1 + tooth, 1, "fill"],
    [1 + tooth, 1 + depth, tooth % 2 ? "fill" : "explore"],
    [1 + tooth + depth / 3, 1],
  ]);
  const reasons: string[] = [];
  const simulation = new Simulation(drivingSettings({ robots: 1, autoStart: true, poseNoise: 0.02 }), {
    answer: ({ reason }) =>
      Promise.resolve(reasons.push(reason) === 1 ? answerWith(timed(...teeth.flat(), [10, 1])) : { unreachable: [] }),
  });
  simulation.mission.receiveSurvey(site);
  await runToEnd(simulation);
  expect(reasons[1]).toContain("all paths are driven");
  const filled = simulation.tracks()[0].waypoints.filter((_, index, all) => all.at(index - 1)?.mode === "fill");
  for (const [, [x, y]] of teeth) {
    expect(Math.min(...filled.map((point) => distance(point, { x, y })))).toBeLessThan(0.035);
  }
});

import { describe, expect, it } from "vitest";
import { add, direction, distance, dot, ORIGIN, rotate, scale, subtract } from "../../src/geometry/point.js";
import { answerPlanRequest } from "../../src/mission/replanning/answerPlanRequest.js";
import { assessDriven } from "../../src/mission/assessDriven.js";
import type { JournalRecord } from "../../src/mission/record/journal.js";
import type { PlanRequest } from "../../src/mission/replanning/planRequest.js";
import type { Site } from "../../src/model/site.js";
import type { Settings } from "../../src/settings/schema.js";
import type { Waypoint } from "../../src/model/route.js";
import { Simulation } from "../../src/sim/simulation.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { aimed, answerWith, drivingSettings, runFor, runToEnd, timed, type Stop } from "../support/missions.js";
import { line, rectangularSite } from "../support/sites.js";

const site = rectangularSite(12, 8, [line(2, 2, 6, 3), line(9, 4, 10, 7)]);

function begin(given: Partial<Settings>, modeOnly = false) {
  const settings = drivingSettings({ robots: 2, autoStart: true, ...given });
  const journal: JournalRecord[] = [];
  const simulation = new Simulation(settings, { modeOnly, onRecords: (records) => journal.push(...records) });
  simulation.mission.receiveSurvey(site);
  const conditions = () => simulation.mission.status().robots.map(({ condition }) => condition);
  const finish = async (surveyed: Site = site, broken: string[] = []) => {
    await runToEnd(simulation);
    const history = { answered: simulation.mission.history().answered, replans: 1 };
    expect(assessDriven(surveyed, simulation.tracks(), settings, history).faults.map(({ kind }) => kind)).toEqual(
      broken,
    );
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
    expect(simulation.mission.plan?.robots.map(({ name }) => name)).toEqual(["robot_1", "robot_2"]);
    await finish();
  });

  it("stuck", async () => {
    const { simulation, conditions, finish } = begin({ stall: ["robot_1@3:9"], stuckTimeout: 4, rejoinDelay: 8 });
    await runFor(simulation, 11);
    expect(conditions()).toEqual(["stuck", "working"]);
    expect(simulation.mission.history().answered?.wrecks).toEqual([
      { name: "robot_1", line: [simulation.robots[0].position] },
    ]);
    await runFor(simulation, 8);
    expect(simulation.mission.history().answered?.wrecks).toEqual([]);
    await finish();
  });

  it("straying", async () => {
    const { simulation, conditions, finish } = begin({});
    await runFor(simulation, 3);
    await runFor(simulation, 30, () => simulation.mission.status().robots[0].mode === "explore");
    await runFor(simulation, 0.1);
    const [robot] = simulation.robots;
    const across = rotate(direction(ORIGIN, robot.velocity), Math.PI / 2);
    const inward = Math.sign(dot(across, subtract({ x: 6, y: 4 }, robot.position)));
    robot.position = add(robot.position, scale(across, 0.5 * inward));
    await runFor(simulation, 0.4);
    expect(conditions()).toEqual(["straying", "standing"]);
    // The push itself is faster than a robot may drive.
    await finish(site, ["hurried_legs"]);
  });

  it("stuck on a path too short to show it", async () => {
    const notices: string[] = [];
    const simulation = new Simulation(
      drivingSettings({ robots: 1, autoStart: true, poseNoise: 0.005, stall: ["1@0:60"] }),
      {
        answer: (request) => Promise.resolve(aimed(answerWith(timed([2, 2, "fill"], [2.06, 2])), request)),
        onNotice: ({ message }) => notices.push(message),
      },
    );
    simulation.mission.receiveSurvey(site);
    await runFor(simulation, 45);
    expect([simulation.state, notices]).toEqual([
      "running",
      expect.arrayContaining(["robot_1 has not moved for 20 s."]),
    ]);
  });

  it("but a lone robot is tried again for as long as it takes", async () => {
    await begin({ robots: 1, stall: ["robot_1@3:60"], stuckTimeout: 4, rejoinDelay: 5 }).finish();
  });
});

it.each([{}, { sealSpeed: 0.1, nozzleSpeed: 0.3 }])(
  "seals each crack once through pauses and a stall, with %o",
  async (gantry) => {
    const { simulation, finish } = begin({ ...gantry, latency: 0.05, poseNoise: 0.005, stall: ["robot_1@9:4"] });
    for (let pauses = 0; pauses < 3; pauses++) {
      await runFor(simulation, 60, () => simulation.mission.status().robots.some(({ nozzle }) => nozzle?.isOpen));
      await runFor(simulation, 0.7);
      simulation.mission.command("pause");
      await runFor(simulation, 1);
      expect(simulation.mission.status().robots.map(({ nozzle }) => nozzle?.isOpen)).toEqual([false, false]);
      simulation.mission.command("resume");
    }
    await finish();
    expect(simulation.mission.status().replans).toBe(0);
    const [recorded, laid] = [simulation.mission.tracks(), simulation.tracks()].map(
      (tracks) => verifyTracks(site, tracks, drivingSettings()).figures.sealing,
    );
    expect(laid?.strokes).toBeGreaterThan(4);
    expect(Math.abs((laid?.sealedM ?? 0) - 7.29)).toBeLessThan(0.2);
    expect(Math.abs((recorded?.sealedM ?? 0) - 7.29)).toBeLessThan(0.2);
  },
);

it("hears of the bead that a robot laid while its link was lost, even after a replan", async () => {
  const { simulation, finish } = begin({ latency: 0.1, dropout: ["robot_1@3:8", "robot_2@3:5"], robots: 2 });
  await finish();
  const [recorded, laid] = [simulation.mission.tracks(), simulation.tracks()].map(
    (tracks) => verifyTracks(site, tracks, drivingSettings()).figures.sealing,
  );
  expect(simulation.mission.status().replans).toBeGreaterThan(0);
  expect(laid?.sealedTwiceM).toBeLessThan(0.05);
  expect(recorded?.sealedM).toBeCloseTo(laid?.sealedM ?? NaN, 1);
});

it("sees a mission through with robots that heed only the mode, which brake only once they are told to fill", async () => {
  await begin({ latency: 0.04, modeDelay: 0.1, stall: ["robot_2@4:6"] }, true).finish(site, ["hurried_legs"]);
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

  it.each([2, 2.03, 3.31, 4.77])("at %s s into a fill run, the stroke goes on where it stopped", async (seconds) => {
    const deck = rectangularSite(10, 2, [line(1, 1, 9, 1)]);
    const [journal, requests]: [JournalRecord[], PlanRequest[]] = [[], []];
    const simulation = new Simulation(drivingSettings({ robots: 1, autoStart: true, latency: 0.04 }), {
      onRecords: (records) => journal.push(...records),
      answer: (request) =>
        requests.push(request) > 1
          ? answerPlanRequest(request)
          : Promise.resolve(aimed(answerWith(timed([1, 1, "fill"], [9, 1])), request)),
    });
    simulation.mission.receiveSurvey(deck);
    await runFor(simulation, seconds);
    simulation.crash();
    await runFor(simulation, 2);
    simulation.restart(journal);
    await runFor(simulation, 3);
    const sealedTo = simulation.tracks()[0].strokes?.[0].at(-1)?.x ?? NaN;
    const goesOnAt = Math.min(...(simulation.plans[1].robots[0].strokes ?? []).flat().map(({ x }) => x));
    expect(Math.abs(goesOnAt - sealedTo)).toBeLessThan(0.04);
    expect(simulation.mission.tracks()[0].strokes?.flat().at(-1)?.x).toBeCloseTo(sealedTo, 2);
  });

  it("a robot that was already dead is still an obstacle", async () => {
    const { simulation, journal, finish } = begin({ fail: ["robot_1@3"] });
    await runFor(simulation, 12);
    const wrecks = simulation.mission.history().answered?.wrecks;
    expect(wrecks).toHaveLength(1);
    simulation.crash();
    simulation.restart(journal);
    simulation.mission.command("resume");
    await finish();
    expect(simulation.mission.history().answered?.wrecks).toEqual(wrecks);
  });

  it("a complete mission stays complete, also when its survey comes again", async () => {
    const { simulation, journal, finish } = begin({});
    await finish();
    simulation.restart(journal);
    simulation.mission.receiveSurvey(site);
    expect(simulation.mission.status()).toMatchObject({ state: "complete", replanning: false });
  });
});

/** Where a robot with noisy poses fills, on the one path that it is given. */
async function filledPlacesOn(waypoints: Waypoint[], strokes: Waypoint[][]) {
  const reasons: string[] = [];
  const answer = answerWith(waypoints);
  Object.assign(answer.plan?.robots[0] ?? {}, { strokes });
  const simulation = new Simulation(drivingSettings({ robots: 1, autoStart: true, poseNoise: 0.02 }), {
    answer: ({ reason }) => Promise.resolve(reasons.push(reason) === 1 ? answer : { unreachable: [] }),
  });
  simulation.mission.receiveSurvey(site);
  await runToEnd(simulation);
  expect(reasons[1]).toContain("all paths are driven");
  return simulation.tracks()[0].waypoints.filter((_, index, all) => all.at(index - 1)?.mode === "fill");
}

it("starts the pump only for fill runs that have a stroke", async () => {
  const path = timed([1, 1], [3, 1, "fill"], [4, 1], [7, 1, "fill"], [8, 1], [10, 1]);
  const filled = await filledPlacesOn(path, [path.slice(3, 5)]);
  expect(Math.min(...filled.map(({ x }) => x))).toBeCloseTo(7, 0);
});

it.each([0.04, 0.07, 0.5])("keeps its place through noise, on fill runs that turn back after %s m", async (depth) => {
  const teeth = Array.from({ length: 8 }, (_, tooth): Stop[] => [
    [1 + tooth, 1, "fill"],
    [1 + tooth, 1 + depth, tooth % 2 ? "fill" : "explore"],
    [1 + tooth + depth / 3, 1],
  ]);
  const path = timed(...teeth.flat(), [10, 1]);
  const strokes = path.flatMap(({ mode }, at) => (mode === "fill" ? [path.slice(at, at + 2)] : []));
  const filled = await filledPlacesOn(path, strokes);
  for (const [, [x, y]] of teeth) {
    expect(Math.min(...filled.map((point) => distance(point, { x, y })))).toBeLessThan(0.035);
  }
});

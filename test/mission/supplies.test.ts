import { describe, expect, it } from "vitest";
import { clamp, distance } from "../../src/geometry/point.js";
import { assessDriven } from "../../src/mission/assessDriven.js";
import { StrokeTracker } from "../../src/mission/fleet/strokeTracker.js";
import type { JournalRecord } from "../../src/mission/record/journal.js";
import { Tank } from "../../src/mission/supplies/tank.js";
import { MeasuredPath } from "../../src/motion/measuredPath.js";
import type { Settings } from "../../src/settings/schema.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { Simulation } from "../../src/sim/simulation.js";
import { failuresOf } from "../support/campaign.js";
import { answerWith, drivingSettings, MissionBench, Rehearsal, runFor, runToEnd, timed } from "../support/missions.js";
import { line, rectangularSite } from "../support/sites.js";

/** Four cracks from kerb to kerb, which take 4.8 L. */
const deck = rectangularSite(
  14,
  6,
  [5, 7.5, 10, 12.5].map((x) => line(x, 0, x, 6)),
);
const starts = line(1, 1, 1, 2.5);
const simulate = (given: Partial<Settings>) =>
  simulateMission(deck, drivingSettings({ robots: 2, ...given }), { starts });

function begin(given: Partial<Settings>) {
  const [settings, journal] = [drivingSettings({ robots: 2, autoStart: true, ...given }), [] as JournalRecord[]];
  const simulation = new Simulation(settings, { starts, onRecords: (records) => journal.push(...records) });
  simulation.mission.receiveSurvey(deck);
  const robotThat = (state: string) =>
    simulation.mission.status().robots.findIndex(({ condition }) => condition === state);
  const finish = async () => {
    await runToEnd(simulation);
    const { faults } = assessDriven(deck, simulation.tracks(), settings, simulation.mission.history());
    expect([simulation.state, faults]).toEqual(["complete", []]);
  };
  return { simulation, journal, robotThat, finish };
}

describe("tanks", () => {
  it("are refilled as planned, for refill_time, whatever the delays", async () => {
    const mission = await simulate({ tankVolume: 1.5, refillTime: 6, stall: ["1@12:8"], latency: 0.06 });
    expect([failuresOf(mission), mission.status.replans]).toEqual([[], 0]);
    expect(mission.assessment.figures.sealing?.refills).toBe(mission.plan.figures.sealing?.refills);
  });

  it.each([0.7, 1])(
    "that lose %d of their sealant send the robot to refill, and nothing is left unsealed",
    async (share) => {
      const { simulation, robotThat, finish } = begin({ robots: 1, tankVolume: 5.5, latency: 0.06 });
      const isSealing = () => simulation.mission.status().robots[0].nozzle?.isOpen === true;
      await runFor(simulation, 100, isSealing);
      await runFor(simulation, 1);
      simulation.robots[0].supplies.litres *= 1 - share;
      await runFor(simulation, 100, () => robotThat("refilling") === 0);
      expect(distance(simulation.robots[0].position, starts[0])).toBeLessThan(3);
      await finish();
    },
  );

  it("that no one fills leave their work to the others, and the operator's word ends the wait", async () => {
    const { simulation, robotThat, finish } = begin({ tankVolume: 2, refillTime: 1, stuckTimeout: 5 });
    await runFor(simulation, 200, () => robotThat("refilling") >= 0);
    const { supplies } = simulation.robots[robotThat("refilling")];
    supplies.attend = () => undefined;
    Object.assign(supplies, { waits: undefined });
    await runFor(simulation, 9);
    expect(simulation.mission.plan?.robots.filter(({ strokes }) => strokes?.length)).toHaveLength(1);
    expect(simulation.mission.serviced().success).toBe(true);
    await finish();
  });

  it("are counted for a robot that does not tell its level, also across a restart, and its word counts before that", () => {
    const path = timed([1, 1, "fill"], [6, 1]);
    const bench = MissionBench.running(rectangularSite(8, 2, [line(1, 1, 6, 1)]), [path], { tankVolume: 3 });
    for (let x = 1; x <= 5; x += 0.008) bench.step({ x, y: 1 });
    const litresIn = ({ mission }: MissionBench) => mission.status().robots[0].litres;
    expect(litresIn(bench)).toBeCloseTo(3 - 4.4 * 0.2, 1);
    expect(litresIn(new MissionBench({ tankVolume: 3 }, bench.journal))).toBe(litresIn(bench));
    bench.mission.receiveSealant("robot_1", 1.25, bench.now);
    expect([litresIn(bench), bench.mission.serviced().success]).toEqual([1.25, false]);
  });
});

describe("batteries", () => {
  it("send a robot home with its reserve, and it rejoins when charged", async () => {
    const mission = await simulate({ robots: 2, batteryLife: 90, drain: ["1@6:0.45"], batteryReserve: 0.2 });
    expect(failuresOf(mission)).toEqual([]);
    expect(mission.supplies.leastCharge).toBeGreaterThan(0.19);
    const told = mission.events.map(({ text }) => text).join(" ");
    expect(told).toMatch(/robot_1 has \d+% of its charge left.*robot_1 is charged.*robot_1 can work/);
  });

  it("of a lone robot make the mission wait, and say so", async () => {
    const mission = await simulate({ robots: 1, batteryLife: 90 });
    expect(failuresOf(mission)).toEqual([]);
    expect(mission.events.some(({ text }) => text.includes("waits for robot_1 to charge"))).toBe(true);
  });
});

describe("a robot does not set off", () => {
  it("while it says that it is charging, unless the operator says so", () => {
    const path = timed([1, 1], [6, 1]);
    const bench = new MissionBench({ autoStart: true });
    const stand = (charge: number) => {
      bench.mission.receiveCharge("robot_1", charge, bench.now, "charging");
      bench.stand(1, path[0]);
      return [bench.mode, bench.mission.status().robots[0].condition];
    };
    bench.mission.receiveSurvey(deck);
    bench.answer(answerWith(path));
    expect(stand(0.95)).toEqual(["idle", "charging"]);
    bench.mission.serviced();
    expect(stand(0.96)).toEqual(["explore", "working"]);
  });

  it.each([0.1, 0.004])("while its tank rises by %d of itself a second, nor between two cans", (rate) => {
    const tank = new Tank(drivingSettings({ tankVolume: 10 }), () => ({ laid: 0, sinceRefill: 0 }));
    tank.read(1, 0);
    const isRefilled = tank.arrive(0);
    const levelAt = (t: number) => Math.min(5, 1 + 10 * rate * t) + clamp(10 * rate * (t - 6) - 4, 0, 5);
    let t = 0;
    while (!isRefilled(t)) tank.read(levelAt((t += 0.2)), t);
    expect(levelAt(t - 1)).toBe(10);
  });
});

it("counts progress in work done, which does not leap when a robot turns home or is stuck", async () => {
  const run = new Rehearsal(deck, starts, {
    robots: 2,
    batteryLife: 90,
    drain: ["1@6:0.7"],
    stall: ["2@8:30"],
    stuckTimeout: 3,
  });
  const shares = [0];
  while (run.state !== "complete") {
    await run.wait(1);
    shares.push(run.mission.status().progress);
  }
  expect(Math.max(...shares.slice(2).map((share, at) => share - shares[at + 1]))).toBeLessThan(0.1);
});

describe("wet sealant", () => {
  it.each([{ stall: ["1@6:15"] }, { fail: ["2@25"] }, { tankVolume: 2 }])("is not crossed, with %o", async (given) => {
    expect(failuresOf(await simulate({ cureTime: 200, returnHome: true, ...given }))).toEqual([]);
  });

  it("is not excused by a point that was sealed long before, and that a new path begins with", () => {
    const points = [0, 5].map((along) => ({ x: along, y: 0, along, begins: true }));
    const strokes = new StrokeTracker({ id: 1, pathId: 1, points });
    const before = strokes.wayToSealing(0.5);
    strokes.done = 1;
    expect([before, strokes.wayToSealing(0.5)]).toEqual([0.5, 4.5]);
  });

  it("holds a robot whose path crosses it, until it has cured", () => {
    const path = timed([3, 1, "fill"], [3, 3], [5, 3], [5, 2], [1, 2]);
    const bench = MissionBench.running(rectangularSite(8, 4, [line(3, 1, 3, 3)]), [path], { cureTime: 60 });
    const way = new MeasuredPath(path);
    let along = 0;
    const drive = (seconds: number) => {
      for (let step = 0; step < seconds / 0.02; step++) {
        if (bench.mode !== "idle") along += 0.008;
        bench.step(way.pointAt(along));
      }
    };
    drive(55);
    expect([way.pointAt(along).x > 3.8, bench.problem]).toEqual([true, expect.stringMatching(/sealant to cure/)]);
    drive(20);
    expect(way.pointAt(along).x).toBeLessThan(2);
  });
});

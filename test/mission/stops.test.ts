import { describe, expect, it } from "vitest";
import { add, direction, distance, ORIGIN, rotate, scale, type Point } from "../../src/geometry/point.js";
import { lengthOfAll } from "../../src/geometry/polyline.js";
import { MissionRun } from "../../src/mission/missionRun.js";
import type { FollowerStatus } from "../../src/model/stops.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { failuresOf } from "../support/campaign.js";
import { answerWith, drivingSettings, MissionBench, Rehearsal, timed } from "../support/missions.js";
import { line, rectangularSite } from "../support/sites.js";

const deck = rectangularSite(16, 8, [line(3, 2, 7, 2.5), line(10, 3, 13, 6)]);
const starts = line(1, 1, 15, 7);
const path = timed([1, 1], [3, 1, "fill"], [6, 1], [15, 1]);
const onBench = (given = {}) => MissionBench.running(rectangularSite(16, 8, [line(3, 1, 6, 1)]), [path], given);

describe("an emergency stop", () => {
  it("holds its robot until release, through resume and a restart, while the other does its work", async () => {
    const run = new Rehearsal(deck, starts, { stuckTimeout: 4 });
    await run.until(() => run.robot(0).nozzle?.isOpen === true);
    run.simulation.signal("robot_1", "emergency_stop", true);
    await run.wait(1);
    const place = run.body(0).position;
    expect(run.mission.commandRobot("robot_1", "release").success).toBe(false);
    run.simulation.signal("robot_1", "emergency_stop", false);
    await run.wait(5);
    await run.restart();
    run.mission.command("resume");
    await run.until(() => run.mission.status().problem.includes("The fleet waits for robot_1"));
    expect([run.robot(0).condition, run.body(0).position, run.state]).toEqual(["stopped", place, "running"]);
    expect(run.mission.status().progress).toBeGreaterThan(0.9);
    expect(run.kinds).not.toContain("stuck");
    expect(run.mission.commandRobot("robot_1", "release").success).toBe(true);
    await run.finish("complete");
    expect(run.mission.status().filledPoints).toBe(run.mission.status().crackPoints);
  });

  it("that only the follower heard needs release too", () => {
    const bench = onBench();
    for (const halt of ["emergency_stop", undefined] as const) {
      bench.mission.receiveFollowerStatus("robot_1", { halt, isBaseListening: true, settings: {} }, bench.now);
    }
    bench.stand(1, path[0]);
    expect([bench.mode, bench.problem]).toEqual(["idle", expect.stringMatching(/robot_1.*release/)]);
    bench.mission.commandRobot("robot_1", "release");
    expect(bench.mode).toBe("explore");
  });
});

describe("a protective stop", () => {
  it("lets its robot go on 2 s after it is lifted, however often that is said", () => {
    const bench = onBench({ stuckTimeout: 3 });
    const hear = (isRaised: boolean, seconds: number) => {
      bench.mission.receiveStop("robot_1", "protective_stop", isRaised, bench.now);
      bench.stand(seconds, path[0]);
      return bench.mission.status().robots[0].condition;
    };
    expect([hear(false, 0.1), hear(true, 30), hear(false, 1), hear(false, 0.9), hear(false, 0.2)]).toEqual([
      "working",
      "stopped",
      "stopped",
      "stopped",
      "working",
    ]);
    expect(bench.requests).toHaveLength(1);
  });

  it.each([
    { seconds: 1, isShared: false },
    { seconds: 90, isShared: true },
  ])("of $seconds s has its robot's work shared out: $isShared", async ({ seconds, isShared }) => {
    const mission = await simulateMission(deck, drivingSettings({ robots: 2, halt: [`1@6:${seconds}`] }), { starts });
    expect(failuresOf(mission)).toEqual([]);
    expect(mission.events.some(({ kind }) => kind === "relieved")).toBe(isShared);
    expect(mission.status.left).toEqual([]);
  });
});

describe("a robot that is carried", () => {
  it.each([
    { steering: "its follower", modeOnly: false },
    { steering: "the mode alone", modeOnly: true },
  ])("stands, is named and leaves the margin alone, when steered by $steering", async ({ modeOnly }) => {
    const run = new Rehearsal(deck, line(8, 4), { robots: 1 }, { modeOnly });
    await run.wait(3);
    const body = run.body(0);
    const across = rotate(direction(ORIGIN, body.velocity), Math.PI / 2);
    const ways = [1, -1].map((sign) => scale(across, 2 * sign));
    const [from, gapOf] = [body.position, (way: Point) => distance(add(body.position, way), { x: 8, y: 4 })];
    const way = gapOf(ways[0]) < gapOf(ways[1]) ? ways[0] : ways[1];
    for (let step = 1; step <= 150; step++) {
      body.position = add(from, scale(way, step / 150));
      await run.wait(0.01);
    }
    const place = body.position;
    await run.wait(30);
    expect(distance(body.position, place)).toBeLessThan(0.001);
    expect(run.mission.status()).toMatchObject({
      marginWarning: "",
      problem: expect.stringContaining("robot_1 was carried"),
    });
    run.mission.commandRobot("robot_1", "release");
    await run.wait(3);
    expect(distance(body.position, place)).toBeGreaterThan(0.5);
  });

  it("along its path gets no credit for the way", () => {
    const bench = onBench();
    for (let x = 1; x < 3.2; x += 0.01) bench.step({ x, y: 1 });
    const { filledPoints } = bench.mission.status();
    bench.stand(0.1, { x: 5.2, y: 1 });
    expect([bench.mode, bench.mission.status().filledPoints]).toEqual(["idle", filledPoints]);
    expect(bench.problem).toContain("robot_1 was carried");
  });
});

describe("one robot", () => {
  it("that is withdrawn has its last bead struck, and done again once it has rejoined", async () => {
    const run = new Rehearsal(deck, starts);
    const laid = () => lengthOfAll(run.mission.strokes()[0]);
    await run.until(() => laid() > 2);
    const before = laid();
    expect(run.mission.commandRobot("robot_1", "withdraw", 2).message).toMatch(/withdrawn, and \d\.\d\d m/);
    await run.wait(3);
    const [after, place] = [laid(), run.body(0).position];
    expect(before - after).toBeGreaterThan(0.5);
    await run.restart();
    run.mission.command("start");
    await run.wait(10);
    expect([laid(), run.robot(0).condition, run.body(0).position]).toEqual([after, "withdrawn", place]);
    run.mission.commandRobot("robot_1", "rejoin");
    await run.until(() => run.state === "complete");
    expect(run.mission.status().filledPoints).toBe(run.mission.status().crackPoints);
  });

  it("that is withdrawn for good is to be fetched, and what it covers is told in metres", async () => {
    const whole = await simulateMission(deck, drivingSettings({ robots: 2 }), { starts });
    const [first] = whole.driven[0].strokes ?? [];
    const t = first[0].t + 3;
    const mission = await simulateMission(deck, drivingSettings({ robots: 2, withdraw: [`1@${t}:2`] }), { starts });
    expect(mission.assessment.faults).toEqual([]);
    expect(mission.driven[0].strokes?.flat().at(-1)?.t).toBeLessThanOrEqual(t - 2 + 0.02);
    expect(mission.status.problem).toMatch(/behind a robot that is out: \d\.\d\d m of crack.*Fetch robot_1 from \(/);
  });

  it("that is sent home ends there, and the other finishes", async () => {
    const run = new Rehearsal(deck, starts);
    await run.wait(6);
    run.mission.commandRobot("robot_2", "go_home");
    await run.finish("complete");
    expect(distance(run.body(1).position, starts[1])).toBeLessThan(0.05);
  });

  it.each([
    { robot: "rover", command: "hold", redo: 0, message: /no robot "rover".*robot_1/ },
    { robot: "robot_1", command: "hodl", redo: 0, message: /Did you mean hold/ },
    { robot: "robot_1", command: "constructor", redo: 0, message: /no command/ },
    { robot: "robot_1", command: "withdraw", redo: NaN, message: /redo_seconds/ },
    { robot: "robot_1", command: "serviced", redo: 0, message: /does not wait/ },
  ])("refuses $command for $robot with $redo s, and drives on", ({ robot, command, redo, message }) => {
    const bench = onBench();
    const reply = bench.mission.commandRobot(robot, command, redo);
    expect([reply, bench.mode]).toEqual([{ success: false, message: expect.stringMatching(message) }, "explore"]);
  });
});

it("go_home lets each robot end its stroke, ends incomplete with the rest told, and start takes that up", async () => {
  const run = new Rehearsal(deck, starts, { depot: [8, 4] });
  await run.until(() => run.robot(0).nozzle?.isOpen === true);
  const planned = run.mission.plan?.robots[0].strokes?.[0].at(-1) ?? ORIGIN;
  run.mission.command("go_home");
  await run.until(() => run.state !== "running");
  const { state, progress, problem, left } = run.mission.status();
  expect([state, left[0].reason, progress < 0.95]).toEqual(["incomplete", "go_home", true]);
  expect(problem).toMatch(/sent home: .*\d+\.\d\d m² of ground.*start/);
  expect(distance(run.mission.strokes()[0][0].at(-1) ?? ORIGIN, planned)).toBeLessThan(0.05);
  starts.forEach((home, index) => expect(distance(run.body(index).position, home)).toBeLessThan(0.05));
  run.mission.command("start");
  await run.finish("complete");
});

it("go_home leaves a held robot where it is, and ends all the same", async () => {
  const run = new Rehearsal(deck, starts);
  await run.wait(5);
  run.mission.commandRobot("robot_1", "hold");
  run.mission.command("go_home");
  await run.until(() => run.state === "incomplete");
  expect([run.robot(0).condition, distance(run.body(1).position, starts[1]) < 0.05]).toEqual(["held", true]);
});

it("go_home waits for a robot under a protective stop, although its work has been shared out", async () => {
  const run = new Rehearsal(deck, starts, { halt: ["1@3:70"] });
  await run.until(() => run.kinds.includes("relieved"));
  run.mission.command("go_home");
  await run.until(() => run.state !== "running");
  expect([run.state === "paused", distance(run.body(0).position, starts[0]) < 0.05]).toEqual([false, true]);
});

describe("pause and abort", () => {
  it.each(["pause", "abort"] as const)(
    "%s is taken before any survey, and keeps auto_start from driving",
    (command) => {
      const bench = new MissionBench({ autoStart: true });
      expect(bench.mission.command(command).success).toBe(true);
      const restarted = new MissionBench({ autoStart: true }, bench.journal);
      restarted.mission.receiveSurvey(deck);
      restarted.answer(answerWith(path));
      restarted.stand(1, path[0]);
      expect([restarted.state, restarted.mode]).toEqual(["ready", "idle"]);
      expect([restarted.mission.command("resume").success, restarted.mode]).toEqual([true, "explore"]);
    },
  );

  it("a pause during planning holds the action's run too", () => {
    const bench = new MissionBench();
    const run = new MissionRun(bench.mission, drivingSettings());
    bench.mission.receiveSurvey(deck);
    bench.mission.command("pause");
    bench.answer(answerWith(path));
    bench.step(path[0]);
    expect([run.advance(), bench.state]).toEqual([undefined, "ready"]);
  });
});

describe("a robot that stands says why", () => {
  const sound: FollowerStatus = { halt: undefined, isBaseListening: true, settings: { seal_speed: "0" } };

  it.each([
    {
      status: { ...sound, settings: { seal_speed: "2" } },
      seconds: 0.1,
      reason: "seal_speed 2 where the planner has 0",
    },
    { status: { ...sound, isBaseListening: false }, seconds: 0.1, reason: "does not listen" },
    { status: sound, seconds: 3, reason: "has stopped reporting" },
  ])("and start is refused: $reason", ({ status, seconds, reason }) => {
    const bench = new MissionBench();
    bench.mission.receiveSurvey(deck);
    bench.answer(answerWith(path));
    bench.mission.receiveFollowerStatus("robot_1", status, bench.now);
    bench.stand(seconds, path[0]);
    expect(bench.mission.command("start")).toEqual({ success: false, message: expect.stringContaining(reason) });
    expect(bench.mission.status().robots[0].condition).toBe("unfit");
    bench.mission.receiveFollowerStatus("robot_1", sound, bench.now);
    expect([bench.mission.command("start").success, bench.mode]).toEqual([true, "explore"]);
  });

  it("within seconds, if it steers itself and does not", () => {
    const bench = onBench();
    bench.stand(3.5, path[0]);
    expect([bench.mission.status().robots[0].condition, bench.problem]).toEqual([
      "stalled",
      expect.stringContaining("No follower has reported"),
    ]);
  });
});

it("speed_share slows the next order, and is refused out of range", () => {
  const bench = onBench();
  const replies = [0.25, 0.05, NaN].map((share) => bench.mission.setSpeedShare(share).success);
  bench.step(path[0]);
  expect([replies, bench.orders.get("robot_1")?.speedLimit]).toEqual([[true, false, false], 0.3]);
});

import { describe, expect, it } from "vitest";
import { PathFollower } from "../../src/follower/pathFollower.js";
import { add, type Point } from "../../src/geometry/point.js";
import { distanceToPolyline, polylineLength, samplePolyline } from "../../src/geometry/polyline.js";
import { pathIdOf, type Order } from "../../src/model/orders.js";
import type { NozzleCommand, NozzleState, StrokeOrder } from "../../src/model/strokeOrders.js";
import { fleetOf } from "../../src/settings/fleet.js";
import type { Settings } from "../../src/settings/schema.js";
import { SimulatedRobot } from "../../src/sim/simulatedRobot.js";
import { checkNozzle } from "../../src/verify/checkNozzle.js";
import { EXACT } from "../../src/verify/tolerance.js";
import { drivingSettings } from "../support/missions.js";
import { line } from "../support/sites.js";

/** The follower steps at every fourth. */
const TICK = 0.005;
const path = line(0, 0, 3, 0);
const crack = line(0, 0.2, 1, -0.2, 1.2, 0.25, 3, 0);
const strokes: StrokeOrder = {
  id: 7,
  pathId: pathIdOf(path),
  points: samplePolyline(crack, 0.03).map((point, at) => ({ ...point, along: point.x, begins: at === 0 })),
};
const FILL: Order = { mode: "fill", pathId: pathIdOf(path), progress: 0, permittedDistance: 3, speedLimit: 0.4 };

function rig(given: Partial<Settings> = {}, start: Point = path[0], isDue = (tick: number) => tick % 4 === 0) {
  /** What a test does to the gantry: the steps by which its commands come late, and what it tells of itself. */
  const flaws = { lateBy: 0, told: (state: NozzleState): NozzleState | undefined => state };
  const [commands, reported]: [NozzleCommand[], Map<number, Point>] = [[], new Map()];
  const settings = drivingSettings({ sealSpeed: 0.5, nozzleSpeed: 1.5, ...given });
  const robot = new SimulatedRobot("robot_1", start, settings);
  const seen = { now: 1, done: 0, isOpen: false, nozzleOpen: false };
  const follow = (order = strokes) => {
    const follower = new PathFollower(settings, fleetOf(settings)[0]);
    follower.gantry.receiveMark({ id: 7, done: seen.done, stamp: 0 });
    follower.gantry.receiveStrokes(order);
    follower.receivePath(path);
    return (seconds: number, order: Order | undefined, hasPoses = true) => {
      for (const end = seen.now + seconds; seen.now < end; seen.now += TICK) {
        robot.advance(seen.now);
        if (!isDue(Math.round(seen.now / TICK))) continue;
        const pose = robot.localise(seen.now);
        if (pose && hasPoses) follower.receivePose(pose, seen.now);
        const state = robot.gantry.stateAt(seen.now);
        const told = state && flaws.told(state);
        if (told) follower.receiveNozzleState(told, seen.now);
        if (order) follower.receiveOrder({ ...order, progress: robot.position.x }, seen.now);
        const { velocity, nozzleOpen, gantry } = follower.step(seen.now);
        robot.command(velocity, nozzleOpen ? "fill" : "explore");
        commands.push(gantry);
        robot.gantry.receive(commands.at(-1 - flaws.lateBy) ?? commands[0]);
        const report = follower.report(seen.now);
        for (const point of report?.bead ?? []) reported.set(point.stamp, point);
        Object.assign(seen, { nozzleOpen, isOpen: gantry.isOpen, done: report?.done ?? seen.done });
      }
    };
  };
  const laid = () => {
    const track = robot.track();
    expect(Object.values(checkNozzle(track, settings, EXACT)).flat()).toEqual([]);
    const lines = track.strokes ?? [];
    const stray = Math.max(0, ...lines.flat().map((point) => distanceToPolyline(point, crack)));
    return {
      strokes: lines.length,
      stray,
      surplus: lines.reduce((sum, own) => sum + polylineLength(own), -polylineLength(crack)),
    };
  };
  return { robot, seen, follow, laid, flaws, reported };
}

describe("the bead lies on the crack", () => {
  it.each([
    { when: "all is perfect", given: {}, within: 0.003 },
    { when: "the nozzle has no limits", given: { sealSpeed: 0, nozzleSpeed: 0 }, within: 0.003 },
    { when: "the gantry is slower than the base", given: { nozzleSpeed: 0.3 }, within: 0.003 },
    { when: "the robot turns as it drives", given: { headingDrift: 0.8 }, within: 0.005 },
    { when: "poses are noisy, at a crew's rate", given: { poseNoise: 0.005, sealSpeed: 0.1 }, within: 0.008 },
  ])("when $when", ({ given, within }) => {
    const { follow, laid } = rig(given);
    follow()(45, FILL);
    const { strokes, stray, surplus } = laid();
    expect([strokes, stray < within, Math.abs(surplus) < 0.06]).toEqual([1, true, true]);
  });

  it("when control steps come 10 to 35 ms apart", () => {
    const { follow, laid } = rig({}, path[0], (tick) => [0, 4, 8, 15, 17, 21, 28, 30].includes(tick % 34));
    follow()(14, FILL);
    const { stray, surplus } = laid();
    expect([stray < 0.015, surplus < 0.1]).toEqual([true, true]);
  });

  it("when the base is beside its path", () => {
    const { follow, laid } = rig({}, add(path[0], { x: 0, y: 0.08 }));
    follow()(12, FILL);
    expect(laid().stray).toBeLessThan(0.003);
  });
});

it.each([
  { when: "it is told to stand", order: { ...FILL, mode: "idle" as const }, hasPoses: true },
  { when: "it is told to explore", order: { ...FILL, mode: "explore" as const, permittedDistance: 0 }, hasPoses: true },
  { when: "orders stop", order: undefined, hasPoses: true },
  { when: "poses stop", order: FILL, hasPoses: false },
])("shuts the valve when $when, and then goes on where it stopped", ({ order, hasPoses }) => {
  const { seen, follow, laid } = rig();
  const run = follow();
  run(3, FILL);
  expect(seen.isOpen).toBe(true);
  run(0.6, order, hasPoses);
  expect([seen.isOpen, seen.nozzleOpen]).toEqual([false, false]);
  run(12, FILL);
  const { strokes, surplus } = laid();
  expect([strokes, Math.abs(surplus) < 0.01]).toEqual([2, true]);
});

it("goes on from the mission's mark after a restart", () => {
  const { robot, follow, laid } = rig();
  follow()(3, FILL);
  robot.command({ x: 0, y: 0 }, "explore");
  const run = follow();
  run(1, undefined);
  run(12, FILL);
  const { strokes, surplus } = laid();
  expect([strokes, Math.abs(surplus) < 0.06]).toEqual([2, true]);
});

it("waits for the strokes of its own path, but a nozzle without limits need not", () => {
  const ways = [{}, { sealSpeed: 0, nozzleSpeed: 0 }].map((given) => {
    const { robot, seen, follow } = rig(given);
    follow({ ...strokes, pathId: 1 })(2, FILL);
    return [robot.position.x > 0.5, seen.isOpen];
  });
  expect(ways).toEqual([
    [false, false],
    [true, false],
  ]);
});

describe("a gantry that tells its place", () => {
  const UNLIMITED = { sealSpeed: 0, nozzleSpeed: 0 };

  it.each([
    { flaw: "lags by 0.1 s", given: { gantryLag: 0.1 }, lateBy: 0 },
    { flaw: "lags by 0.3 s", given: { gantryLag: 0.3, ...UNLIMITED }, lateBy: 0 },
    { flaw: "gets its commands 0.1 s late", given: { gantrySpeed: 3, ...UNLIMITED }, lateBy: 5 },
    { flaw: "is slower than anyone was told", given: { gantrySpeed: 0.3, ...UNLIMITED }, lateBy: 0 },
    { flaw: "is heavy", given: { gantryLag: 0.05, gantryAcceleration: 5, ...UNLIMITED }, lateBy: 0 },
  ])("lays its bead on the crack, and the record shows where, though it $flaw", ({ given, lateBy }) => {
    const { follow, laid, flaws, seen, robot, reported } = rig(given);
    flaws.lateBy = lateBy;
    follow()(45, FILL);
    const { stray, surplus } = laid();
    expect([seen.done, stray < 0.025, Math.abs(surplus) < 0.15]).toEqual([strokes.points.length, true, true]);
    const offTruth = [...reported.values()].map((point) =>
      Math.min(...(robot.track().strokes ?? []).map((stroke) => distanceToPolyline(point, stroke))),
    );
    expect([offTruth.length > 50, Math.max(...offTruth) < 0.004]).toEqual([true, true]);
  });

  it("keeps its valve shut once it falls silent", () => {
    const { follow, flaws, seen } = rig({ gantryLag: 0.05 });
    const drive = follow();
    drive(3, FILL);
    expect(seen.isOpen).toBe(true);
    flaws.told = () => undefined;
    drive(1, FILL);
    expect(seen.isOpen).toBe(false);
  });

  it("has its robot stand with the pump off when its valve does not shut", () => {
    const { follow, flaws, robot, seen } = rig({ gantryLag: 0.05 });
    flaws.told = (state) => ({ ...state, isOpen: true });
    follow()(5, { ...FILL, mode: "explore" });
    expect([robot.position.x < 0.5, seen.nozzleOpen]).toEqual([true, false]);
  });
});

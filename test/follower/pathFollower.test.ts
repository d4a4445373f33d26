import { describe, expect, it } from "vitest";
import { add, distance, magnitude, ORIGIN, rotate, type Point } from "../../src/geometry/point.js";
import { distanceToPolyline } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import { PathFollower } from "../../src/follower/pathFollower.js";
import { IDLE_ORDER, pathIdOf, type Order } from "../../src/model/orders.js";
import type { Halt, StopKind } from "../../src/model/stops.js";
import { drivingTime } from "../../src/motion/drivingTime.js";
import { fleetOf } from "../../src/settings/fleet.js";
import type { Settings } from "../../src/settings/schema.js";
import { SimulatedRobot } from "../../src/sim/simulatedRobot.js";
import { drivingSettings, MILD_FLAWS, REAL_BASE } from "../support/missions.js";
import { line } from "../support/sites.js";

interface RigOptions extends Partial<Settings> {
  readonly period?: number;
  /** By how many periods the wheels act late. */
  readonly lateSteps?: number;
  readonly start?: Point;
}

/** A follower on a simulated robot. */
function rig(path: Point[], { period = 0.02, lateSteps = 0, start = path[0], ...given }: RigOptions = {}) {
  const settings = drivingSettings(given);
  const follower = new PathFollower(settings, fleetOf(settings)[0]);
  const robot = new SimulatedRobot("robot_1", start, settings);
  follower.receivePath(path);
  const commands: Point[] = [];
  const seen = { offTrack: 0, speed: 0, nozzleOpen: false, secondsMoving: 0, command: ORIGIN };
  const halts = new Set<Halt | undefined>();
  let now = 1;
  const run = (seconds: number, order: Partial<Order> | undefined, hasPoses = true) => {
    for (const end = now + seconds; now < end; now += period) {
      robot.advance(now);
      const pose = robot.localise(now);
      if (hasPoses && pose) follower.receivePose(pose, now);
      if (order) follower.receiveOrder({ ...IDLE_ORDER, ...order }, now);
      const { velocity, nozzleOpen } = follower.step(now);
      commands.push((seen.command = velocity));
      halts.add(follower.status(now)?.halt);
      if (commands.length > lateSteps) robot.command(commands.splice(0, 1)[0], "explore");
      seen.offTrack = Math.max(seen.offTrack, distanceToPolyline(robot.position, path));
      seen.speed = Math.max(seen.speed, magnitude(robot.velocity));
      seen.nozzleOpen = nozzleOpen;
      if (magnitude(robot.velocity) > 0.01) seen.secondsMoving += period;
    }
  };
  const stop = (kind: StopKind, isRaised: boolean) => follower.receiveStop(kind, isRaised, now);
  return { follower, robot, seen, run, stop, halts };
}

/** Long legs, hairpins, tiny legs and tight bends. */
function awkwardPath(seed: number): Point[] {
  const random = new Random(seed);
  const path = [{ x: 0, y: 0 }];
  let heading = 0;
  const go = (length: number, turn: number) =>
    path.push(add(path[path.length - 1], rotate({ x: length, y: 0 }, (heading += turn))));
  for (let part = 0; part < 3; part++) {
    go(random.between(0.3, 2), random.between(-Math.PI, Math.PI));
    go(random.between(0, 0.1), random.between(-1, 1));
    go(2, random.between(-0.3, 0.3));
    for (let corner = random.below(12); corner >= 0; corner--) go(0.065, 0.12);
  }
  return path;
}

const straight = line(0, 0, 20, 0);
const permit = (permittedDistance: number, speedLimit = 1.2): Order => ({
  mode: "explore",
  pathId: pathIdOf(straight),
  progress: 0,
  permittedDistance,
  speedLimit,
});

it.each<RigOptions & { base: string; mode?: "fill"; tolerance: number }>([
  { base: "a perfect base", tolerance: 0.021 },
  { base: "a perfect base that fills", mode: "fill", tolerance: 0.004 },
  { base: "late commands at 20 Hz", period: 0.05, lateSteps: 1, tolerance: 0.03 },
  { base: "noisy poses", poseNoise: 0.02, tolerance: 0.03 },
  { base: "a lag of 0.3 s", motorLag: 0.3, tolerance: 0.021 },
  { base: "a lag of 0.6 s", motorLag: 0.6, tolerance: 0.021 },
  { base: "a lag and late commands", motorLag: 0.3, lateSteps: 3, tolerance: 0.021 },
  { base: "a real base", motorLag: 0.3, poseNoise: 0.005, ...REAL_BASE, tolerance: 0.03 },
])("keeps within $tolerance m and its top speed, with $base", ({ tolerance, mode = "explore" as const, ...given }) => {
  for (let seed = 1; seed <= 6; seed++) {
    const path = awkwardPath(seed);
    const { robot, seen, run } = rig(path, { ...given, seed });
    run(1.5, { mode: "idle" });
    run(mode === "fill" ? 45 : 30, { mode });
    expect(seen.offTrack).toBeLessThan(tolerance);
    expect(seen.speed).toBeLessThanOrEqual(1.2 + 1e-9);
    expect(distance(robot.position, path[path.length - 1])).toBeLessThan(tolerance);
  }
});

it.each(["explore", "fill"] as const)("takes the time that the plan gives it, to %s", (mode) => {
  for (let seed = 1; seed <= 6; seed++) {
    const [path, settings] = [awkwardPath(seed), drivingSettings()];
    const { seen, run } = rig(path);
    run(45, { mode });
    const planned = drivingTime(
      path.map((point) => ({ ...point, mode })),
      fleetOf(settings)[0],
      settings,
    );
    expect(Math.abs(seen.secondsMoving / planned - 1)).toBeLessThan(0.03);
  }
});

it.each([0, 0.12, 0.3, 0.6])("learns a lag of %s s from the poses, and a stall does not mislead it", (motorLag) => {
  const { follower, run } = rig(awkwardPath(1), { motorLag, ...REAL_BASE, stall: ["robot_1@6:20"] });
  run(4, { mode: "explore" });
  const learnt = follower.lag;
  run(20, { mode: "explore" });
  for (const lag of [learnt, follower.lag]) expect(Math.abs(lag - motorLag)).toBeLessThanOrEqual(0.05);
});

it("slows when it is off its path by more than half the margin, and not before", () => {
  const speedAfterShove = (metres: number) => {
    const { robot, run } = rig(straight);
    run(3, { mode: "explore" });
    robot.position = add(robot.position, { x: 0, y: metres });
    run(0.12, { mode: "explore" });
    return robot.velocity.x;
  };
  expect(speedAfterShove(0.015)).toBeGreaterThan(1.19);
  expect(speedAfterShove(0.035)).toBeLessThan(1.15);
});

it("opens the nozzle only once it has slowed to the fill speed", () => {
  const { robot, seen, run } = rig(straight);
  run(3, permit(20));
  while (!seen.nozzleOpen) run(0.01, { ...permit(20, 0.4), mode: "fill" });
  expect(robot.velocity.x).toBeCloseTo(0.4, 1);
});

it("stops at the permitted distance, within the ordered speed", () => {
  const { robot, seen, run } = rig(straight);
  run(10, permit(3, 0.7));
  expect(robot.position.x).toBeCloseTo(3, 3);
  expect(seen.speed).toBeCloseTo(0.7, 6);
});

it("brakes round a bend, not straight on", () => {
  const bend = Array.from({ length: 40 }, (_, corner) => rotate({ x: 3, y: 0 }, corner / 10));
  const { robot, seen, run } = rig(bend);
  run(3, { mode: "explore" });
  run(1.2, { mode: "idle" });
  expect(robot.velocity).toEqual({ x: 0, y: 0 });
  expect(seen.offTrack).toBeLessThan(0.01);
});

it("takes up a path at the ordered progress, where it runs back along itself", () => {
  const path = line(0, 0, 5, 0, 0, 0);
  const { robot, run } = rig(path, { start: { x: 3, y: 0 } });
  run(1.5, { ...permit(10), pathId: pathIdOf(path), progress: 7 });
  expect(robot.position.x).toBeLessThan(2.5);
});

describe("stops by itself and shuts the nozzle", () => {
  it.each([
    { when: "the heartbeat stops", order: undefined, hasPoses: true },
    { when: "its poses stop", order: { mode: "fill" as const }, hasPoses: false },
    {
      when: "the order is for another path",
      order: { ...permit(9), mode: "fill" as const, pathId: 7 },
      hasPoses: true,
    },
    { when: "the order holds NaN", order: { ...permit(NaN), mode: "fill" as const }, hasPoses: true },
  ])("when $when", ({ order, hasPoses }) => {
    const { robot, seen, run } = rig(straight);
    run(2, { mode: "fill" });
    expect([seen.nozzleOpen, robot.velocity.x]).toEqual([true, expect.closeTo(0.4, 9)]);
    run(0.54, order, hasPoses);
    expect(seen.nozzleOpen).toBe(false);
    run(0.3, order, hasPoses);
    expect(robot.velocity).toEqual({ x: 0, y: 0 });
  });

  it.each([{ path: [] }, { path: line(0, 0, NaN, 0) }])("on a path of $path.length unusable points", ({ path }) => {
    const { follower, robot, seen, run } = rig(straight);
    run(2, { mode: "fill" });
    follower.receivePath(path);
    run(0.4, { mode: "fill" });
    expect([seen.nozzleOpen, robot.velocity]).toEqual([false, { x: 0, y: 0 }]);
  });
});

describe("under a stop", () => {
  const FILL = { mode: "fill" } as const;

  it.each(["emergency_stop", "protective_stop"] as const)("sends zero and shuts the nozzle at once: %s", (kind) => {
    const { seen, run, stop, halts } = rig(straight, { motorLag: 0.3 });
    run(3, FILL);
    stop(kind, true);
    for (const seconds of [0.01, 5]) {
      run(seconds, FILL);
      expect([seen.nozzleOpen, magnitude(seen.command)]).toEqual([false, 0]);
    }
    expect([...halts]).toEqual([undefined, kind]);
  });

  it("goes on 2 s after a protective stop, however often it is said to be over", () => {
    const { seen, run, stop } = rig(straight);
    stop("protective_stop", true);
    run(1, FILL);
    for (let repeat = 0; repeat < 4; repeat++) {
      stop("protective_stop", false);
      run(0.47, FILL);
    }
    expect(seen.speed).toBe(0);
    run(0.5, FILL);
    expect([seen.nozzleOpen, seen.speed > 0]).toEqual([true, true]);
  });

  it("goes on after an emergency stop only when an IDLE has come since it ended", () => {
    const { seen, run, stop } = rig(straight);
    stop("emergency_stop", true);
    run(1, { mode: "idle" });
    stop("emergency_stop", false);
    run(5, FILL);
    run(1, { ...permit(NaN), ...FILL });
    run(1, FILL);
    expect(seen.speed).toBe(0);
    run(0.1, { mode: "idle" });
    run(1, FILL);
    expect([seen.nozzleOpen, seen.speed > 0]).toEqual([true, true]);
  });

  it("does not take the hard braking of its base for a lag", () => {
    const { follower, run, stop } = rig(line(0, 0, 100, 0));
    for (let times = 0; times < 8; times++) {
      run(4, { mode: "explore" });
      stop("protective_stop", true);
      run(1, { mode: "explore" });
      stop("protective_stop", false);
    }
    expect(follower.lag).toBe(0);
  });
});

describe("a robot that is carried", () => {
  it.each([
    { way: "aside", stride: { x: 0, y: 0.02 }, strides: 100 },
    { way: "on along its path", stride: { x: 0.02, y: 0 }, strides: 100 },
    { way: "back", stride: { x: -0.02, y: 0 }, strides: 100 },
    { way: "between two poses", stride: { x: 2, y: 0 }, strides: 1 },
  ])("$way stops, and does not set off by itself", ({ stride, strides }) => {
    const { robot, seen, run, halts } = rig(straight, { stall: ["1@7:2"] });
    run(6, { mode: "fill" });
    for (let count = 0; count < strides; count++) {
      robot.position = add(robot.position, stride);
      run(0.01, { mode: "fill" });
    }
    run(0.5, { mode: "fill" });
    expect([seen.nozzleOpen, magnitude(seen.command), [...halts]]).toEqual([false, 0, [undefined, "carried"]]);
    const place = robot.position;
    run(10, { mode: "fill" });
    expect(robot.position).toEqual(place);
    run(0.1, { mode: "idle" });
    run(1, { mode: "fill" });
    expect(robot.position).not.toEqual(place);
  });

  it("is not one with a wild pose, held wheels or every flaw of a real base", () => {
    const flaws = { ...MILD_FLAWS, motorLag: 0.6, poseNoise: 0.02, stall: ["1@9:4"] };
    const { robot, run, halts } = rig(awkwardPath(2), flaws);
    for (let count = 0; count < 20; count++) {
      run(1.1, { mode: "explore" });
      robot.position = add(robot.position, { x: 30, y: 0 });
      run(0.09, { mode: "explore" });
      robot.position = add(robot.position, { x: -30, y: 0 });
    }
    expect([...halts]).toEqual([undefined]);
  });
});

it.each([0, 0.005])("slows for a hairpin that follows a mild corner closely, with %d m of noise", (poseNoise) => {
  const path = line(0, 0, 4, 0, 7, 0, 7.02, 0.002, 5, 1);
  const { seen, run } = rig(path, { poseNoise });
  run(12, { mode: "explore" });
  expect(seen.offTrack).toBeLessThan(0.025);
});

it("learns nothing of its base from wheels that are held", () => {
  const { follower, run } = rig(line(0, 0, 0.3, 0.2), { ...REAL_BASE, motorLag: 0.16, stall: ["1@0:20"] });
  run(15, { mode: "explore" });
  expect(follower.lag).toBe(0);
});

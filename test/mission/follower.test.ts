import { describe, expect, it } from "vitest";
import { add, distance, norm, rotate, type Point } from "../../src/geometry/point.js";
import { segmentsOf } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import { distanceToSegment } from "../../src/geometry/segment.js";
import { Follower } from "../../src/mission/follower.js";
import { IDLE_ORDER, pathIdOf, type Order } from "../../src/mission/orders.js";
import { fleetOf } from "../../src/settings/fleet.js";
import { SimulatedRobot } from "../../src/sim/simulatedRobot.js";
import { drivingSettings } from "../support/missions.js";
import { line } from "../support/sites.js";

/** A follower on a simulated robot, whose wheels act `lagSteps` periods late. */
function rig(path: Point[], { poseNoise = 0, period = 0.02, lagSteps = 0, start = path[0] } = {}) {
  const settings = drivingSettings({ poseNoise });
  const follower = new Follower(settings, fleetOf(settings)[0]);
  const robot = new SimulatedRobot("robot_1", start, settings);
  follower.receivePath(path);
  const commands: Point[] = [];
  const seen = { offTrack: 0, speed: 0, nozzleOpen: false };
  let now = 1;
  const run = (seconds: number, order: Partial<Order> | undefined, hasPoses = true) => {
    for (const end = now + seconds; now < end; now += period) {
      robot.advance(now);
      if (hasPoses) follower.receivePose(robot.localise(), now);
      if (order) follower.receiveOrder({ ...IDLE_ORDER, ...order }, now);
      const { velocity, nozzleOpen } = follower.step(now);
      commands.push(velocity);
      if (commands.length > lagSteps) robot.command(commands.splice(0, 1)[0], "explore");
      const offsets = segmentsOf(path).map((leg) => distanceToSegment(robot.position, ...leg));
      seen.offTrack = Math.max(seen.offTrack, Math.min(...offsets));
      seen.speed = Math.max(seen.speed, norm(robot.velocity.x, robot.velocity.y));
      seen.nozzleOpen = nozzleOpen;
    }
  };
  return { follower, robot, seen, run };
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

it.each([
  { poseNoise: 0, period: 0.02, lagSteps: 0, tolerance: 0.008 },
  { poseNoise: 0, period: 0.05, lagSteps: 1, tolerance: 0.025 },
  { poseNoise: 0.02, period: 0.02, lagSteps: 0, tolerance: 0.02 },
])("keeps within $tolerance m and the speed limit: noise $poseNoise m, period $period s", ({ tolerance, ...given }) => {
  for (let seed = 1; seed <= 6; seed++) {
    const path = awkwardPath(seed);
    const { robot, seen, run } = rig(path, given);
    run(1.5, { mode: "idle" });
    run(30, { mode: "explore" });
    expect(seen.offTrack).toBeLessThan(tolerance);
    expect(seen.speed).toBeLessThanOrEqual(1.2 + 1e-9);
    expect(distance(robot.position, path[path.length - 1])).toBeLessThan(2 * tolerance);
  }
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
  run(1, { ...permit(10), pathId: pathIdOf(path), progress: 7 });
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
    expect([seen.nozzleOpen, robot.velocity.x]).toEqual([true, 0.4]);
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

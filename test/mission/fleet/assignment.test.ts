import { describe, expect, it } from "vitest";
import { Random } from "../../../src/geometry/random.js";
import { MeasuredPath } from "../../../src/motion/measuredPath.js";
import type { Waypoint } from "../../../src/model/route.js";
import { MissionBench, timed } from "../../support/missions.js";
import { line, rectangularSite } from "../../support/sites.js";

const site = rectangularSite(20, 10, [line(3, 1, 6, 1)]);
const straight = timed([1, 1], [3, 1, "fill"], [6, 1], [10, 1]);

/** Walks a robot that heeds no order along a path; returns how far along it the nozzle opened and shut. */
function switchesAlong(path: Waypoint[], stride: number, noise = 0): number[] {
  const bench = MissionBench.running(site, [path], { modeDelay: 0 });
  const [measured, random] = [new MeasuredPath(path), new Random(1)];
  const switches: number[] = [];
  for (let along = 0; along < measured.length; along += stride) {
    const { x, y } = measured.pointAt(along);
    bench.step({ x: x + noise * random.gaussian(), y: y + noise * random.gaussian() });
    if ((bench.mode === "fill") !== (switches.length % 2 === 1)) switches.push(along);
  }
  return switches;
}

function walk(bench: MissionBench, fromX: number, toX: number): void {
  for (let x = fromX; x <= toX + 1e-9; x += 0.01) bench.step({ x, y: 1 });
}

describe.each([
  { name: "a straight line", path: straight, expected: [2, 5] },
  { name: "the way back along the same line", path: timed([1, 1], [5, 1, "fill"], [3, 1], [1, 1]), expected: [4, 6] },
  { name: "the way out along the same line", path: timed([1, 1], [3, 1, "fill"], [5, 1], [1, 1]), expected: [2, 4] },
  {
    name: "a fill leg that crosses the path's own first leg",
    path: timed([1, 3], [6, 3], [6, 5], [4, 5, "fill"], [4, 1], [4, 0.6]),
    expected: [9, 13],
  },
  {
    name: "a second lap 3 cm inside the first",
    path: timed([1, 1], [4, 1], [4, 4], [1, 4], [1, 1.03, "fill"], [3.97, 1.03], [3.97, 3]),
    expected: [11.97, 14.94],
  },
])("the nozzle switches at the right place on $name", ({ path, expected }) => {
  it.each([
    { stride: 0.008, noise: 0, tolerance: 0.07 },
    { stride: 0.11, noise: 0, tolerance: 0.12 },
    { stride: 0.008, noise: 0.02, tolerance: 0.3 },
  ])("with poses $stride m apart and $noise m of noise", ({ stride, noise, tolerance }) => {
    const switches = switchesAlong(path, stride, noise);
    expect(switches).toHaveLength(expected.length);
    switches.forEach((along, index) => expect(Math.abs(along - expected[index])).toBeLessThan(tolerance));
  });
});

describe("the nozzle fails shut", () => {
  const filling = () => {
    const bench = MissionBench.running(site, [straight]);
    walk(bench, 1, 4);
    expect(bench.mode).toBe("fill");
    return bench;
  };

  it.each(["pause", "abort", "shutdown", "replan"] as const)("at once on %s", (command) => {
    const bench = filling();
    if (command === "shutdown") bench.mission.shutdown();
    else bench.mission.command(command);
    expect(bench.mode).toBe("idle");
  });

  it("on a stale pose, and opens again on a fresh one", () => {
    const bench = filling();
    bench.stand(0.6);
    expect(bench.mode).toBe("idle");
    expect(bench.mission.status().robots[0].condition).toBe("stale");
    bench.step({ x: 4.1, y: 1 });
    expect(bench.mode).toBe("fill");
  });

  it("off the track", () => {
    const bench = filling();
    bench.step({ x: 4, y: 1.15 });
    expect(bench.mode).toBe("explore");
  });

  it("on a robot that has stopped moving", () => {
    const bench = filling();
    bench.stand(3, { x: 4, y: 1 });
    expect(bench.mode).toBe("explore");
    expect(bench.orders.get("robot_1")?.permittedDistance).toBeLessThan(3.1);
  });

  it("on a stopped robot whose nozzle takes time to switch, which is then found stuck", () => {
    const bench = MissionBench.running(site, [timed([3, 1, "fill"], [6, 1])], { nozzleSwitchTime: 0.3 });
    bench.stand(21, { x: 3, y: 1 });
    expect([bench.mode, bench.mission.status().robots[0].condition]).toEqual(["idle", "stuck"]);
  });

  it("when the disk is full, and stays so until there is room", () => {
    const bench = filling();
    bench.isDiskFull = true;
    walk(bench, 4, 4.1);
    expect([bench.mode, bench.state]).toEqual(["idle", "paused"]);
    expect(bench.notices.filter(({ level }) => level === "error")).toEqual([
      { level: "error", message: expect.stringContaining("ENOSPC") },
    ]);
    expect(bench.mission.command("resume").success).toBe(false);
    bench.isDiskFull = false;
    expect(bench.mission.command("resume").success).toBe(true);
    walk(bench, 4.1, 4.2);
    expect([bench.mode, bench.mission.status().problem]).toEqual(["fill", ""]);
  });

  it("when the clock jumps back, and takes poses on the new clock", () => {
    const bench = filling();
    bench.now = 1;
    bench.step({ x: 4, y: 1 });
    expect([bench.mode, bench.state]).toEqual(["idle", "paused"]);
    bench.mission.command("resume");
    bench.step({ x: 4, y: 1 });
    expect([bench.mode, bench.mission.status().robots[0].droppedPoses]).toEqual(["fill", 0]);
  });
});

it("permits a robot no further than the next switch, and drives a short gap at the fill speed", () => {
  const bench = MissionBench.running(site, [timed([1, 1], [3, 1, "fill"], [4, 1], [5, 1, "fill"], [6, 1], [9, 1])]);
  walk(bench, 1, 2.5);
  expect(bench.orders.get("robot_1")).toMatchObject({ mode: "explore", permittedDistance: 2, speedLimit: 1.2 });
  walk(bench, 2.5, 4.5);
  expect(bench.orders.get("robot_1")).toMatchObject({ mode: "explore", permittedDistance: 4, speedLimit: 0.4 });
});

it("tells a robot to fill as it slows to the fill speed, and permits it out of the run before it is told to stop", () => {
  const bench = MissionBench.running(site, [straight]);
  const at = (x: number) => (bench.step({ x, y: 1 }), bench.orders.get("robot_1"));
  for (let x = 1; x < 2.9; x += 0.008) expect(at(x)).toMatchObject({ mode: "explore" });
  expect(at(2.9)).toMatchObject({ mode: "explore", permittedDistance: 2 });
  for (let x = 2.908; x < 2.94; x += 0.008) at(x);
  expect([bench.mode, bench.mission.status().filledPoints]).toEqual(["fill", 0]);
  for (let x = 2.94; x < 5.99; x += 0.008) at(x);
  expect(at(5.99)).toMatchObject({ mode: "fill", permittedDistance: expect.closeTo(5.12, 2) });
  expect(at(6)).toMatchObject({ mode: "explore" });
});

it("keeps a robot standing while its nozzle opens, and credits nothing meanwhile", () => {
  const bench = MissionBench.running(site, [timed([3, 1, "fill"], [6, 1])], { nozzleSwitchTime: 1 });
  bench.stand(0.9, { x: 3, y: 1 });
  expect(bench.orders.get("robot_1")).toMatchObject({ mode: "fill", permittedDistance: 0 });
  expect(bench.mission.status().filledPoints).toBe(0);
  bench.stand(0.3, { x: 3, y: 1 });
  expect(bench.orders.get("robot_1")?.permittedDistance).toBeGreaterThan(1);
  expect(bench.mission.status().filledPoints).toBeGreaterThan(0);
});

it("fills a speck standing, long enough for the order to arrive", () => {
  const bench = MissionBench.running(site, [timed([1, 1], [3, 1, "fill"], [3, 1], [8, 1])]);
  walk(bench, 1, 3);
  bench.stand(0.1, { x: 3, y: 1 });
  expect(bench.mode).toBe("fill");
  bench.stand(0.2, { x: 3, y: 1 });
  expect(bench.mode).toBe("explore");
  expect(bench.mission.status().filledPoints).toBeGreaterThan(0);
});

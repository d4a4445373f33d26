import { describe, expect, it } from "vitest";
import { bufferPolylines, difference } from "../../../src/geometry/clipping.js";
import type { Point } from "../../../src/geometry/point.js";
import { polylineLength, segmentsOf } from "../../../src/geometry/polyline.js";
import { regionArea } from "../../../src/geometry/region.js";
import { distanceBetweenSegments } from "../../../src/geometry/segment.js";
import type { Route } from "../../../src/model/route.js";
import { balancedPartition } from "../../../src/planning/routes/balancedPartition.js";
import { lanesOver } from "../../../src/planning/routes/boustrophedon.js";
import { completeRoutes } from "../../../src/planning/routes/completeRoutes.js";
import { cutPath } from "../../../src/planning/routes/cutPath.js";
import { finishRoutes } from "../../../src/planning/routes/finishRoutes.js";
import { untangle } from "../../../src/planning/routes/untangle.js";
import { drivingTime } from "../../../src/motion/drivingTime.js";
import { problemOf, randomCase, routeFaults } from "../../support/plannerCases.js";
import { line, randomSite, rectangularSite } from "../../support/sites.js";

/** Explores, but for the legs at the given positions. */
const routeOf = (points: readonly Point[], ...fills: number[]): Route =>
  points.map((point, leg) => ({ ...point, mode: fills.includes(leg) ? "fill" : "explore" }));

const fillLength = (route: Route): number =>
  segmentsOf(route).reduce((sum, leg, at) => sum + (route[at].mode === "fill" ? polylineLength(leg) : 0), 0);

describe("lanesOver", () => {
  it.each(["even", "one more", "from first", "from last"] as const)("covers any outline when spaced %s", (spacing) => {
    for (const seed of [1, 2, 3, 4]) {
      const { ground } = randomSite(seed, { holes: 0 });
      const lanes = lanesOver([ground[0].outer], seed, 1.5, spacing);
      expect(regionArea(difference(ground, bufferPolylines(lanes, 1.503)))).toBe(0);
    }
  });
});

describe("balancedPartition", () => {
  const robots = ["a", "b"].map((name) => ({ name, exploreSpeed: 1, fillSpeed: 0.5 }));
  const stretches = [
    { exploring: 2, filling: 0 },
    { exploring: 0, filling: 5 },
    { exploring: 4, filling: 0 },
  ];

  it("finds the best cut between stretches", () => {
    expect(balancedPartition(stretches, robots, "between")).toEqual({ ends: [2, 3], seconds: expect.closeTo(12, 3) });
  });

  it("lets robots finish together by cutting inside one", () => {
    expect(balancedPartition(stretches, robots, "inside")).toEqual({
      ends: [expect.closeTo(1.6, 3), 3],
      seconds: expect.closeTo(8, 3),
    });
  });
});

describe("completeRoutes", () => {
  it.each([0, 1, 2, 3])("does all the work by itself in random case %i, given no route", (seed) => {
    expect(routeFaults(randomCase(seed), (problem) => ({ routes: completeRoutes(problem, []) }))).toEqual([]);
  });

  it("leaves complete routes as they are", () => {
    const problem = problemOf(randomSite(5));
    const complete = completeRoutes(problem, []);
    expect(completeRoutes(problem, complete)).toEqual(complete);
  });
});

it("finishRoutes straightens a needless zigzag and keeps the fill leg", () => {
  const problem = problemOf(rectangularSite(20, 2, [line(14, 1, 17, 1)]));
  const [route] = finishRoutes(problem, [routeOf(line(0.6, 1, 4, 1.4, 6, 0.6, 8, 1.4, 14, 1, 17, 1, 19.4, 1), 4)]);
  expect(polylineLength(route)).toBeLessThan(17.9);
  expect(fillLength(route)).toBeCloseTo(3);
});

describe("untangle", () => {
  const { space } = problemOf(rectangularSite(12, 12));

  it.each([
    ["crossings", routeOf(line(1, 1, 9, 9, 9, 1, 1, 9, 1, 5, 11, 5, 5, 11, 5, 1), 1, 3)],
    ["a leg driven there and back, twice", routeOf(line(1, 1, 9, 1, 2, 1, 8, 1, 3, 1, 3, 6), 4)],
    ["repeated visits to one vertex", routeOf(line(1, 1, 5, 5, 9, 1, 9, 9, 5, 5, 1, 9, 1, 5, 5, 5, 5, 1), 2)],
  ])("parts all explore legs of a path with %s, and keeps its lengths", (_name, path) => {
    const untangled = untangle(path, space, 1);
    const legs = segmentsOf(untangled);
    legs.forEach((leg, at) => {
      const later = legs.filter((_, other) => other > at + 1 && untangled[other].mode !== "fill");
      if (untangled[at].mode !== "fill")
        for (const other of later) expect(distanceBetweenSegments(...leg, ...other)).toBeGreaterThan(1e-7);
    });
    expect(polylineLength(untangled)).toBeCloseTo(polylineLength(path), 1);
    expect(fillLength(untangled)).toBeCloseTo(fillLength(path), 2);
  });
});

describe("cutPath", () => {
  const path = routeOf(line(1, 1, 29, 1, 29, 4, 15, 4, 14, 4, 1, 4, 1, 7, 29, 7), 2, 4);

  it.each([
    ["equal robots", {}],
    ["robots of different speeds", { exploreSpeeds: [0.5, 1, 2], fillSpeeds: [0.4, 0.2, 1] }],
    ["filling faster than exploring", { fillSpeed: 3 }],
    ["time lost in turns and at the nozzle", { accelerationLimit: 0.5, nozzleSwitchTime: 1 }],
  ])("gives equal times with %s", (_name, given) => {
    const problem = problemOf(rectangularSite(30, 8), given);
    const times = cutPath(path, problem).map((route, at) => drivingTime(route, problem.robots[at], problem.settings));
    expect(times).toHaveLength(3);
    expect(Math.min(...times) / Math.max(...times)).toBeGreaterThan(0.97);
  });

  it("uses no more robots than have room to park", () => {
    expect(cutPath(routeOf(line(1, 1, 3.5, 1)), problemOf(rectangularSite(30, 8), { robots: 8 }))).toHaveLength(2);
  });
});

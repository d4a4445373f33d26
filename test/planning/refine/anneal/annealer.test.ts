import { describe, expect, it } from "vitest";
import { distance } from "../../../../src/geometry/point.js";
import { polylineLength, segmentsOf } from "../../../../src/geometry/polyline.js";
import { Random } from "../../../../src/geometry/random.js";
import { edgesOf } from "../../../../src/geometry/region.js";
import { distanceBetweenSegments } from "../../../../src/geometry/segment.js";
import { planHcmr } from "../../../../src/planning/hcmr/planHcmr.js";
import { Annealer } from "../../../../src/planning/refine/anneal/annealer.js";
import { parametersAt } from "../../../../src/planning/refine/anneal/cooling.js";
import { staffingOf } from "../../../../src/planning/refine/staffing.js";
import { refineTaskOf } from "../../../../src/planning/refine/task.js";
import { Transits } from "../../../../src/planning/refine/transits.js";
import { SAMPLED_REACH } from "../../../../src/planning/refine/witnesses.js";
import { NEVER_STOP, problemOf } from "../../../support/plannerCases.js";
import { line, randomSite, rectangularSite } from "../../../support/sites.js";
import { routeAlong, unsensedArea } from "../support.js";

const phase = { rowSpacing: 0.05, rowAngle: 1 };

describe.each([1, 2, 3])("after hot annealing of random site %i", (seed) => {
  const problem = problemOf(randomSite(seed, { holes: 3, cracks: 5 }), { robots: 3, effort: "quick" });
  const task = refineTaskOf(problem);
  const start = planHcmr(problem, NEVER_STOP).routes;
  const annealer = new Annealer(task, start, phase, new Random(seed));
  annealer.run(20_000, { ...parametersAt(0), crossingWeight: 0, witnessWeight: 0.2 });
  const routes = annealer.routes();

  it("the running counts equal those of a fresh start from the same routes", () => {
    const fresh = new Annealer(task, routes, phase, new Random(seed));
    expect(annealer.costs.cracks.costOfMending()).toBeGreaterThan(0);
    expect(annealer.costOfMending()).toBeCloseTo(fresh.costOfMending(), 9);
  });

  it("the sampled unsensed area is near the exact one", () => {
    const exact = unsensedArea(problem, routes, SAMPLED_REACH * problem.sensorRadius);
    expect(annealer.costs.ground.unsensedArea() / exact).toBeCloseTo(1, 1);
  });

  it("every robot has a route, and every leg is clear of the edges", () => {
    const gaps = routes
      .flatMap(segmentsOf)
      .flatMap((leg) => edgesOf(problem.ground).map((edge) => distanceBetweenSegments(...leg, ...edge)));
    expect(routes).toHaveLength(start.length);
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(problem.clearance);
    expect(routes.flat().every((point) => distance(problem.space.nearest(point), point) < 0.01)).toBe(true);
  });
});

it("undoes a crossing, finds an unfilled crack and evens out two routes", () => {
  const problem = problemOf(rectangularSite(12, 9, [line(9, 7, 10, 7)]), { robots: 2 });
  const start = [routeAlong(line(1, 1, 11, 1, 11, 4, 1, 4, 1, 8, 11, 8)), routeAlong(line(6, 3, 6, 5))];
  const annealer = new Annealer(refineTaskOf(problem), start, { ...phase, rowSpacing: 0.15 }, new Random(1));
  expect(annealer.costs.crossings.costOfMending()).toBeGreaterThan(0);
  for (let batch = 0; batch < 100; batch++) annealer.run(500, parametersAt(batch / 100));
  const [first, second] = annealer.routes().map(polylineLength);
  expect([annealer.costs.crossings.costOfMending(), annealer.costs.cracks.costOfMending()]).toEqual([0, 0]);
  expect(Math.abs(first - second)).toBeLessThan(0.2 * (first + second));
});

it("keeps each robot's time, with its ways out and home, through every kind of move", () => {
  const given = { robots: 3, exploreSpeeds: [1.2, 0.6, 1], startPoses: [1, 1, 11, 1, 6, 8], returnHome: true };
  const problem = problemOf(rectangularSite(12, 9), { ...given, effort: "quick" });
  const { problem: staffed, routes } = staffingOf(problem, planHcmr(problem, NEVER_STOP).routes);
  const task = refineTaskOf(staffed);
  const annealer = new Annealer(task, routes, { ...phase, rowSpacing: 0.3 }, new Random(1));
  annealer.run(20_000, { ...parametersAt(0.8), temperature: 0.5, strictness: 0.1 });
  annealer.routes().forEach((route, robot) => {
    const explored = route.map((point) => ({ ...point, mode: "explore" as const }));
    const filled =
      polylineLength(route) -
      segmentsOf(route)
        .filter((_, leg) => route[leg].mode !== "fill")
        .reduce((sum, leg) => sum + distance(...leg), 0);
    const slowing = filled * (1 / 0.4 - 1 / given.exploreSpeeds[robot]);
    const { seconds } = new Transits(task).journeysOf(task.robots.map(() => explored))[robot];
    expect(annealer.costs.driving.seconds[robot]).toBeCloseTo(seconds + slowing, 6);
  });
});

it("goes on moving when its mesh is full, and says that it is", () => {
  const task = refineTaskOf(problemOf(rectangularSite(60, 60), { robots: 1 }));
  const annealer = new Annealer(task, [routeAlong(line(30, 30, 31, 30))], { ...phase, rowSpacing: 0.3 }, new Random(1));
  annealer.run(60_000, parametersAt(0.5));
  const full = annealer.routes();
  expect(annealer.isFull).toBe(true);
  annealer.run(1000, parametersAt(0.5));
  expect(annealer.routes()).not.toEqual(full);
});

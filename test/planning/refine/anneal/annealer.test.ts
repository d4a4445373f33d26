import { describe, expect, it } from "vitest";
import { distance } from "../../../../src/geometry/point.js";
import { polylineLength, segmentsOf } from "../../../../src/geometry/polyline.js";
import { Random } from "../../../../src/geometry/random.js";
import { edgesOf } from "../../../../src/geometry/region.js";
import { distanceBetweenSegments } from "../../../../src/geometry/segment.js";
import { planHcmr } from "../../../../src/planning/hcmr/planHcmr.js";
import { Annealer, SAMPLED_REACH } from "../../../../src/planning/refine/anneal/annealer.js";
import { parametersAt } from "../../../../src/planning/refine/anneal/cooling.js";
import { refineTaskOf } from "../../../../src/planning/refine/task.js";
import { NEVER_STOP, problemOf } from "../../../support/plannerCases.js";
import { line, randomSite, rectangularSite } from "../../../support/sites.js";
import { routeAlong, unsensedArea } from "../support.js";

const options = (seed: number) => ({ random: new Random(seed), rowSpacing: 0.05, rowAngle: seed });

describe.each([1, 2, 3])("after hot annealing of random site %i", (seed) => {
  const problem = problemOf(randomSite(seed, { holes: 3, cracks: 5 }), { robots: 3, effort: "quick" });
  const task = refineTaskOf(problem);
  const start = planHcmr(problem, NEVER_STOP).routes;
  const annealer = new Annealer(task, start, options(seed));
  annealer.run(20_000, { ...parametersAt(0), crossingWeight: 0, crackWeight: 0.2 });
  const routes = annealer.routes();

  it("the running counts equal those of a fresh start from the same routes", () => {
    const counted = annealer.shortfall();
    const fresh = new Annealer(task, routes, options(seed)).shortfall();
    expect(counted.unfilledWeight).toBeGreaterThan(0);
    expect(counted).toEqual(fresh);
  });

  it("the sampled unsensed area is near the exact one", () => {
    const exact = unsensedArea(problem, routes, SAMPLED_REACH * problem.sensorRadius);
    expect(annealer.shortfall().unsensedM2 / exact).toBeCloseTo(1, 1);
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
  const annealer = new Annealer(refineTaskOf(problem), start, { ...options(1), rowSpacing: 0.15 });
  expect(annealer.shortfall().crossings).toBeGreaterThan(0);
  for (let batch = 0; batch < 100; batch++) annealer.run(500, parametersAt(batch / 100));
  const [first, second] = annealer.routes().map(polylineLength);
  expect(annealer.shortfall()).toMatchObject({ crossings: 0, unfilledWeight: 0 });
  expect(Math.abs(first - second)).toBeLessThan(0.2 * (first + second));
});

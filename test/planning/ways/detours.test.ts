import { expect, it } from "vitest";
import { distance } from "../../../src/geometry/point.js";
import { polylineLength } from "../../../src/geometry/polyline.js";
import { refineTaskOf } from "../../../src/planning/refine/task.js";
import { Transits } from "../../../src/planning/refine/transits.js";
import { problemOf } from "../../support/plannerCases.js";
import { box, line, siteOf } from "../../support/sites.js";

it("measures a way out exactly in open view, and within a tenth round a thin wall", () => {
  const site = siteOf({ decks: [box(0, 0, 20, 20)], obstacles: [box(10, 0, 10.05, 16)] });
  const problem = problemOf(site, { robots: 1, startPoses: [8, 2] });
  const transits = new Transits(refineTaskOf(problem));
  const [start, inView, behind] = line(8, 2, 3, 17, 12, 3);
  expect(transits.lengthTo(0, inView.x, inView.y)).toBeCloseTo(distance(start, inView), 6);
  const way = polylineLength(problem.space.shortestPath(start, behind) ?? []);
  expect(Math.abs(transits.lengthTo(0, behind.x, behind.y) / way - 1)).toBeLessThan(0.1);
});

import { describe, expect, it } from "vitest";
import { rotate, subtract, type Point } from "../../../../src/geometry/point.js";
import { cloudPoints } from "../../../../src/geometry/pointCloud.js";
import { polylineLength, segmentsOf } from "../../../../src/geometry/polyline.js";
import { distanceToSegment } from "../../../../src/geometry/segment.js";
import type { Site } from "../../../../src/model/site.js";
import { problemsOf } from "../../../../src/planning/problem/problemsOf.js";
import { refineTaskOf } from "../../../../src/planning/refine/task.js";
import { tighten } from "../../../../src/planning/refine/tighten/tighten.js";
import { makeSettings } from "../../../../src/settings/schema.js";
import { box, line, moveSite, rectangularSite, siteOf } from "../../../support/sites.js";
import { routeAlong, unsensedArea } from "../support.js";

describe.each([0, 0.6, 2.5])("tightening, turned by %d rad", (angle) => {
  function tightened(site: Site, points: Point[], mode: "explore" | "fill" = "explore") {
    const turn = (point: Point) => rotate(point, angle);
    const { origin, problems } = problemsOf(moveSite(site, turn), makeSettings({ robots: 1 }));
    const start = routeAlong(
      points.map((point) => subtract(turn(point), origin)),
      mode,
    );
    return { problem: problems[0], ...tighten(refineTaskOf(problems[0]), [start], 80) };
  }

  it("pulls a wavy route along a corridor to the shortest line that senses it", () => {
    const { routes, isSettled } = tightened(rectangularSite(20, 2), line(0.6, 1, 5, 1.4, 9, 0.6, 14, 1.3, 19.4, 1));
    expect(isSettled).toBe(true);
    expect(routes[0]).toHaveLength(2);
    expect(polylineLength(routes[0])).toBeCloseTo(20 - 2 * Math.sqrt(1.52 ** 2 - 1), 1);
  });

  it("closes the gaps between lanes and in corners", () => {
    const lanes = line(1.3, 1.2, 10.6, 1.2, 10.6, 4.3, 1.3, 4.3);
    const { problem, routes, isSettled } = tightened(rectangularSite(12, 5.5), lanes);
    expect(isSettled).toBe(true);
    expect(unsensedArea(problem, routes, problem.sensorRadius)).toBe(0);
  });

  it("bends a fill leg to reach all of a curved crack", () => {
    const site = rectangularSite(8, 2, [line(1, 0.6, 4, 1.7, 7, 0.6)]);
    const { problem, routes } = tightened(site, line(1, 1, 7, 1), "fill");
    const gaps = Array.from(cloudPoints(problem.crackPoints), (point) =>
      Math.min(...segmentsOf(routes[0]).map((leg) => distanceToSegment(point, ...leg))),
    );
    expect(Math.max(...gaps)).toBeLessThanOrEqual(0.44);
    expect(Math.max(...gaps)).toBeGreaterThan(0.43);
  });

  it("wraps a corner without leaving the free space", () => {
    const site = siteOf({ decks: [box(0, 0, 10, 1.6), box(8.4, 0, 10, 10)] });
    const { problem, routes, isSettled } = tightened(site, line(0.8, 0.8, 9.2, 0.8, 9.2, 9.2));
    expect(isSettled).toBe(true);
    expect(polylineLength(routes[0])).toBeLessThan(16);
    expect(segmentsOf(routes[0]).every((leg) => problem.space.isClear(...leg))).toBe(true);
  });

  it("says so when ground is left that it cannot reach by bending", () => {
    expect(tightened(rectangularSite(200, 200), line(2, 2, 4, 2)).isSettled).toBe(false);
  });
});

import { describe, expect, it } from "vitest";
import { distance } from "../../../src/geometry/point.js";
import { polylineLength } from "../../../src/geometry/polyline.js";
import type { Route, Track } from "../../../src/model/route.js";
import { drivingTime } from "../../../src/motion/drivingTime.js";
import { scheduleRoutes } from "../../../src/planning/stages.js";
import { wetCrossings } from "../../../src/verify/crossings.js";
import { legsOf } from "../../../src/verify/legs.js";
import { box, line, rectangularSite, siteOf } from "../../support/sites.js";
import {
  complaintsAbout,
  cutEvenly,
  parkedBlock,
  routeOf,
  sceneOf,
  tangledScene,
  zigzag,
  type TestScene,
} from "./scenes.js";

const yard = rectangularSite(21, 20);
const driving = { trackingMargin: 0.04, accelerationLimit: 1.5, effort: "quick" } as const;

/** The schedule, which must keep every promise, and what it costs over the bare routes. */
function scheduled(scene: TestScene) {
  const found = scheduleRoutes(scene);
  expect(complaintsAbout(found, scene)).toEqual([]);
  const tracks = found ?? [];
  const lengthOf = (routes: readonly Route[]) => routes.reduce((sum, route) => sum + polylineLength(route), 0);
  const ideal = Math.max(
    ...scene.routes.map((route, index) => drivingTime(route, scene.robots[index], scene.settings)),
  );
  return {
    tracks,
    delay: Math.max(...tracks.map(({ waypoints }) => waypoints.at(-1)?.t ?? 0)) - ideal,
    addedLength: lengthOf(tracks.map(({ waypoints }) => waypoints)) - lengthOf(scene.routes),
  };
}

const waitsOf = (tracks: readonly Track[]) => tracks.flatMap(legsOf).filter(({ length }) => length === 0);

describe("routes alone", () => {
  it.each([3, 40])("times a path cut for %i robots with no wait and no new leg", (robots) => {
    const { delay, addedLength } = scheduled(sceneOf(rectangularSite(30, 29), cutEvenly(zigzag(30, 29), robots)));
    expect([delay, addedLength]).toEqual([expect.closeTo(0), expect.closeTo(0)]);
  });

  it("gives a robot with no route no waypoints, and one that senses standing a single one", () => {
    const { tracks } = scheduled(sceneOf(yard, [[], routeOf(line(5, 5))]));
    expect(tracks.map(({ waypoints }) => waypoints.length)).toEqual([0, 1]);
  });

  it("has the robot with time to spare give way at a crossing", () => {
    const routes = [routeOf(line(5, 10, 15, 10)), routeOf(line(10, 5, 10, 15, 1, 15))];
    expect(scheduled(sceneOf(yard, routes)).delay).toBeCloseTo(0);
  });

  it("waits before the nozzle opens, not in the middle of a crack", () => {
    const filling = routeOf(line(5.6, 10, 8, 10, 12, 10, 14.4, 10), "efe");
    const { tracks } = scheduled(sceneOf(yard, [filling, routeOf(line(10, 1.6, 10, 18.4))]));
    expect(waitsOf(tracks).length).toBe(1);
    expect(waitsOf(tracks).filter(({ from }) => from.y === 10 && from.x > 8 && from.x < 12)).toEqual([]);
  });

  it("does not creep along behind a slow robot", () => {
    const routes = [routeOf(line(3, 10, 18, 10), "f"), routeOf(line(1, 10.5, 16, 10.5))];
    expect(waitsOf(scheduled(sceneOf(yard, routes, driving)).tracks).length).toBeLessThanOrEqual(2);
  });

  it("parks clear when a route begins and ends on another", () => {
    const lap = routeOf(line(5, 5, 15, 5, 15, 15, 5, 15, 5, 5.1));
    const { addedLength } = scheduled(sceneOf(yard, [lap, routeOf(line(5.2, 5.2, 10, 10, 5.2, 5.3))]));
    expect(addedLength).toBeGreaterThan(0);
    expect(addedLength).toBeLessThan(2.5);
  });

  it("takes the direction that crosses no filled crack", () => {
    const { tracks } = scheduled(sceneOf(yard, [routeOf(line(5, 10, 15, 10, 10, 15, 10, 5), "f")]));
    expect(wetCrossings(tracks.flatMap(legsOf))).toEqual([]);
    expect(tracks[0].waypoints[0]).toMatchObject({ x: 10, y: 5 });
  });

  it("keeps a dab at a speck, and the nozzle's time for it", () => {
    const { tracks } = scheduled(
      sceneOf(yard, [routeOf(line(2, 2, 5, 2, 5, 2, 8, 2), "efe")], { nozzleSwitchTime: 0.5 }),
    );
    expect(tracks[0].waypoints.find(({ mode }) => mode === "fill")).toMatchObject({ x: 5, t: expect.closeTo(2.5) });
    expect(tracks[0].waypoints.at(-1)?.t).toBeCloseTo(6);
  });

  it("finds none where two bodies do not fit", () => {
    const routes = [routeOf(line(0.6, 0.6, 0.9, 0.6)), routeOf(line(0.6, 0.9, 0.9, 0.9))];
    expect(scheduleRoutes(sceneOf(rectangularSite(1.5, 1.5), routes))).toBeUndefined();
  });
});

describe("from where they stand", () => {
  const { space } = sceneOf(yard, [[]], { bodyRadius: 0.49 });
  const corner = { x: 0.51, y: 0.51 };
  const lanes = cutEvenly(zigzag(21, 20), 9);

  it("gives each robot the route beside it, from the nearer end", () => {
    const routes = [routeOf(line(3, 2, 3, 18)), routeOf(line(17, 2, 17, 18))];
    expect(scheduled(sceneOf(yard, routes, {}, { starts: line(17, 19, 3, 1) })).addedLength).toBeCloseTo(2);
  });

  it("gives the long route to the fast robot", () => {
    const routes = [routeOf(line(8, 2, 8, 18)), routeOf(line(12, 2, 12, 5))];
    const { tracks } = scheduled(sceneOf(yard, routes, { exploreSpeeds: [0.3, 1.2] }, { starts: line(8, 1, 12, 1) }));
    expect(tracks[1].waypoints.at(-1)).toMatchObject({ x: 8, y: 18 });
  });

  it("keeps robots to their own deck", () => {
    const decks = siteOf({ decks: [box(0, 0, 20, 3), box(0, 3.2, 20, 6)] });
    const routes = [routeOf(line(1, 4, 3, 4)), routeOf(line(17, 2, 19, 2))];
    expect(scheduled(sceneOf(decks, routes, {}, { starts: line(1, 2, 19, 4) })).addedLength).toBeCloseTo(32);
    expect(scheduleRoutes(sceneOf(decks, routes, {}, { starts: line(1, 2, 5, 2) }))).toBeUndefined();
  });

  it.each([
    { shape: "row", files: 9 },
    { shape: "block", files: 3 },
  ])("leaves and re-enters a $shape parked closer than the margin", ({ files }) => {
    const starts = parkedBlock(space, corner, 9, { files, pitch: 1.005 });
    expect(scheduled(sceneOf(yard, lanes, { ...driving, returnHome: true }, { starts })).tracks).toHaveLength(9);
  });

  it("lets the innermost robot out from among idle ones, and brings all home", () => {
    const starts = parkedBlock(space, corner, 9, { files: 3 });
    const exploreSpeeds = starts.map((_, index) => (index === 0 ? 1.2 : 0.1));
    const given = { ...driving, returnHome: true, exploreSpeeds };
    const { tracks } = scheduled(sceneOf(yard, [routeOf(line(5, 18, 19, 18, 19, 5))], given, { starts }));
    expect(polylineLength(tracks[0].waypoints)).toBeGreaterThan(27);
  });

  it("moves an idle robot off a route, and leaves one alone that is not in the way", () => {
    const { tracks } = scheduled(
      sceneOf(yard, [routeOf(line(2, 10, 18, 10))], {}, { starts: line(2, 10, 10, 10, 10, 3) }),
    );
    expect(distance(tracks[1].waypoints[0], tracks[1].waypoints.at(-1) ?? corner)).toBeCloseTo(1.1, 0);
    expect(tracks[2].waypoints).toEqual([{ x: 10, y: 3, t: 0, mode: "transit" }]);
  });

  it("sends robots both ways through a neck, to homes that are not their starts", () => {
    const neck = siteOf({ decks: [box(0, 0, 8, 8), box(7, 3.3, 15, 4.7), box(14, 0, 22, 8)] });
    const places = { starts: line(2, 4, 11, 4, 20, 4, 20, 6), homes: line(20, 4, 20, 5.02, 2, 4, 2, 5.02) };
    const routes = [routeOf(line(7, 4, 15, 4), "f")];
    expect(scheduled(sceneOf(neck, routes, { ...driving, returnHome: true }, places)).tracks).toHaveLength(4);
  });

  it("shares the work with an idle robot that cannot be passed", () => {
    const scene = sceneOf(rectangularSite(12, 1.4), [routeOf(line(0.7, 0.7, 11.3, 0.7), "f")], driving, {
      starts: line(0.6, 0.6, 1.7, 0.6),
    });
    expect(scheduled(scene).tracks.map(({ waypoints }) => waypoints.some(({ mode }) => mode === "fill"))).toEqual([
      true,
      true,
    ]);
  });
});

describe("tangled routes", () => {
  it.each(Array.from({ length: 60 }, (_, seed) => seed))("are scheduled in scene %i", (seed) => {
    const scene = tangledScene(seed);
    expect(complaintsAbout(scheduleRoutes(scene), scene)).toEqual([]);
  });

  it("are scheduled alike every time", () => {
    expect(scheduleRoutes(tangledScene(7))).toEqual(scheduleRoutes(tangledScene(7)));
  });
});

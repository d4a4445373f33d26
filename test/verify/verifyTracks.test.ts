import { describe, expect, it } from "vitest";
import { add, rotate, type Point } from "../../src/geometry/point.js";
import { rectangle } from "../../src/geometry/region.js";
import type { Assessment } from "../../src/model/assessment.js";
import type { Mode, Track } from "../../src/model/route.js";
import type { Site } from "../../src/model/site.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { verifyTracks, type VerifyOptions } from "../../src/verify/verifyTracks.js";
import { box, line, moveSite, rectangularSite, siteOf } from "../support/sites.js";

type Row = readonly [x: number, y: number, t: number, mode?: Mode];

const tracksOf = (robots: readonly (readonly Row[])[]): Track[] =>
  robots.map((rows, index) => ({
    name: `robot_${index + 1}`,
    waypoints: rows.map(([x, y, t, mode = "explore"]) => ({ x, y, t, mode })),
  }));

const verify = (site: Site, robots: readonly Row[][], given: Partial<Settings> = {}, options?: VerifyOptions) =>
  verifyTracks(site, tracksOf(robots), makeSettings(given), options);

const kindsOf = ({ faults }: Assessment) => faults.map(({ kind }) => kind);

/** On a big deck that needs no sensing, so that only the driving is judged. */
const yard = rectangularSite(20, 20);
const drive = (robots: readonly Row[][], given?: Partial<Settings>, site = yard) =>
  verify(site, robots, given, { sensed: site.ground });

// prettier-ignore
const strip = {
  site: rectangularSite(10, 2, [line(3, 1.2, 5, 1.2)]),
  rows: [[1, 1, 0], [3, 1, 2, "fill"], [5, 1, 7], [9, 1, 11]] satisfies Row[],
};

describe("a sound plan", () => {
  it("has no fault, and is measured", () => {
    const { figures, faults, unreachable } = verify(strip.site, [strip.rows, []], { alpha: 2 });
    expect([faults, unreachable]).toEqual([[], []]);
    expect(figures).toMatchObject({ robots: 1, lengthM: 8, fillLengthM: 2, taskTimeS: 11, cost: 30, groundM2: 20 });
    expect(figures).toMatchObject({ reachableCrackPoints: 102, fillRuns: 1, waypoints: 4, turningDeg: 0 });
    expect(figures).toMatchObject({ closestRobotsM: null, edgeClearanceM: 1 });
  });

  it.each([0.3, 2, 4.4])("stays sound turned by %f rad and moved to map coordinates", (angle) => {
    const move = (point: Point) => add(rotate(point, angle), { x: 583_211, y: 4_507_123 });
    const rows = strip.rows.map(([x, y, ...rest]): Row => [move({ x, y }).x, move({ x, y }).y, ...rest]);
    expect(kindsOf(verify(moveSite(strip.site, move), [rows]))).toEqual([]);
  });

  it("is not mistaken for no plan at all", () => {
    const assessment = verify(strip.site, [[]]);
    expect(kindsOf(assessment)).toEqual(["unsensed_m2", "unfilled_points"]);
    expect(assessment.figures).toMatchObject({ robots: 0, taskTimeS: 0, edgeClearanceM: null, unfilledPoints: 102 });
  });
});

// prettier-ignore
describe("sensing", () => {
  const lanes = (apart: number): Row[][] => [[[0.5, 1, 0], [9.5, 1, 10]], [[0.5, 1 + apart, 0], [9.5, 1 + apart, 10]]];
  const middle = { sensed: [...rectangle({ minX: 0, minY: 0, maxX: 1, maxY: 5 }), ...rectangle({ minX: 9, minY: 0, maxX: 10, maxY: 5 })] };

  it("accepts lanes exactly 2r apart", () => {
    expect(verify(rectangularSite(10, 5), lanes(3.04), {}, middle).figures.unsensedM2).toBe(0);
  });

  it("finds a sliver 1 mm wide, and says where", () => {
    const { figures, faults } = verify(rectangularSite(10, 5), lanes(3.045), {}, middle);
    expect(figures.unsensedM2).toBeCloseTo(0.009, 2);
    expect(faults.map(({ kind }) => kind)).toEqual(["unsensed_m2"]);
    expect(faults[0].places[0].y).toBeCloseTo(2.5225, 3);
  });

  it("lets a standing robot sense a disc", () => {
    expect(verify(yard, [[[5, 5, 0]]]).figures.unsensedM2).toBeCloseTo(400 - Math.PI * 1.522 ** 2, 2);
  });
});

// prettier-ignore
describe("filling", () => {
  const site = rectangularSite(20, 20, [line(5, 5, 7, 5)]);
  const pass = (y: number, mode: Mode) => drive([[[5, y, 0, mode], [7, y, 5]]], {}, site);

  it("needs a fill leg within the nozzle's reach", () => {
    expect(kindsOf(pass(5.44, "fill"))).toEqual([]);
    expect(kindsOf(pass(5.443, "fill"))).toEqual(["unfilled_points"]);
    expect(pass(5, "explore").figures.unfilledPoints).toBe(102);
  });

  it("lists the cracks that cannot be reached, each with its reason", () => {
    const cracks = [line(2, 0.05, 3, 0.05), line(-2, 5, -1, 5), line(10.5, 11, 11.5, 11)];
    const blocked = siteOf({ decks: [box(0, 0, 20, 20)], obstacles: [box(10, 10, 12, 12)], cracks });
    const { faults, unreachable } = drive([[[5, 5, 0]]], {}, blocked);
    expect(faults).toEqual([]);
    expect(unreachable).toMatchObject([
      { kind: "crack", amount: 52, y: 11, reason: "under an obstacle" },
      { kind: "crack", amount: 52, y: 5, reason: "off the deck" },
      { kind: "crack", amount: 52, y: 0.05, reason: expect.stringContaining("too near an edge") },
    ]);
  });
});

// prettier-ignore
describe("unreachable ground", () => {
  const twoDecks = siteOf({ decks: [box(0, 0, 10, 2), box(0, 6, 10, 8)], cracks: [line(3, 7, 4, 7)] });
  const sweep: Row[] = [[1, 1, 0], [9, 1, 10]];

  it("includes the far end of a slot too narrow to enter", () => {
    const { faults, unreachable } = verify(siteOf({ decks: [box(0, 0, 10, 2), box(4, 0, 4.5, 8)] }), [[[1, 1, 0], [4.25, 1, 3], [4.25, 1.56, 4], [4.25, 1, 5], [9, 1, 10]]]);
    expect(faults).toEqual([]);
    expect(unreachable).toMatchObject([{ kind: "ground", amount: expect.closeTo(2.5, 1) }]);
    expect(unreachable[0].y).toBeGreaterThan(3);
  });

  it("includes a deck on which no robot stands, but only when the starts were given", () => {
    expect(kindsOf(verify(twoDecks, [sweep]))).toEqual(["unsensed_m2", "unfilled_points"]);
    expect(verify(twoDecks, [sweep]).faults[0].message).toContain("No robot is on the part of the deck at");
    expect(kindsOf(verify(twoDecks, [sweep], { trackingMargin: 0.04 }))).toEqual(["unsensed_m2", "unfilled_points"]);
    const { faults, unreachable } = verify(twoDecks, [sweep], {}, { starts: line(1, 1) });
    expect(faults).toEqual([]);
    const reason = expect.stringContaining("no robot can drive to");
    expect(unreachable).toMatchObject([{ kind: "ground", amount: expect.closeTo(20), reason }, { kind: "crack", reason }]);
  });

  it("includes what only a deck with no robot could serve within the margin", () => {
    const parted = siteOf({ decks: [box(0, 0, 10, 2), box(10.1, 0, 20, 2)] });
    const { faults } = verify(parted, [[[1, 1, 0], [9.2, 0.7, 10], [9.2, 1.3, 11]]], { trackingMargin: 0.3 }, { starts: line(1, 1) });
    expect(faults).toEqual([]);
  });

  it("includes what lies behind a gap that the tracking margin closes", () => {
    const gated = siteOf({ decks: [box(0, 0, 10, 2), box(9, 0.48, 14, 1.52), box(14, 0, 20, 2)] });
    const toTheGate: Row[] = [[1, 1, 0], [9.9, 1, 10]];
    expect(kindsOf(verify(gated, [toTheGate]))).toEqual(["unsensed_m2"]);
    const { faults, unreachable } = verify(gated, [toTheGate], { trackingMargin: 0.04 });
    expect(faults).toEqual([]);
    expect(unreachable).toMatchObject([{ kind: "ground", reason: expect.stringContaining("tracking margin") }]);
  });
});

// prettier-ignore
describe("legs of different robots", () => {
  const across = (mode: Mode): Row[] => [[2, 5, 0, mode], [8, 5, 20], [8, 8, 30]];
  const conflicts = (second: Row[], mode: Mode = "explore") => drive([across(mode), second]).figures.sensingConflicts;

  it("may not cross or touch while exploring", () => {
    expect(kindsOf(drive([across("explore"), [[5, 2, 50], [5, 8, 60]]]))).toEqual(["sensing_conflicts"]);
    expect(conflicts([[5, 2, 50], [5, 5, 60]])).toBe(1);
    expect(conflicts([[5, 2, 50], [5, 4.9999, 60]])).toBe(0);
    expect(conflicts([[10, 3, 50], [8, 5, 60], [10, 5, 70]])).toBe(1);
    expect(conflicts([[5, 2, 50], [5, 8, 60]], "fill")).toBe(0);
  });

  it("may cross in transit, but only at the ends of a track", () => {
    expect(conflicts([[5, 2, 50, "transit"], [5, 8, 60], [5, 9, 70]])).toBe(0);
    expect(conflicts([[5, 1, 40], [5, 2, 50, "transit"], [5, 8, 60], [5, 9, 70]])).toBe(1);
  });

  it("may share points but no length while filling", () => {
    expect(kindsOf(drive([across("fill"), [[5, 2, 50, "fill"], [5, 8, 70]]]))).toEqual([]);
    const twice = drive([across("fill"), [[3, 2, 40], [3, 5, 50, "fill"], [5, 5, 60, "fill"], [4, 5, 70], [4, 2, 80]]]);
    expect([kindsOf(twice), twice.figures.sharedFillM]).toEqual([["shared_fill_m"], 2]);
  });

  it("count as wet crossings only after the filling, and are no fault", () => {
    expect(drive([across("fill"), [[3, 2, 50], [3, 8, 60]]])).toMatchObject({ figures: { wetCrossings: 1 }, faults: [] });
    expect(drive([across("fill"), [[6, 2, 0], [6, 8, 5]]]).figures.wetCrossings).toBe(0);
  });
});

// prettier-ignore
describe("bodies", () => {
  it("touch between waypoints", () => {
    const { figures, faults } = drive([[[2, 5, 0], [12, 5, 10]], [[12, 5.9, 0], [2, 5.9, 10]]]);
    expect(figures.closestRobotsM).toBeCloseTo(0.9);
    expect(faults).toMatchObject([{ kind: "closest_robots_m", places: [{ x: 7, y: 5 }] }]);
    expect(faults[0].message).toContain("robot_1 and robot_2 touch after 5.0 s");
  });

  it("touch one that has not left, or has finished", () => {
    const passing: Row[] = [[2, 5, 10], [12, 5, 20]];
    expect(kindsOf(drive([passing, [[7, 5.5, 30], [7, 9, 40]]]))).toEqual(["closest_robots_m"]);
    expect(kindsOf(drive([passing, [[7, 9, 0], [7, 5.5, 5]]]))).toEqual(["closest_robots_m"]);
    expect(kindsOf(drive([passing, [[7, 5.5, 0], [7, 9, 5]]]))).toEqual([]);
  });

  it("keep clear of edges and obstacles, in transit too", () => {
    const posted = siteOf({ decks: [box(0, 0, 20, 20)], obstacles: [box(5, 5, 5.1, 5.1)] });
    const past = (y: number) => drive([[[2, y, 0, "transit"], [9, y, 10]]], {}, posted);
    expect(kindsOf(past(4.5))).toEqual([]);
    expect(past(4.51)).toMatchObject({ figures: { edgeClearanceM: expect.closeTo(0.49) }, faults: [{ kind: "edge_clearance_m" }] });
    expect(past(5.05).figures.edgeClearanceM).toBe(0);
    expect(past(-3).figures.edgeClearanceM).toBe(0);
  });
});

// prettier-ignore
describe("speed", () => {
  const hurried = (rows: Row[], given?: Partial<Settings>) => drive([rows], given).figures.hurriedLegs;

  it("is limited by the mode, and by the robot", () => {
    expect(hurried([[2, 2, 0], [8, 2, 5]])).toBe(0);
    expect(kindsOf(drive([[[2, 2, 0], [8, 2, 4.9]]]))).toEqual(["hurried_legs"]);
    expect(hurried([[2, 2, 0, "fill"], [4, 2, 4.9]])).toBe(1);
    expect(hurried([[2, 2, 0], [8, 2, 5]], { exploreSpeeds: [1.19, 2, 2] })).toBe(1);
  });

  it("is the fill speed across a gap under 3a", () => {
    const dab = (gap: number): Row[] => [[2, 2, 0, "fill"], [3, 2, 2.5], [3 + gap, 2, 5.6, "fill"], [4 + gap, 2, 9]];
    expect(hurried(dab(1.3))).toBe(1);
    expect(hurried(dab(1.33))).toBe(0);
  });

  it("cannot be stolen in crumbs, before the start, or by going back in time", () => {
    expect(hurried(Array.from({ length: 100 }, (_, step): Row => [2 + step * 0.12, 2, step * 0.095]))).toBe(1);
    expect(hurried([[2, 2, -1], [3, 2, 5]])).toBe(1);
    expect(hurried([[2, 2, 5], [2, 2, 4.9]])).toBe(1);
  });
});

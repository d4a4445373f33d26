import { describe, expect, it } from "vitest";
import { distance, rotate, type Point } from "../../../src/geometry/point.js";
import { Random } from "../../../src/geometry/random.js";
import { regionArea, signedArea } from "../../../src/geometry/region.js";
import { crackGraph } from "../../../src/planning/graph/crackGraph.js";
import { minimumMatching } from "../../../src/planning/graph/matching.js";
import { morseCells, type Cell } from "../../../src/planning/graph/morseCells.js";
import { legsOf } from "../../../src/planning/graph/placeGraph.js";
import { reebGraph, withoutSlivers } from "../../../src/planning/graph/reebGraph.js";
import { problemOf } from "../../support/plannerCases.js";
import { box, line, randomSite, rectangularSite, siteOf } from "../../support/sites.js";
import { SMALL_GRAPHS, stagesOf } from "../../support/smallGraphs.js";

describe("crackGraph", () => {
  const graphOf = (...cracks: Point[][]) => crackGraph(problemOf(rectangularSite(20, 20, cracks)));

  it("covers a crack that wiggles within the nozzle's band by one leg, which stops short of its ends", () => {
    const legs = legsOf(
      graphOf(Array.from({ length: 101 }, (_, at) => ({ x: 5 + at / 10, y: 9 + 0.15 * Math.sin(at / 3) }))),
    );
    expect(legs).toHaveLength(1);
    expect(distance(...legs[0])).toBeLessThan(9.4);
  });

  it("inserts one point for a bend", () => {
    expect(graphOf(line(3, 3, 12, 3, 12, 12)).order).toBe(3);
  });

  it("merges the branch ends at a crossing into one node", () => {
    const graph = graphOf(line(4, 5, 16, 14), line(4, 15, 16, 6));
    expect(graph.mapNodes((node) => graph.degree(node)).sort()).toEqual([1, 1, 1, 1, 4]);
  });

  it("serves a duplicate and a close neighbour with one leg", () => {
    expect(graphOf(line(3, 9, 15, 9), line(3, 9, 15, 9), line(3, 9.2, 15, 9.2)).size).toBe(1);
  });

  it("gives a speck a leg of some length", () => {
    expect(distance(...legsOf(graphOf(line(7, 7)))[0])).toBeGreaterThan(0.01);
  });
});

describe("Morse cells", () => {
  const areaOf = (cells: readonly Cell[]) =>
    cells.flatMap(({ outlines }) => outlines).reduce((sum, ring) => sum + signedArea(ring), 0);

  it.each([0, 0.4, Math.PI / 2])("make a Reeb graph with one loop round a hole, swept at %f", (angle) => {
    const graph = reebGraph(
      morseCells(siteOf({ decks: [box(0, 0, 10, 10)], obstacles: [box(4, 4, 6, 6)] }).ground, angle),
    );
    expect(graph.mapNodes((node) => graph.degree(node)).sort()).toEqual([1, 1, 3, 3]);
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])("tile random ground %i, with or without slivers", (seed) => {
    const { ground } = randomSite(seed);
    const cells = morseCells(ground, seed);
    expect(areaOf(cells)).toBeCloseTo(regionArea(ground), 6);
    expect(areaOf(withoutSlivers(cells, 3))).toBeCloseTo(regionArea(ground), 6);
  });

  it("tile ground whose holes touch at a corner", () => {
    const { ground } = siteOf({ decks: [box(0, 0, 10, 10)], obstacles: [box(2, 2, 5, 5), box(5, 5, 8, 8)] });
    for (const angle of [0, 0.7, 2.3]) expect(areaOf(morseCells(ground, angle))).toBeCloseTo(82, 4);
  });

  it("lose the dead end that a dent makes, but not a long arm", () => {
    const cellsWith = (depth: number) =>
      withoutSlivers(
        morseCells(siteOf({ decks: [box(0, 0, 20, 10)], obstacles: [box(20 - depth, 4, 21, 6)] }).ground, 0),
        2,
      );
    expect([cellsWith(1).length, cellsWith(8).length]).toEqual([1, 3]);
  });
});

describe("minimumMatching", () => {
  const cheapest = (points: readonly Point[]): number =>
    points.length === 0
      ? 0
      : Math.min(
          ...points.slice(1).map((mate, at) => distance(points[0], mate) + cheapest(points.slice(1).toSpliced(at, 1))),
        );

  it.each([1, 2, 3, 4, 5, 6])("equals brute force on ten random points, seed %i", (seed) => {
    const random = new Random(seed);
    const points = Array.from({ length: 10 }, () => rotate({ x: random.between(0, 20), y: 0 }, random.between(0, 7)));
    const costOf = (a: number, b: number) => distance(points[a], points[b]);
    const pairs = minimumMatching(points.length, costOf);
    expect(new Set(pairs.flat()).size).toBe(points.length);
    expect(pairs.reduce((sum, pair) => sum + costOf(...pair), 0)).toBeCloseTo(cheapest(points), 2);
  });
});

it("the simplified graph of one crack has its critical points contracted into the crack's ends", () => {
  const { graph } = stagesOf(SMALL_GRAPHS["one crack"]);
  expect(graph.incident.map(({ length }) => length).sort()).toEqual([1, 1, 4, 4]);
});

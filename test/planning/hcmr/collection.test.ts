import { describe, expect, it } from "vitest";
import { nodesAlong } from "../../../src/planning/graph/tourGraph.js";
import { morseViolations, topologicalComplexity } from "../../../src/planning/hcmr/morseBound.js";
import { line, randomSiteParts } from "../../support/sites.js";
import { allEulerTrails, SMALL_GRAPHS, stagesOf } from "../../support/smallGraphs.js";

describe("Morse boundedness, on the paper's toy of one crack", () => {
  const { graph, basis } = stagesOf(SMALL_GRAPHS["one crack"]);
  const crack = graph.edges.findIndex(({ kind }) => kind === "crack");
  const [one, other] = basis.map(({ edges }) => edges.find((edge) => edge !== crack) ?? -1);
  const [[before], [after]] = [graph.incident[graph.start], graph.incident[graph.end]];

  it("gives the four attachments the paper's complexities", () => {
    const complexityOf = (...edges: number[]) => topologicalComplexity(graph, basis, edges);
    expect(complexityOf(before, one)).toBe(0.5);
    expect(complexityOf(one, other)).toBe(2);
    expect(complexityOf(before, crack)).toBe(1);
    expect(complexityOf(one, crack)).toBe(0.5);
  });

  it("passes a regulated tour", () => {
    expect(morseViolations(graph, basis, [before, one, crack, other, after])).toEqual([]);
  });

  it("fails an unregulated tour where it rings the crack, and where it leaves by the crack", () => {
    expect(morseViolations(graph, basis, [before, one, other, crack, after])).toEqual([2, 4]);
  });
});

describe("the collection against brute force", () => {
  it.each([
    { name: "one crack", trails: 6, bounded: 2, collected: 2 },
    { name: "two in a row", trails: 36, bounded: 4, collected: 4 },
    { name: "one above a longer one", trails: 36, bounded: 4, collected: 4 },
    { name: "two staggered", trails: 44, bounded: 5, collected: 2 },
    { name: "three staggered", trails: 328, bounded: 13, collected: 2 },
    { name: "a fork", trails: 44, bounded: 8, collected: 2 },
  ] as const)("$name: holds $collected of the $bounded bounded trails, and no other", ({ name, ...expected }) => {
    const { graph, basis, collection } = stagesOf(SMALL_GRAPHS[name]);
    const trails = allEulerTrails(graph);
    const bounded = trails.filter((trail) => morseViolations(graph, basis, trail).length === 0);
    const tours = [...collection.tours()];
    expect(collection.exhaustive).toBe(true);
    expect(bounded).toEqual(expect.arrayContaining(tours));
    expect({ trails: trails.length, bounded: bounded.length, collected: tours.length }).toEqual(expected);
  });
});

describe("the collection", () => {
  it("keeps to its budget, and then does not claim to be whole", () => {
    const { collection } = stagesOf(SMALL_GRAPHS["two in a row"], 3);
    expect([...collection.tours()].length).toBeLessThanOrEqual(3);
    expect(collection.exhaustive).toBe(false);
  });

  it.each([1, 2, 3, 4, 5, 6])("holds Euler trails over a disjoint basis on tangled cracks, seed %i", (seed) => {
    const { graph, basis, collection } = stagesOf(randomSiteParts(seed, { size: 24, cracks: 9 }).cracks ?? [], 10);
    expect(basis).toHaveLength(graph.edges.length - graph.places.length + 1);
    const cellSets = basis
      .map(({ edges }) => edges.filter((edge) => graph.edges[edge].kind === "reeb"))
      .filter((cells) => cells.length > 0);
    for (const cells of cellSets) {
      expect(cellSets.filter((others) => cells.every((cell) => others.includes(cell)))).toEqual([cells]);
    }
    const tours = [...collection.tours()];
    expect(tours).not.toEqual([]);
    for (const tour of tours) {
      const nodes = nodesAlong(graph, tour);
      expect(tour.toSorted((a, b) => a - b)).toEqual([...graph.edges.keys()]);
      expect(tour.every((edge, step) => graph.incident[nodes[step]].includes(edge))).toBe(true);
      expect(nodes.at(-1)).toBe(graph.end);
    }
  });
});

describe("the hierarchy", () => {
  const cycleLevels = (cracks: Parameters<typeof stagesOf>[0]) =>
    stagesOf(cracks).components.flatMap(({ level, segments }) =>
      segments.filter(({ kind }) => kind === "cycle").map(() => level),
    );

  it("makes children of the cycles round a crack that lies within another's sweep interval", () => {
    expect(cycleLevels([line(6, 7, 34, 8), line(16, 16, 24, 17)])).toEqual([0, 0, 1, 1]);
  });

  it("keeps cycles with overlapping intervals on one level", () => {
    expect(cycleLevels(SMALL_GRAPHS["two staggered"])).toEqual([0, 0, 0, 0]);
  });
});

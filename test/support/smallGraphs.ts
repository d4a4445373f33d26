import type { Polyline } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import { crackGraph } from "../../src/planning/graph/crackGraph.js";
import { districtGraphs } from "../../src/planning/graph/districtGraphs.js";
import { workOf } from "../../src/planning/graph/districts.js";
import { otherEnd, type Tour, type TourGraph } from "../../src/planning/graph/tourGraph.js";
import { TourCollection } from "../../src/planning/hcmr/collection.js";
import { disjointCycleBasis } from "../../src/planning/hcmr/cycleBasis.js";
import { hierarchyOf } from "../../src/planning/hcmr/hierarchy.js";
import { problemOf } from "./plannerCases.js";
import { line, rectangularSite } from "./sites.js";

/** Cracks on a 40 × 24 m deck whose graphs, swept along x, are small enough to list every Euler trail. */
export const SMALL_GRAPHS = {
  "one crack": [line(10, 12, 30, 13)],
  "two in a row": [line(5, 12, 15, 13), line(24, 11, 34, 12)],
  "two staggered": [line(6, 7, 22, 8), line(16, 16, 34, 17)],
  "one above a longer one": [line(6, 7, 34, 8), line(16, 16, 24, 17)],
  "three staggered": [line(5, 5, 18, 6), line(13, 12, 27, 13), line(22, 19, 35, 20)],
  "a fork": [line(8, 12, 20, 12, 32, 18), line(20, 12, 30, 6)],
} satisfies Record<string, Polyline[]>;

/** Every stage of HCMR for cracks on that deck. */
export function stagesOf(cracks: readonly Polyline[], budget = 1000) {
  const problem = problemOf(rectangularSite(40, 24, cracks));
  const graphs = districtGraphs(workOf(problem, crackGraph(problem)), problem, { sweepAngle: 0, sliverWidth: 1 });
  if (!graphs) throw new Error("The deck has no cell.");
  const graph = graphs.simplified;
  const basis = disjointCycleBasis(graph);
  const components = hierarchyOf(graph, basis, 0);
  return { graph, basis, components, collection: new TourCollection(graph, components, budget, new Random(1)) };
}

/** By brute force. */
export function allEulerTrails(graph: TourGraph, walked: Tour = [], node = graph.start): Tour[] {
  if (walked.length === graph.edges.length) return [walked];
  return graph.incident[node]
    .filter((edge) => !walked.includes(edge))
    .flatMap((edge) => allEulerTrails(graph, [...walked, edge], otherEnd(graph.edges[edge], node)));
}

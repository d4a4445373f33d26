import type { Tour, TourGraph } from "../graph/tourGraph.js";
import type { Segment } from "./cycleBasis.js";
import { groupsOf } from "./hierarchy.js";

/** Each cell and each crack band is a disc, with no hole and one boundary; so this is the bound of any sub-path. */
const MORSE_BOUND = 0.5;

/**
 * Holes + boundaries ÷ 2, of the surface that a connected run of edges attaches (the paper's TC).
 *
 * Each group of edges that attach along arcs has a boundary of its own; groups meet only at critical points. Each
 * independent loop of the edges rings a hole, unless it is made of basis cycles, which close up (Lemma 1).
 */
export function topologicalComplexity(graph: TourGraph, basis: readonly Segment[], edges: readonly number[]): number {
  const nodes = new Set(edges.flatMap((edge) => [graph.edges[edge].from, graph.edges[edge].to]));
  const closed = basis.filter((cycle) => cycle.edges.every((edge) => edges.includes(edge)));
  const holes = edges.length - nodes.size + 1 - closed.length;
  return holes + groupsOf(edges, (a, b) => attachAlongAnArc(graph, basis, a, b)).length / 2;
}

/**
 * The positions in the tour at which some sub-path first exceeds the Morse bound; none for a Morse-bounded tour.
 * Links and pairings have no surface, so a sub-path ends at one, as it does at each violation.
 */
export function morseViolations(graph: TourGraph, basis: readonly Segment[], tour: Tour): number[] {
  const violations: number[] = [];
  let first = 0;
  tour.forEach((edge, last) => {
    if (!["crack", "reeb"].includes(graph.edges[edge].kind)) first = last + 1;
    for (let from = last - 1; from >= first; from--) {
      if (topologicalComplexity(graph, basis, tour.slice(from, last + 1)) <= MORSE_BOUND) continue;
      violations.push(last);
      first = last;
    }
  });
  return violations;
}

/** Cells on either side of one cut; a cell and a crack that it lies along; or crack edges end to end. */
function attachAlongAnArc(graph: TourGraph, basis: readonly Segment[], first: number, second: number): boolean {
  const [a, b] = [graph.edges[first], graph.edges[second]];
  if (a.kind === "reeb" && b.kind === "reeb") return a.cell.closes === b.cell.opens || b.cell.closes === a.cell.opens;
  if (a.kind === b.kind) return [a.from, a.to].some((node) => node === b.from || node === b.to);
  return basis.some(({ edges }) => edges.includes(first) && edges.includes(second));
}

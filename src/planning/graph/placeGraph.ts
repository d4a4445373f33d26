import { MultiUndirectedGraph } from "graphology";
import type { Point } from "../../geometry/point.js";
import type { Segment } from "../../geometry/polyline.js";
import type { Cell } from "./morseCells.js";

/**
 * A crack edge is a leg to fill and a Reeb edge a cell to sweep. The others are no work: a match joins a critical point
 * to its crack vertex, a link joins separate parts, and a pairing joins odd nodes.
 */
export type Work =
  { readonly kind: "crack" | "match" | "link" | "pairing" } | { readonly kind: "reeb"; readonly cell: Cell };

/** Each of the paper's graphs: nodes are places, and edges may be parallel or loops. */
export type PlaceGraph = MultiUndirectedGraph<Point, Work>;

export const emptyGraph = (): PlaceGraph => new MultiUndirectedGraph<Point, Work>();

/** Legs with the same end share a node. */
export function graphOfLegs(legs: readonly Segment[]): PlaceGraph {
  const graph = emptyGraph();
  const nodeAt = ({ x, y }: Point): string => graph.mergeNode(`crack ${x} ${y}`, { x, y })[0];
  for (const [from, to] of legs) graph.addEdge(nodeAt(from), nodeAt(to), { kind: "crack" });
  return graph;
}

export const legsOf = (graph: PlaceGraph): Segment[] =>
  graph.mapEdges((_edge, _work, _source, _target, from, to): Segment => [from, to]);

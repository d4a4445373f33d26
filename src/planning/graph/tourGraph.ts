import type { Point } from "../../geometry/point.js";
import type { TrailGraph } from "./augmentedGraph.js";
import type { Work } from "./placeGraph.js";

export type TourEdge = Work & { readonly from: number; readonly to: number };

/** The simplified graph with numbered nodes and edges, for searches that walk it thousands of times. */
export interface TourGraph {
  readonly places: readonly Point[];
  readonly edges: readonly TourEdge[];
  /** The edges at each node; a loop is listed once. */
  readonly incident: readonly (readonly number[])[];
  readonly start: number;
  readonly end: number;
}

/** Edges in the order walked, from the graph's start. */
export type Tour = readonly number[];

export function tourGraph({ graph, start, end }: TrailGraph): TourGraph {
  const numbers = new Map(graph.mapNodes((node) => node).map((node, number) => [node, number]));
  const numberOf = (node: string): number => numbers.get(node) ?? -1;
  const edges = graph.mapEdges((_edge, work, from, to) => ({ ...work, from: numberOf(from), to: numberOf(to) }));
  const places = graph.mapNodes((_node, place) => place);
  const incident = places.map((): number[] => []);
  edges.forEach(({ from, to }, edge) => new Set([from, to]).forEach((node) => incident[node].push(edge)));
  return { places, edges, incident, start: numberOf(start), end: numberOf(end) };
}

export const otherEnd = ({ from, to }: TourEdge, node: number): number => (node === from ? to : from);

/** The nodes that a tour passes: one more than its edges. */
export function nodesAlong({ edges, start }: TourGraph, tour: Tour): number[] {
  const nodes = [start];
  for (const edge of tour) nodes.push(otherEnd(edges[edge], nodes[nodes.length - 1]));
  return nodes;
}

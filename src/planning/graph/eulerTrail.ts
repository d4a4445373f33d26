import { otherEnd, type Tour, type TourGraph } from "./tourGraph.js";

/** Picks the edge to leave `node` by, from those that still allow the trail to be finished. */
export type Guide = (node: number, choices: readonly number[]) => number;

/** Fleury's algorithm: whatever the guide prefers, the result passes every edge once, from start to end. */
export function eulerTrail(graph: TourGraph, guide: Guide = (_node, choices) => choices[0]): Tour {
  const used = new Uint8Array(graph.edges.length);
  const tour: number[] = [];
  for (let node = graph.start; tour.length < graph.edges.length;) {
    const unused = graph.incident[node].filter((edge) => !used[edge]);
    const edge = guide(node, unused.length > 1 ? unused.filter((one) => !strands(graph, used, node, one)) : unused);
    used[edge] = 1;
    tour.push(edge);
    node = otherEnd(graph.edges[edge], node);
  }
  return tour;
}

/** Whether there is no way back to `node` after leaving by `edge`. */
function strands({ edges, incident }: TourGraph, used: Uint8Array, node: number, edge: number): boolean {
  const reached = new Set([otherEnd(edges[edge], node)]);
  for (const at of reached) {
    if (reached.has(node)) return false;
    for (const next of incident[at]) if (!used[next] && next !== edge) reached.add(otherEnd(edges[next], at));
  }
  return true;
}

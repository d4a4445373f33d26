import { createRequire } from "node:module";

type Blossom = (edges: [number, number, number][], mostPairs: boolean) => number[];
const blossom = createRequire(import.meta.url)("edmonds-blossom-fixed") as Blossom;

/** Whole weights keep the blossom algorithm's dual variables exact. */
const STEPS_PER_METRE = 1000;

/**
 * The pairs of least total cost among `count` items (an even number), by Edmonds' blossom algorithm over every pair.
 * An infinite cost forbids a pair.
 */
export function minimumMatching(count: number, costOf: (a: number, b: number) => number): [number, number][] {
  const edges: [number, number, number][] = [];
  let dearest = 0;
  for (let a = 0; a < count; a++) {
    for (let b = a + 1; b < count; b++) {
      const cost = Math.round(costOf(a, b) * STEPS_PER_METRE);
      if (cost === Infinity) continue;
      edges.push([a, b, cost]);
      dearest = Math.max(dearest, cost);
    }
  }
  for (const edge of edges) edge[2] = dearest + 1 - edge[2];
  return blossom(edges, true).flatMap((mate, item): [number, number][] => (item < mate ? [[item, mate]] : []));
}

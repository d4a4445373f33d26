import TinyQueue from "tinyqueue";
import { least } from "../../geometry/least.js";
import { DisjointSets } from "../../geometry/disjointSets.js";
import { distance, type Point } from "../../geometry/point.js";
import { pointIndex } from "../../geometry/pointIndex.js";
import type { Problem } from "../problem/problem.js";
import { minimumMatching } from "./matching.js";
import { emptyGraph, type PlaceGraph } from "./placeGraph.js";
import { travelLength } from "./travel.js";

/** Where a trail should begin and end, if it matters. */
export interface Terminals {
  readonly entry?: Point;
  readonly exit?: Point;
}

/** A connected graph in which only `start` and `end` can be odd, so that it has an Euler trail between them. */
export interface TrailGraph {
  readonly graph: PlaceGraph;
  readonly start: string;
  readonly end: string;
}

/** In sensor radii. A critical point farther than this from every crack vertex is the outline's, and stays unmatched. */
const MATCH_RADIUS = 1.5;
/** In a maze nearly every straight distance misleads; these bound the search for ways round. */
const MOST_WAYS_BETWEEN_PARTS = 3;
const MOST_REMATCHES = 12;

/**
 * The paper's augmented graph. Critical points are matched with their nearest crack vertices, separate parts are linked
 * by a minimum spanning tree, and the nodes that the contraction will leave odd are paired at least cost.
 */
export function augmentedGraph(
  cracks: PlaceGraph,
  reeb: PlaceGraph,
  problem: Problem,
  terminals: Terminals,
): TrailGraph {
  const graph = emptyGraph();
  for (const part of [cracks, reeb]) {
    part.forEachNode((node, place) => graph.addNode(node, place));
    part.forEachEdge((_edge, work, source, target) => graph.addEdge(source, target, work));
  }
  const vertices = cracks.nodes();
  const index = pointIndex(cracks.mapNodes((_node, place) => place));
  reeb.forEachNode((node, place) => {
    for (const nearest of index.nearest(place, 1, MATCH_RADIUS * problem.sensorRadius)) {
      graph.addEdge(node, vertices[nearest], { kind: "match" });
    }
  });
  linkParts(graph, problem);
  return { graph, ...pairOddNodes(graph, problem, terminals) };
}

/** The paper's simplified graph: each matched critical point is contracted into its crack vertex. */
export function simplifiedGraph(augmented: PlaceGraph): PlaceGraph {
  const matches = matchesOf(augmented);
  const graph = emptyGraph();
  augmented.forEachNode((node, place) => {
    if (!matches.has(node)) graph.addNode(node, place);
  });
  augmented.forEachEdge((_edge, work, source, target) => {
    if (work.kind !== "match") graph.addEdge(matches.get(source) ?? source, matches.get(target) ?? target, work);
  });
  return graph;
}

const matchesOf = (graph: PlaceGraph): Map<string, string> =>
  new Map(graph.filterEdges((_edge, { kind }) => kind === "match").map((edge) => graph.extremities(edge)));

/** The straight distance, unless an obstacle forces a detour of more than a sensor radius. */
function connectionLength({ space, sensorRadius }: Problem, from: Point, to: Point): number {
  const [straight, driven] = [distance(from, to), travelLength(space, from, to)];
  return driven > straight + sensorRadius ? driven : straight;
}

/** Kruskal's algorithm. A straight distance is a lower bound, so ways are only sought for pairs that come up. */
function linkParts(graph: PlaceGraph, problem: Problem): void {
  const linked = new DisjointSets<string>();
  graph.forEachEdge((_edge, _work, source, target) => linked.join(source, target));

  const matches = matchesOf(graph);
  const nodes = graph
    .mapNodes((key, place) => ({ key, place, part: linked.rootOf(key) }))
    .filter(({ key }) => !matches.has(key));
  const pairs = nodes.flatMap((a, at) =>
    nodes
      .slice(at + 1)
      .filter((b) => a.part !== b.part)
      .map((b) => ({ a, b, length: distance(a.place, b.place), driven: false })),
  );
  const waysSought = new Map<string, number>();
  const queue = new TinyQueue(pairs, (first, second) => first.length - second.length);
  for (let pair = queue.pop(); pair && linked.merges < graph.order - 1; pair = queue.pop()) {
    const { a, b, driven } = pair;
    if (linked.rootOf(a.key) === linked.rootOf(b.key)) continue;
    const parts = [a.part, b.part].sort().join();
    const sought = waysSought.get(parts) ?? 0;
    if (driven) {
      graph.addEdge(a.key, b.key, { kind: "link" });
      linked.join(a.key, b.key);
    } else if (sought < MOST_WAYS_BETWEEN_PARTS) {
      waysSought.set(parts, sought + 1);
      queue.push({ a, b, length: connectionLength(problem, a.place, b.place), driven: true });
    }
  }
}

/** Two extra items stand for the trail's ends, so the matching also chooses which two nodes stay odd. */
function pairOddNodes(graph: PlaceGraph, problem: Problem, { entry, exit }: Terminals): { start: string; end: string } {
  const simplified = simplifiedGraph(graph);
  const placeOf = (node: string): Point => graph.getNodeAttributes(node);
  const lengthTo = (terminal: Point | undefined, node: string) => (terminal ? distance(terminal, placeOf(node)) : 0);
  const odd = simplified.filterNodes((node) => simplified.degree(node) % 2 === 1);
  if (odd.length === 0) {
    const start = least(simplified.nodes(), (node) => lengthTo(entry, node));
    return { start, end: start };
  }

  const count = odd.length;
  const driven = new Map<number, number>();
  const costOf = (a: number, b: number): number => {
    if (b < count) return driven.get(a * count + b) ?? distance(placeOf(odd[a]), placeOf(odd[b]));
    return a < count ? lengthTo(b === count ? entry : exit, odd[a]) : Infinity;
  };
  const provesLonger = ([a, b]: [number, number]): boolean => {
    if (b >= count || driven.has(a * count + b)) return false;
    const assumed = costOf(a, b);
    driven.set(a * count + b, connectionLength(problem, placeOf(odd[a]), placeOf(odd[b])));
    return costOf(a, b) > assumed;
  };
  // Straight distances are lower bounds: a minimum matching whose own pairs all hold up is the true minimum.
  let pairs = minimumMatching(count + 2, costOf);
  for (let round = 0; round < MOST_REMATCHES && pairs.filter(provesLonger).length > 0; round++) {
    pairs = minimumMatching(count + 2, costOf);
  }

  const ends = { start: odd[0], end: odd[0] };
  for (const [a, b] of pairs) {
    if (b < count) graph.addEdge(odd[a], odd[b], { kind: "pairing" });
    else ends[b === count ? "start" : "end"] = odd[a];
  }
  return ends;
}

import TinyQueue from "tinyqueue";
import { distance } from "../../geometry/point.js";
import { otherEnd, type TourGraph } from "../graph/tourGraph.js";

/** A cycle or a bridge: the units that the cyclic merging search puts in order. */
export interface Segment {
  readonly kind: "cycle" | "bridge";
  readonly edges: readonly number[];
  readonly nodes: ReadonlySet<number>;
}

/** Edge sets are bit masks here, so that a symmetric difference is one operation. */
interface WeighedEdges {
  readonly mask: bigint;
  readonly weight: number;
}

/** One more Reeb edge outweighs any length in metres. */
const REEB_WEIGHT = 1e7;

const segmentOf = (graph: TourGraph, kind: Segment["kind"], edges: readonly number[]): Segment => ({
  kind,
  edges,
  nodes: new Set(edges.flatMap((edge) => [graph.edges[edge].from, graph.edges[edge].to])),
});

/**
 * A disjoint cycle basis, as a minimum cycle basis (Horton) that counts Reeb edges first. If one cycle held all the
 * cells of another, their symmetric difference would be lighter and would have taken its place. A loop and a pair of
 * parallel edges count as cycles.
 */
export function disjointCycleBasis(graph: TourGraph): Segment[] {
  const rank = graph.edges.length - graph.places.length + 1;
  const basis: Segment[] = [];
  const pivots = new Map<bigint, bigint>();
  for (const { mask } of candidateCycles(graph).sort((a, b) => a.weight - b.weight)) {
    if (basis.length === rank) break;
    let rest = mask;
    for (let row = pivots.get(rest & -rest); row !== undefined; row = pivots.get(rest & -rest)) rest ^= row;
    if (rest === 0n) continue;
    pivots.set(rest & -rest, rest);
    const edges = [...graph.edges.keys()].filter((edge) => (mask >> BigInt(edge)) & 1n);
    basis.push(segmentOf(graph, "cycle", edges));
  }
  return basis;
}

/** The edges that lie on no cycle. */
export function bridgesOf(graph: TourGraph, basis: readonly Segment[]): Segment[] {
  const onCycle = new Set(basis.flatMap(({ edges }) => edges));
  return [...graph.edges.keys()].filter((edge) => !onCycle.has(edge)).map((edge) => segmentOf(graph, "bridge", [edge]));
}

/** Each edge, closed by the shortest paths from a root to its ends. Every cycle passes a junction or the start. */
function candidateCycles(graph: TourGraph): WeighedEdges[] {
  const steps = graph.edges.map(({ kind, from, to }, edge) => ({
    mask: 1n << BigInt(edge),
    weight: (kind === "reeb" ? REEB_WEIGHT : 1) + distance(graph.places[from], graph.places[to]),
  }));
  const cycles = new Map<string, WeighedEdges>();
  graph.incident.forEach((incident, root) => {
    const looped = incident.some((edge) => otherEnd(graph.edges[edge], root) === root);
    if (incident.length < 3 && root !== graph.start && !looped) return;
    const paths = shortestPaths(graph, steps, root);
    graph.edges.forEach(({ from, to }, edge) => {
      const [out, back, step] = [paths[from], paths[to], steps[edge]];
      if (out.last === edge || back.last === edge || (out.first === back.first && out.first >= 0)) return;
      const mask = out.mask | back.mask | step.mask;
      // V8 hashes a BigInt by its lowest word alone.
      cycles.set(mask.toString(32), { mask, weight: out.weight + back.weight + step.weight });
    });
  });
  return [...cycles.values()];
}

interface Path extends WeighedEdges {
  readonly node: number;
  /** Its first and last edge; −1 for the root's empty path. */
  readonly first: number;
  readonly last: number;
}

function shortestPaths(graph: TourGraph, steps: readonly WeighedEdges[], root: number): Path[] {
  const paths = new Array<Path>(graph.places.length);
  const queue = new TinyQueue<Path>(
    [{ node: root, mask: 0n, weight: 0, first: -1, last: -1 }],
    (a, b) => a.weight - b.weight,
  );
  for (let path = queue.pop(); path; path = queue.pop()) {
    if (path.node in paths) continue;
    paths[path.node] = path;
    for (const edge of graph.incident[path.node]) {
      const node = otherEnd(graph.edges[edge], path.node);
      if (node in paths) continue;
      const first = path.first < 0 ? edge : path.first;
      queue.push({
        node,
        mask: path.mask | steps[edge].mask,
        weight: path.weight + steps[edge].weight,
        first,
        last: edge,
      });
    }
  }
  return paths;
}

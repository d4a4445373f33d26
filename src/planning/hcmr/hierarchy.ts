import { least } from "../../geometry/least.js";
import { rotate } from "../../geometry/point.js";
import type { TourGraph } from "../graph/tourGraph.js";
import { bridgesOf, type Segment } from "./cycleBasis.js";

/** Segments of one level that hang together, and where a walk through them is to begin and end. */
export interface Component {
  readonly level: number;
  readonly segments: readonly Segment[];
  readonly entries: readonly number[];
  readonly exit: number | undefined;
}

const sharesEdge = (a: Segment, b: Segment): boolean => a.edges.some((edge) => b.edges.includes(edge));

export function sharesNode(a: Segment, b: Segment): boolean {
  for (const node of a.nodes) if (b.nodes.has(node)) return true;
  return false;
}

/** The connected components of each level of the cycle hierarchy, top level first. Bridges belong to the top level. */
export function hierarchyOf(graph: TourGraph, basis: readonly Segment[], sweepAngle: number): Component[] {
  const sweepOf = (node: number): number => rotate(graph.places[node], -sweepAngle).x;
  const levels = cycleLevels(basis, sweepOf);
  const segments = [...bridgesOf(graph, basis), ...basis];
  const levelOf = (segment: Segment): number => levels.get(segment) ?? 0;
  // Cycles that touch at a node alone can never merge (Lemma 2), so that does not join them.
  const joined = (a: Segment, b: Segment) =>
    a.kind === "cycle" && b.kind === "cycle" ? sharesEdge(a, b) : sharesNode(a, b);
  return groupsOf(segments, (a, b) => levelOf(a) === levelOf(b) && joined(a, b))
    .map((members): Component => {
      const nodes = members.flatMap((segment) => [...segment.nodes]);
      const level = levelOf(members[0]);
      const holds = (node: number): boolean => level === 0 && nodes.includes(node);
      // Lemma 4: any other component is met at one end of its sweep interval.
      const extremes = [least(nodes, sweepOf), least(nodes, (node) => -sweepOf(node))];
      const entries = holds(graph.start) ? [graph.start] : extremes;
      return { level, segments: members, entries, exit: holds(graph.end) ? graph.end : undefined };
    })
    .sort((a, b) => a.level - b.level);
}

/**
 * A child is a cycle whose sweep interval lies within those of all its edge-adjacent cycles. Neighbours with the very
 * same interval, such as the two sides of a crack, stand or fall together. Children are peeled off until none is left.
 */
function cycleLevels(basis: readonly Segment[], sweepOf: (node: number) => number): Map<Segment, number> {
  const spans = basis.map((cycle) => {
    const sweeps = [...cycle.nodes].map(sweepOf);
    return { cycle, low: Math.min(...sweeps), high: Math.max(...sweeps) };
  });
  const families = groupsOf(spans, (a, b) => a.low === b.low && a.high === b.high && sharesEdge(a.cycle, b.cycle));
  type Family = (typeof families)[number];
  const touches = (a: Family, b: Family) => a !== b && a.some((x) => b.some((y) => sharesEdge(x.cycle, y.cycle)));
  const neighbours = new Map(families.map((family) => [family, families.filter((other) => touches(family, other))]));

  const parents = new Map<Family, Family[]>();
  for (let peeled = true; peeled;) {
    peeled = false;
    for (const [family, around] of neighbours) {
      const left = around.filter((other) => !parents.has(other));
      const [{ low, high }] = family;
      if (
        parents.has(family) ||
        (left.length === 0 && around.length > 0) ||
        left.some(([other]) => other.low > low || other.high < high)
      )
        continue;
      parents.set(family, left);
      peeled = true;
    }
  }
  // A family is peeled before its parents, so in reverse order their levels are known.
  const levels = new Map<Segment, number>();
  for (const [family, above] of [...parents].reverse()) {
    const level = 1 + Math.max(0, ...above.map(([{ cycle }]) => levels.get(cycle) ?? 0));
    for (const { cycle } of family) levels.set(cycle, level);
  }
  return levels;
}

/** The connected groups under a symmetric relation. */
export function groupsOf<Item>(items: readonly Item[], related: (a: Item, b: Item) => boolean): Item[][] {
  const left = new Set(items);
  const groups: Item[][] = [];
  for (const seed of left) {
    const group = [seed];
    left.delete(seed);
    for (const member of group) {
      for (const other of left) if (related(member, other) && left.delete(other)) group.push(other);
    }
    groups.push(group);
  }
  return groups;
}

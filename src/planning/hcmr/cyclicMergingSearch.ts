import type { Random } from "../../geometry/random.js";
import type { TourGraph } from "../graph/tourGraph.js";
import type { Segment } from "./cycleBasis.js";
import { groupsOf, sharesNode, type Component } from "./hierarchy.js";

/** An order in which to take all the segments of a component. */
export type Sequence = readonly Segment[];

/** A sequence under way, and the outline `merged` of the cycles taken since the last bridge. */
interface Visit {
  readonly taken: Sequence;
  readonly left: readonly Segment[];
  readonly merged: ReadonlySet<number>;
}

/** The merged cycle after one more segment: the symmetric difference with a cycle, and nothing after a bridge. */
export function mergeInto(merged: ReadonlySet<number>, segment: Segment): Set<number> {
  const result = new Set(segment.kind === "cycle" ? merged : []);
  if (segment.kind === "cycle") for (const edge of segment.edges) if (!result.delete(edge)) result.add(edge);
  return result;
}

/** The paper's Algorithm 1 on one component of the hierarchy. */
export class CyclicMergingSearch {
  private readonly touching: ReadonlyMap<Segment, ReadonlySet<Segment>>;
  private readonly start: Visit;

  constructor(
    private readonly graph: TourGraph,
    private readonly component: Component,
  ) {
    const { segments } = component;
    this.touching = new Map(segments.map((one) => [one, new Set(segments.filter((other) => sharesNode(one, other)))]));
    this.start = { taken: [], left: segments, merged: new Set() };
  }

  /** Depth first and lazily. Yields after every step, a sequence or nothing, so that the caller can keep a budget. */
  *legalSequences(visit = this.start): Generator<Sequence | undefined> {
    const { exit } = this.component;
    const finished = visit.left.length === 0;
    yield finished && (exit === undefined || visit.taken.at(-1)?.nodes.has(exit)) ? visit.taken : undefined;
    if (finished || groupsOf(visit.left, this.touches).length > 1 || hasHole(visit)) return;
    for (const segment of this.legalSteps(visit)) yield* this.legalSequences(advance(visit, segment));
  }

  /** A random sequence that keeps the rules while it can, and bends them as little as it must at a dead end. */
  sampleSequence(random: Random): Sequence {
    let visit = this.start;
    while (visit.left.length > 0) {
      const { taken, left } = visit;
      let choices = this.legalSteps(visit);
      for (let back = taken.length - 1; choices.length === 0; back--) {
        choices = left.filter((segment) => this.touches(taken[back], segment));
      }
      visit = advance(visit, choices[random.below(choices.length)]);
    }
    return visit.taken;
  }

  private readonly touches = (a: Segment, b: Segment): boolean => this.touching.get(a)?.has(b) === true;

  private legalSteps({ taken, left, merged }: Visit): Segment[] {
    const current = taken.at(-1);
    if (!current) return left.filter(({ nodes }) => this.component.entries.some((entry) => nodes.has(entry)));
    const adjacent = left.filter((segment) => this.touches(current, segment));
    if (current.kind === "bridge") return adjacent;
    const cycles = adjacent.filter((segment) => this.meetsInOnePath(segment, merged));
    return cycles.length > 0 ? cycles : adjacent.filter(({ kind }) => kind === "bridge");
  }

  /** Lemma 2. Part of a cycle is one path just when it has one node more than it has edges. */
  private meetsInOnePath(cycle: Segment, merged: ReadonlySet<number>): boolean {
    const shared = cycle.edges.filter((edge) => merged.has(edge)).map((edge) => this.graph.edges[edge]);
    return shared.length > 0 && new Set(shared.flatMap(({ from, to }) => [from, to])).size === shared.length + 1;
  }
}

const advance = ({ taken, left, merged }: Visit, segment: Segment): Visit => ({
  taken: [...taken, segment],
  left: left.filter((other) => other !== segment),
  merged: mergeInto(merged, segment),
});

/** Whether the segments taken enclose one that is left. */
function hasHole({ taken, left }: Visit): boolean {
  const visited = new Set(taken.flatMap(({ edges }) => edges));
  return left.some(({ edges }) => edges.every((edge) => visited.has(edge)));
}

import type { TourGraph } from "../graph/tourGraph.js";
import { mergeInto, type Sequence } from "./cyclicMergingSearch.js";

/**
 * The paper's Algorithm 2, one edge at a time: it turns a sequence of segments back into edges. Going step by step lets
 * the walk leave for a child component and come back.
 */
export class BackPropagation {
  /** For each segment, the edges that it shares with the cycles merged before it. */
  private readonly internal: (readonly number[])[] = [];
  /** For each edge of the component, the first segment that holds it. */
  private readonly due = new Map<number, number>();
  private current = 0;
  private hasWalkedCurrent = false;

  constructor(
    private readonly graph: TourGraph,
    private readonly sequence: Sequence,
  ) {
    let merged = new Set<number>();
    sequence.forEach((segment, position) => {
      this.internal.push(segment.edges.filter((edge) => merged.has(edge)));
      merged = mergeInto(merged, segment);
      for (const edge of segment.edges) if (!this.due.has(edge)) this.due.set(edge, position);
    });
  }

  holds(edge: number): boolean {
    return this.due.has(edge);
  }

  /** Which of the edges at `node` to take. All of `choices` are the component's. */
  choose(node: number, choices: readonly number[]): number {
    // GreedyCoverInternalEdges
    const internal = choices.find((edge) => this.internal[this.current].includes(edge));
    if (internal !== undefined) return this.take(internal);

    // BridgeWalk and CycleToNextSegment: follow the segment until the next one is met.
    const along = choices.filter((edge) => this.sequence[this.current].edges.includes(edge));
    const next = this.sequence.at(this.current + 1);
    const mayMoveOn = along.length === 0 || (this.hasWalkedCurrent && next?.kind === "cycle");
    if (next?.nodes.has(node) && mayMoveOn) {
      this.current++;
      this.hasWalkedCurrent = false;
      return this.choose(node, choices);
    }
    if (along.length > 0) return this.take(this.preferred(along));

    // The paper leaves the rest of a cluster's contour unordered: earlier segments go first.
    const earliest = Math.min(...choices.map((edge) => this.due.get(edge) ?? Infinity));
    this.current = Math.max(this.current, earliest);
    return this.take(this.preferred(choices.filter((edge) => this.due.get(edge) === earliest)));
  }

  /** Lemma 3: a cycle is entered by a Reeb edge. */
  private preferred(edges: readonly number[]): number {
    return edges.find((edge) => this.graph.edges[edge].kind === "reeb") ?? edges[0];
  }

  private take(edge: number): number {
    this.hasWalkedCurrent = true;
    return edge;
  }
}

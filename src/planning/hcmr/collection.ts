import type { Random } from "../../geometry/random.js";
import { eulerTrail } from "../graph/eulerTrail.js";
import type { Tour, TourGraph } from "../graph/tourGraph.js";
import { BackPropagation } from "./backPropagation.js";
import { CyclicMergingSearch, type Sequence } from "./cyclicMergingSearch.js";
import type { Component } from "./hierarchy.js";

/** What the cyclic merging search found for one component. */
interface Findings {
  readonly sequences: readonly Sequence[];
  /** Whether the search ran to its end, so that these are all the legal sequences. */
  readonly searchedOut: boolean;
  readonly legal: number;
}

const SEARCH_STEPS_PER_TOUR = 8;
const LEAST_SEARCH_STEPS = 100;

/** The paper's collection of regulated tours, generated lazily: it grows exponentially with the cracks. */
export class TourCollection {
  /** Whether `tours` yields the whole collection, or only a sample of it. */
  readonly exhaustive: boolean;
  /** Components for which no sequence was found that keeps all the rules. */
  readonly relaxedComponents: number;
  private readonly findings: readonly Findings[];
  private readonly combinations: number;

  /** `components` come top level first; `budget` is the most tours to generate. */
  constructor(
    private readonly graph: TourGraph,
    components: readonly Component[],
    private readonly budget: number,
    private readonly random: Random,
  ) {
    this.findings = components.map((component) => this.search(component));
    this.combinations = this.findings.reduce((product, { sequences }) => product * sequences.length, 1);
    this.relaxedComponents = this.findings.filter(({ legal }) => legal === 0).length;
    this.exhaustive =
      this.combinations <= budget && this.findings.every(({ searchedOut, legal }) => searchedOut && legal > 0);
  }

  /** Algorithm 3: one sequence for each component, concatenated. Different choices may give one tour; it comes once. */
  *tours(): Generator<Tour> {
    const seen = new Set<string>();
    for (let combination = 0; combination < Math.min(this.combinations, this.budget); combination++) {
      let digits = combination;
      const choice = this.findings.map(({ sequences }) => {
        const pick = this.combinations <= this.budget ? digits % sequences.length : this.random.below(sequences.length);
        digits = Math.floor(digits / sequences.length);
        return sequences[pick];
      });
      const tour = concatenate(this.graph, choice);
      if (seen.has(tour.join())) continue;
      seen.add(tour.join());
      yield tour;
    }
  }

  private search(component: Component): Findings {
    const search = new CyclicMergingSearch(this.graph, component);
    const sequences: Sequence[] = [];
    let steps = Math.max(LEAST_SEARCH_STEPS, SEARCH_STEPS_PER_TOUR * this.budget);
    for (const sequence of search.legalSequences()) {
      if (sequence) sequences.push(sequence);
      if (--steps === 0) break;
    }
    const [searchedOut, legal] = [steps > 0, sequences.length];
    // The first finds of a depth-first search differ only in their tails, so an unfinished one is widened by samples.
    const samples = searchedOut && legal > 0 ? 0 : Math.min(this.budget, 2 ** component.segments.length);
    for (let sample = 0; sample < samples; sample++) sequences.push(search.sampleSequence(this.random));
    return { sequences, searchedOut, legal };
  }
}

/**
 * Walks the top level's sequence, and descends into a deeper component wherever the walk meets one. The sequences only
 * choose among edges that keep the trail Eulerian, so the result is a tour whatever the graph.
 */
function concatenate(graph: TourGraph, sequences: readonly Sequence[]): Tour {
  const deepestFirst = sequences.map((sequence) => new BackPropagation(graph, sequence)).reverse();
  const owners = graph.edges.map((_, edge) => deepestFirst.findIndex((walk) => walk.holds(edge)));
  return eulerTrail(graph, (node, choices) => {
    const walk = deepestFirst[Math.min(...choices.map((edge) => owners[edge]))];
    return walk.choose(
      node,
      choices.filter((edge) => walk.holds(edge)),
    );
  });
}

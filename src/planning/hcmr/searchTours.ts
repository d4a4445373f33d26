import type { Point } from "../../geometry/point.js";
import { Random } from "../../geometry/random.js";
import type { Terminals } from "../graph/augmentedGraph.js";
import {
  districtGraphs,
  USUAL_SLIVER_WIDTH,
  type Decomposition,
  type DistrictGraphs,
} from "../graph/districtGraphs.js";
import { deckSweepAngle, type District } from "../graph/districts.js";
import type { Tour } from "../graph/tourGraph.js";
import type { Problem, SearchControl } from "../problem.js";
import { balancedPartition } from "../routes/balancedPartition.js";
import { stretchesAlong, Trajectories, type Pass } from "../routes/trajectory.js";
import { TourCollection } from "./collection.js";
import { disjointCycleBasis, type Segment } from "./cycleBasis.js";
import { hierarchyOf, type Component } from "./hierarchy.js";

/** Budgets are counts, so that a plan does not depend on the machine. */
const BUDGETS = {
  quick: { sweepDirections: 2, sliverWidths: [USUAL_SLIVER_WIDTH], tours: 6 },
  normal: { sweepDirections: 8, sliverWidths: [USUAL_SLIVER_WIDTH, 1], tours: 16 },
  best: { sweepDirections: 24, sliverWidths: [USUAL_SLIVER_WIDTH, 1], tours: 200 },
} as const;

export type Stage = "graphs" | "hierarchy" | "search" | "propagation" | "trajectories";

/** Runs a stage; a benchmark passes one that times it. */
export type StageRunner = <Result>(stage: Stage, run: () => Result) => Result;

/** The best tour of one district's collection for one sweep direction, and how it was found. */
export interface BestTour {
  readonly graphs: DistrictGraphs;
  readonly basis: readonly Segment[];
  readonly components: readonly Component[];
  readonly collection: TourCollection;
  readonly toursTried: number;
  readonly exhausted: boolean;
  readonly tour: Tour;
  readonly passes: readonly Pass[];
  /** Length + α × time, before the routes are completed and tightened. */
  readonly cost: number;
}

export interface TourSearch extends SearchControl, Terminals {
  readonly runStage?: StageRunner;
}

/** Searches the sweep direction, which the paper fixes. Undefined for a district without work. */
export function searchTours(district: District, problem: Problem, search: TourSearch): BestTour | undefined {
  const { sweepDirections, sliverWidths } = BUDGETS[problem.settings.effort];
  const firstAngle = deckSweepAngle(problem);
  let best: BestTour | undefined;
  for (const sliverWidth of sliverWidths) {
    for (let turn = 0; turn < sweepDirections && !(best && search.shouldStop()); turn++) {
      const sweepAngle = firstAngle + (turn * Math.PI) / sweepDirections;
      const found = bestTour(district, problem, { sweepAngle, sliverWidth }, search);
      if (found && (!best || found.cost < best.cost)) best = found;
    }
  }
  return best;
}

/** HCMR as the paper has it, for one sweep direction. */
function bestTour(
  district: District,
  problem: Problem,
  decomposition: Decomposition,
  search: TourSearch,
): BestTour | undefined {
  const { entry, exit, runStage = (_stage, run) => run() } = search;
  const { effort, seed } = problem.settings;
  const graphs = runStage("graphs", () => districtGraphs(district, problem, { ...decomposition, entry, exit }));
  if (!graphs) return undefined;
  const graph = graphs.simplified;
  const basis = runStage("hierarchy", () => disjointCycleBasis(graph));
  const components = runStage("hierarchy", () => hierarchyOf(graph, basis, graphs.sweepAngle));
  const collection = runStage(
    "search",
    () => new TourCollection(graph, components, BUDGETS[effort].tours, new Random(seed)),
  );

  const trajectories = new Trajectories(graphs, problem);
  const tours = collection.tours();
  let best: Pick<BestTour, "tour" | "passes" | "cost"> | undefined;
  let [toursTried, finished] = [0, false];
  while (!finished && !(best && search.shouldStop())) {
    const next = runStage("propagation", () => tours.next());
    finished = next.done === true;
    if (next.done) break;
    toursTried++;
    const passes = runStage("trajectories", () => trajectories.passesAlong(next.value, search));
    const cost = runStage("trajectories", () => costOf(passes, problem, entry));
    if (!best || cost < best.cost) best = { tour: next.value, passes, cost };
  }
  return (
    best && { graphs, basis, components, collection, toursTried, exhausted: finished && collection.exhaustive, ...best }
  );
}

/** The paper's objective, after a balanced partition. */
function costOf(passes: readonly Pass[], { robots, settings }: Problem, entry: Point | undefined): number {
  const stretches = stretchesAlong(passes, entry);
  const length = stretches.reduce((sum, { exploring, filling }) => sum + exploring + filling, 0);
  return length + settings.alpha * balancedPartition(stretches, robots, "inside").seconds;
}

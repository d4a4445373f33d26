import type { Point } from "../../geometry/point.js";
import { Random } from "../../geometry/random.js";
import type { Terminals } from "../graph/augmentedGraph.js";
import { districtGraphs, type Decomposition, type DistrictGraphs } from "../graph/districtGraphs.js";
import type { District } from "../graph/districts.js";
import type { Tour } from "../graph/tourGraph.js";
import type { Problem, SearchControl } from "../problem/problem.js";
import { balancedPartition } from "../routes/balancedPartition.js";
import { jobsAlong, workloadsAlong, Trajectories, type Pass } from "../routes/trajectory.js";
import { TourCollection } from "./collection.js";
import { disjointCycleBasis, type Segment } from "./cycleBasis.js";
import { hierarchyOf, type Component } from "./hierarchy.js";

/** Budgets are counts, so that a plan does not depend on the machine. */
const MOST_TOURS = { quick: 4, normal: 16, best: 200 } as const;

export type Stage =
  | "cracks"
  | "graphs"
  | "hierarchy"
  | "search"
  | "propagation"
  | "trajectories"
  | "tightening"
  | "completion"
  | "sharing";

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

export const untimed: StageRunner = (_stage, run) => run();

export interface TourSearch extends SearchControl, Terminals {
  readonly runStage: StageRunner;
}

/** HCMR as the paper has it, for one sweep direction. */
export function bestTour(
  district: District,
  problem: Problem,
  decomposition: Decomposition,
  search: TourSearch,
): BestTour | undefined {
  const { entry, exit, runStage } = search;
  const { effort, seed } = problem.settings;
  const graphs = runStage("graphs", () => districtGraphs(district, problem, { ...decomposition, entry, exit }));
  if (!graphs) return undefined;
  const graph = graphs.simplified;
  const basis = runStage("hierarchy", () => disjointCycleBasis(graph));
  const components = runStage("hierarchy", () => hierarchyOf(graph, basis, graphs.sweepAngle));
  const collection = runStage(
    "search",
    () => new TourCollection(graph, components, MOST_TOURS[effort], new Random(seed)),
  );

  const trajectories = new Trajectories(graphs.sweepAngle, problem);
  const tours = collection.tours();
  let best: Pick<BestTour, "tour" | "passes" | "cost"> | undefined;
  let [toursTried, finished] = [0, false];
  while (!finished && !(best && search.shouldStop())) {
    const next = runStage("propagation", () => tours.next());
    finished = next.done === true;
    if (next.done) break;
    toursTried++;
    const passes = runStage("trajectories", () => trajectories.passesOver(jobsAlong(graph, next.value), search));
    const cost = runStage("trajectories", () => costOf(passes, problem, entry));
    if (!best || cost < best.cost) best = { tour: next.value, passes, cost };
  }
  return (
    best && { graphs, basis, components, collection, toursTried, exhausted: finished && collection.exhaustive, ...best }
  );
}

/** The paper's objective, after a balanced partition. */
function costOf(passes: readonly Pass[], { robots, settings }: Problem, entry: Point | undefined): number {
  const workloads = workloadsAlong(passes, entry);
  const length = workloads.reduce((sum, { exploring, filling }) => sum + exploring + filling, 0);
  return length + settings.alpha * balancedPartition(workloads, robots, "inside").seconds;
}

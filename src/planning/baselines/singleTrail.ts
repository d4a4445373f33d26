import { districtGraphs, USUAL_SLIVER_WIDTH } from "../graph/districtGraphs.js";
import { deckSweepAngle, type District } from "../graph/districts.js";
import { eulerTrail } from "../graph/eulerTrail.js";
import type { Problem } from "../problem/problem.js";
import { acrossDistricts } from "../routes/acrossDistricts.js";
import { jobsAlong, Trajectories, type Job, type Pass } from "../routes/trajectory.js";

export interface Trail {
  readonly jobs: readonly Job[];
  readonly passes: readonly Pass[];
  readonly trajectories: Trajectories;
}

/** SCC, the single-robot planner under the baselines: one unregulated Euler trail, and its trajectory. */
export function singleTrail(work: District, problem: Problem): Trail {
  const sweepAngle = deckSweepAngle(problem);
  const trajectories = new Trajectories(sweepAngle, problem);
  const parts = acrossDistricts(work, problem, (district, terminals) => {
    const graphs = districtGraphs(district, problem, { sweepAngle, sliverWidth: USUAL_SLIVER_WIDTH, ...terminals });
    const jobs = graphs ? jobsAlong(graphs.simplified, eulerTrail(graphs.simplified)) : [];
    return { jobs, passes: trajectories.passesOver(jobs, terminals) };
  });
  return { jobs: parts.flatMap(({ jobs }) => jobs), passes: parts.flatMap(({ passes }) => passes), trajectories };
}

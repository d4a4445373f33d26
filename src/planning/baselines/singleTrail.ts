import { districtGraphs, USUAL_SLIVER_WIDTH } from "../graph/districtGraphs.js";
import { deckSweepAngle, type District } from "../graph/districts.js";
import { eulerTrail } from "../graph/eulerTrail.js";
import type { Problem } from "../problem.js";
import { acrossDistricts } from "../routes/acrossDistricts.js";
import { Trajectories, type Pass } from "../routes/trajectory.js";

/** SCC, the single-robot planner under two of the baselines: the passes along one unregulated Euler trail. */
export function singleTrail(work: District, problem: Problem): Pass[] {
  const sweepAngle = deckSweepAngle(problem);
  return acrossDistricts(work, problem, (district, terminals) => {
    const graphs = districtGraphs(district, problem, { sweepAngle, sliverWidth: USUAL_SLIVER_WIDTH, ...terminals });
    if (!graphs) return undefined;
    return { passes: new Trajectories(graphs, problem).passesAlong(eulerTrail(graphs.simplified), terminals) };
  }).flatMap(({ passes }) => passes);
}

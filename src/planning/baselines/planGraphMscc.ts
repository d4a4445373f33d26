import { crackGraph } from "../graph/crackGraph.js";
import { workOf } from "../graph/districts.js";
import type { Problem, Solution } from "../problem/problem.js";
import { balancedPartition } from "../routes/balancedPartition.js";
import { finishRoutes } from "../routes/finishRoutes.js";
import { routeThrough } from "../routes/routeBuilder.js";
import { exitOf, workloadsAlong, tasksOf, type Pass } from "../routes/trajectory.js";
import { singleTrail } from "./singleTrail.js";

/** G-mSCC: one Euler trail of the whole site, cut between its edges into parts of about equal time. */
export function planGraphMscc(problem: Problem): Solution {
  const { jobs, trajectories } = singleTrail(workOf(problem, crackGraph(problem)), problem);
  // Any edge may be a robot's last, so each is weighed by itself; cells are merged once the robots have their shares.
  const separately: Pass[] = [];
  for (const job of jobs) {
    const last = separately.at(-1);
    separately.push(...trajectories.passesOver([job], { entry: last && exitOf(last) }));
  }
  const { ends } = balancedPartition(workloadsAlong(separately), problem.robots, "between");
  const shares = ends.map((end, robot) => jobs.slice(ends[robot - 1] ?? 0, end));
  const drafts = shares.map((share) => routeThrough(tasksOf(trajectories.passesOver(share)), problem));
  return { routes: finishRoutes(problem, drafts), record: { planner: "g-mscc" } };
}

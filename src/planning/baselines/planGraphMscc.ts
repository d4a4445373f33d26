import { crackGraph } from "../graph/crackGraph.js";
import { workOf } from "../graph/districts.js";
import type { Problem, Solution } from "../problem.js";
import { balancedPartition } from "../routes/balancedPartition.js";
import { finishRoutes } from "../routes/finishRoutes.js";
import { routeThrough } from "../routes/routeBuilder.js";
import { stretchesAlong, tasksOf } from "../routes/trajectory.js";
import { singleTrail } from "./singleTrail.js";

/** G-mSCC: one Euler trail of the whole site, cut between its edges into parts of about equal time. */
export function planGraphMscc(problem: Problem): Solution {
  const passes = singleTrail(workOf(problem, crackGraph(problem)), problem);
  const { ends } = balancedPartition(stretchesAlong(passes), problem.robots, "between");
  const drafts = ends.map((end, robot) => routeThrough(tasksOf(passes.slice(ends[robot - 1] ?? 0, end)), problem));
  return { routes: finishRoutes(problem, drafts), record: { planner: "g-mscc" } };
}

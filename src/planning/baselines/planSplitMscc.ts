import { crackGraph } from "../graph/crackGraph.js";
import { workOf } from "../graph/districts.js";
import type { Problem, Solution } from "../problem/problem.js";
import { finishRoutes } from "../routes/finishRoutes.js";
import { routeThrough } from "../routes/routeBuilder.js";
import { tasksOf } from "../routes/trajectory.js";
import { singleTrail } from "./singleTrail.js";
import { stripsOf } from "./strips.js";

/** S-mSCC: equal parts of the deck, in each of which one robot follows an Euler trail of its own. */
export function planSplitMscc(problem: Problem): Solution {
  const drafts = stripsOf(problem).map((strip) =>
    routeThrough(tasksOf(singleTrail(workOf(strip, crackGraph(strip)), strip).passes), strip),
  );
  return { routes: finishRoutes(problem, drafts), record: { planner: "s-mscc" } };
}

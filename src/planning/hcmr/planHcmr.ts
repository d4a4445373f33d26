import { crackGraph } from "../graph/crackGraph.js";
import { workOf } from "../graph/districts.js";
import type { Problem, SearchControl, Solution } from "../problem/problem.js";
import { acrossDistricts } from "../routes/acrossDistricts.js";
import { completeRoutes } from "../routes/completeRoutes.js";
import { joinRoutes } from "../routes/routeBuilder.js";
import { shareOut } from "../routes/shareOut.js";
import { untimed } from "./bestTour.js";
import { searchDirections, type DistrictPlan } from "./searchDirections.js";
import { searchRecord } from "./searchRecord.js";

/** Hierarchical cyclic merging regulation (Zheng, Yi and Yu). See docs/algorithm.md. */
export function planHcmr(problem: Problem, control: SearchControl, runStage = untimed): Solution {
  const plans = planDistricts(problem, control, runStage);
  const joined = joinRoutes(
    plans.map(({ route }) => route),
    problem,
  );
  const [path] = runStage("completion", () => completeRoutes(problem, [joined]));
  return { routes: runStage("sharing", () => shareOut(path, problem)), record: searchRecord(plans) };
}

/** The chosen tour of each district, in the order driven. */
export function planDistricts(problem: Problem, control: SearchControl, runStage = untimed): DistrictPlan[] {
  const work = runStage("cracks", () => workOf(problem, crackGraph(problem)));
  const shouldStop = () => control.shouldStop();
  return acrossDistricts(work, problem, (district, terminals) =>
    searchDirections(district, problem, { shouldStop, runStage, ...terminals }),
  );
}

import type { Route } from "../../model/route.js";
import type { Problem } from "../problem.js";
import { completeRoutes } from "./completeRoutes.js";
import { tighten } from "./tighten.js";

const TIGHTENING_PASSES = { quick: 0, normal: 4, best: 8 } as const;

/** What every planner does with its draft: makes it complete, and pulls out the slack. */
export function finishRoutes(problem: Problem, drafts: readonly Route[]): Route[] {
  const complete = completeRoutes(problem, drafts);
  const passes = TIGHTENING_PASSES[problem.settings.effort];
  return passes > 0 ? completeRoutes(problem, tighten(problem, complete, passes)) : complete;
}

import type { Route } from "../../model/route.js";
import type { Problem } from "../problem.js";
import { completeRoutes } from "./completeRoutes.js";
import { tighten } from "./tighten.js";

const TIGHTENING_PASSES = { quick: 1, normal: 4, best: 8 } as const;

/** What every planner does with its draft: makes it complete, and pulls out the slack. */
export const finishRoutes = (problem: Problem, drafts: readonly Route[]): Route[] =>
  completeRoutes(
    problem,
    tighten(problem, completeRoutes(problem, drafts), TIGHTENING_PASSES[problem.settings.effort]),
  );

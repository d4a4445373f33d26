import type { Route } from "../../model/route.js";
import type { Problem } from "../problem/problem.js";
import { completeRoutes } from "./completeRoutes.js";
import { drawInCorners } from "./drawInCorners.js";

const TIGHTENING_PASSES = { quick: 0, normal: 3, best: 8 } as const;

/** Completes drafts and pulls out their slack, as far as the effort allows. A completion pass must follow. */
export function tightenDrafts(problem: Problem, drafts: readonly Route[]): readonly Route[] {
  const passes = TIGHTENING_PASSES[problem.settings.effort];
  return passes > 0 ? drawInCorners(problem, completeRoutes(problem, drafts), passes) : drafts;
}

/** From drafts to taut routes that sense all the ground and fill every crack. */
export const finishRoutes = (problem: Problem, drafts: readonly Route[]): Route[] =>
  completeRoutes(problem, tightenDrafts(problem, drafts));

import { FreeSpace } from "../geometry/freeSpace.js";
import type { Region } from "../geometry/region.js";
import type { Settings } from "../settings/schema.js";
import type { Problem, SearchControl, Solution } from "./problem/problem.js";
import { Signals } from "./signals.js";

type Planner = (problem: Problem, control: SearchControl) => Solution;

const loadHcmr = async () => (await import("./hcmr/planHcmr.js")).planHcmr;

/** What makes the first routes under each name. Only the one in use is loaded. */
export const PLANNERS: Record<Settings["planner"], () => Promise<Planner>> = {
  auto: loadHcmr,
  hcmr: loadHcmr,
  "g-mscc": async () => (await import("./baselines/planGraphMscc.js")).planGraphMscc,
  "s-mscc": async () => (await import("./baselines/planSplitMscc.js")).planSplitMscc,
  mgreedy: async () => (await import("./baselines/planGreedy.js")).planGreedy,
};

/** A problem as plain data, for a worker thread. */
export interface PlannerJob {
  readonly problem: Omit<Problem, "space"> & { readonly space: Region };
  readonly signals: SharedArrayBuffer;
}

export async function runPlanner({ problem, signals }: PlannerJob): Promise<Solution> {
  const planner = await PLANNERS[problem.settings.planner]();
  const shared = new Signals(signals);
  return planner({ ...problem, space: new FreeSpace(problem.space) }, { shouldStop: () => shared.isStopped });
}

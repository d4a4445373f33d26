import type { Settings } from "../settings/schema.js";
import type { PlanOptions } from "./options.js";
import type { Problem, SearchControl, Solution } from "./problem.js";

type Planner = (problem: Problem, control: SearchControl) => Solution;

const planners: Record<Settings["planner"], () => Promise<Planner>> = {
  auto: async () => (await import("./hcmr/planHcmr.js")).planHcmr,
  hcmr: async () => (await import("./hcmr/planHcmr.js")).planHcmr,
  "g-mscc": async () => (await import("./baselines/planGraphMscc.js")).planGraphMscc,
  "s-mscc": async () => (await import("./baselines/planSplitMscc.js")).planSplitMscc,
  mgreedy: async () => (await import("./baselines/planGreedy.js")).planGreedy,
};

/** Runs the chosen planner under the user's time limit and interrupt. */
export class Search implements SearchControl {
  cutShort = false;
  private readonly deadline: number;

  constructor(
    private readonly settings: Settings,
    private readonly options: PlanOptions,
  ) {
    this.deadline = settings.timeLimit > 0 ? Date.now() + 1000 * settings.timeLimit : Infinity;
  }

  readonly shouldStop = (): boolean => (this.cutShort ||= Date.now() > this.deadline || !!this.options.signal?.aborted);

  /** Each problem's solutions, the most promising first. */
  async solve(problems: readonly Problem[]): Promise<Solution[][]> {
    const planner = await planners[this.settings.planner]();
    this.options.onProgress?.({ stage: "routing", share: 0 });
    return problems.map((problem) => [planner(problem, this)]);
  }
}

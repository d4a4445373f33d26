import { regionArea } from "../geometry/region.js";
import type { Settings } from "../settings/schema.js";
import type { PlanOptions } from "./options.js";
import type { Problem, SearchControl, Solution } from "./problem.js";
import { refine } from "./refine/refine.js";
import { workersFor } from "./refine/workers.js";

type Planner = (problem: Problem, control: SearchControl) => Solution;

const loadHcmr = async () => (await import("./hcmr/planHcmr.js")).planHcmr;
const planners: Record<Settings["planner"], () => Promise<Planner>> = {
  auto: loadHcmr,
  hcmr: loadHcmr,
  "g-mscc": async () => (await import("./baselines/planGraphMscc.js")).planGraphMscc,
  "s-mscc": async () => (await import("./baselines/planSplitMscc.js")).planSplitMscc,
  mgreedy: async () => (await import("./baselines/planGreedy.js")).planGreedy,
};

/** The share of a time limit that is kept for scheduling and verifying. */
const TIME_KEPT = 0.1;

/** Runs the chosen planner under the user's time limit and interrupt. */
export class Search implements SearchControl {
  cutShort = false;
  private readonly deadline: number;

  constructor(
    private readonly settings: Settings,
    private readonly options: PlanOptions,
  ) {
    this.deadline = performance.now() + 1000 * (1 - TIME_KEPT) * (settings.timeLimit || Infinity);
    if (settings.planner === "auto") workersFor(settings);
  }

  readonly shouldStop = (): boolean => {
    const stops = performance.now() > this.deadline || this.options.signal?.aborted === true;
    this.cutShort ||= stops;
    return stops;
  };

  /** Each problem's solutions, the most promising first. Under `auto` the last is HCMR's own. */
  async solve(problems: readonly Problem[]): Promise<Solution[][]> {
    const planner = await planners[this.settings.planner]();
    this.options.onProgress?.({ stage: "routing", share: 0 });
    const solutions = problems.map((problem) => [planner(problem, this)]);
    if (this.settings.planner !== "auto") return solutions;

    const sizes = problems.map(({ groundToSense }) => 1 + regionArea(groundToSense));
    const total = sizes.reduce((sum, size) => sum + size, 0);
    let done = 0;
    for (const [index, problem] of problems.entries()) {
      const size = sizes[index];
      const until = performance.now() + ((this.deadline - performance.now()) * size) / (total - done);
      const refined = await refine(problem, solutions[index][0], {
        shouldStop: this.shouldStop,
        secondsLeft: () => Math.max(0.001, (until - performance.now()) / 1000),
        onHurried: () => (this.cutShort = true),
        onProgress: (share) => this.options.onProgress?.({ stage: "refining", share: (done + share * size) / total }),
      });
      solutions[index].unshift(...refined);
      done += size;
    }
    return solutions;
  }
}

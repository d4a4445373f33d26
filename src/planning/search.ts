import { regionArea } from "../geometry/region.js";
import type { Settings } from "../settings/schema.js";
import type { PlanOptions } from "./options.js";
import { PLANNERS } from "./planners.js";
import type { Problem, Solution } from "./problem/problem.js";
import { refine } from "./refine/refine.js";
import { Signals } from "./threads/signals.js";
import { searchThreadsFor } from "./threads/searchThreads.js";

/** The share of a time limit that is kept for scheduling and verifying. */
const TIME_KEPT = 0.1;
/** Under `auto`, the most of a time limit that HCMR may take: refinement makes better use of the rest. */
const TIME_FOR_HCMR = 0.25;

/** Runs the chosen planner under the user's time limit and interrupt. */
export class Search {
  cutShort = false;
  private readonly deadline: number;

  constructor(
    private readonly settings: Settings,
    private readonly options: PlanOptions,
  ) {
    this.deadline = performance.now() + 1000 * (1 - TIME_KEPT) * (settings.timeLimit || Infinity);
    if (settings.planner === "auto" || settings.effort !== "quick") searchThreadsFor(settings);
  }

  /** Each problem's solutions, the most promising first. Under `auto` the last is HCMR's own. */
  async solve(problems: readonly Problem[]): Promise<Solution[][]> {
    const refines = this.settings.planner === "auto";
    this.options.onProgress?.({ stage: "routing", share: 0 });
    const shouldStop = this.stopsAt(this.timeAfter(refines ? TIME_FOR_HCMR : 1));
    const solutions: Solution[][] = [];
    for (const problem of problems) solutions.push([await route(problem, shouldStop)]);
    if (!refines) return solutions;

    const sizes = problems.map(({ groundToSense }) => 1 + regionArea(groundToSense));
    const total = sizes.reduce((sum, size) => sum + size, 0);
    let done = 0;
    for (const [index, problem] of problems.entries()) {
      const size = sizes[index];
      const until = this.timeAfter(size / (total - done));
      const refined = await refine(problem, solutions[index][0], {
        shouldStop: this.stopsAt(this.deadline),
        secondsLeft: () => Math.max(0.001, (until - performance.now()) / 1000),
        onHurried: () => (this.cutShort = true),
        onProgress: (share) => this.options.onProgress?.({ stage: "refining", share: (done + share * size) / total }),
      });
      const [first] = solutions[index];
      solutions[index] = [...refined, { ...first, record: { ...first.record, refined: false } }];
      done += size;
    }
    return solutions;
  }

  /** When a share of the time that is left will have passed. */
  private timeAfter(share: number): number {
    return performance.now() + (this.deadline - performance.now()) * share;
  }

  private stopsAt(time: number): () => boolean {
    return () => {
      const stops = performance.now() > time || this.options.signal?.aborted === true;
      this.cutShort ||= stops;
      return stops;
    };
  }
}

/** A quick search is over before a thread would be ready. A longer one leaves this thread free to hear an interrupt. */
async function route(problem: Problem, shouldStop: () => boolean): Promise<Solution> {
  const { settings, space } = problem;
  if (settings.effort === "quick") return (await PLANNERS[settings.planner]())(problem, { shouldStop });
  const signals = new Signals();
  const job = { problem: { ...problem, space: space.region }, signals: signals.buffer };
  return signals.relayDuring(() => searchThreadsFor(settings).runPlanner(job), shouldStop);
}

import { setMaxListeners } from "node:events";
import { regionArea } from "../geometry/region.js";
import { InputError } from "../model/inputError.js";
import type { Route } from "../model/route.js";
import type { Settings } from "../settings/schema.js";
import type { PlanOptions } from "./options.js";
import { PLANNERS } from "./planners.js";
import type { Problem, Solution } from "./problem/problem.js";
import { refine, type RefineControl } from "./refine/refine.js";
import { revise } from "./refine/revise.js";
import { sectionCount } from "./refine/sections.js";
import { inTrips, joinTrips } from "./routes/inTrips.js";
import { Signals } from "./signals.js";
import { searchThreadsFor, type SearchThreads } from "./threads/searchThreads.js";

/** The share of a time limit that is kept for scheduling and verifying. */
const TIME_KEPT = 0.1;
/** Under `auto`, the most of a time limit that HCMR may take: refinement makes better use of the rest. */
const TIME_FOR_HCMR = 0.25;
/** After an interrupt the threads have this long to finish with what they have. */
const GRACE_MILLISECONDS = 3000;
/** In square sensor radii: a quick search of a smaller deck is over before a thread would be ready. */
const LEAST_AREA_FOR_A_THREAD = 1000;

/** Runs the chosen planner under the user's time limit and interrupt. */
export class Search {
  cutShort = false;
  private readonly deadline: number;
  private readonly abandon = new AbortController();
  private interruptedAt = Infinity;

  constructor(
    private readonly settings: Settings,
    private readonly options: PlanOptions,
  ) {
    this.deadline = performance.now() + 1000 * (1 - TIME_KEPT) * (settings.timeLimit || Infinity);
    // Every job that waits for a thread listens.
    setMaxListeners(0, this.abandon.signal);
  }

  /** Each problem's solutions, the most promising first. Under `auto` the last is HCMR's own. */
  async solve(problems: readonly Problem[]): Promise<Solution[][]> {
    const refines = this.settings.planner === "auto";
    this.options.onProgress?.({ stage: "routing", share: 0 });
    if (refines) for (const problem of problems) this.threadsFor(problem);
    const shouldStop = this.stopsAt(this.timeAfter(refines ? TIME_FOR_HCMR : 1));
    const solutions: Solution[][] = [];
    for (const problem of problems) solutions.push([await this.route(problem, shouldStop)]);
    if (!refines) return solutions.map(([solution], index) => [this.withinTanks(problems[index], solution)]);

    const sizes = problems.map(({ groundToSense }) => 1 + regionArea(groundToSense));
    const total = sizes.reduce((sum, size) => sum + size, 0);
    let done = 0;
    for (const [index, problem] of problems.entries()) {
      const size = sizes[index];
      const until = this.timeAfter(size / (total - done));
      const onProgress = (share: number) =>
        this.options.onProgress?.({ stage: "refining", share: (done + share * size) / total });
      const refined = await refine(problem, solutions[index][0], {
        ...this.controlOf(problem, until),
        onProgress,
      }).catch((error: unknown) => this.ifAbandoned(error, () => []));
      // Beside refined routes these are only a last resort, and not worth a search for trips.
      const first = this.withinTanks(problem, solutions[index][0], refined.length > 0);
      solutions[index] = [...refined, { ...first, record: { ...first.record, refined: false } }];
      done += size;
    }
    return solutions;
  }

  /** Solutions near to routes that the robots already have; none if the work has changed too much for that. */
  async revise(problem: Problem, routes: readonly Route[]): Promise<Solution[]> {
    const solutions = await revise(problem, routes, this.controlOf(problem, this.deadline)).catch((error: unknown) =>
      this.ifAbandoned(error, () => []),
    );
    return solutions.map((solution) => (solution.routes === routes ? solution : this.withinTanks(problem, solution)));
  }

  private withinTanks(problem: Problem, { routes, record }: Solution, isHasty = false): Solution {
    const settings: Settings = { ...problem.settings, effort: "quick" };
    const trips = inTrips({ ...problem, settings }, routes, {
      shouldStop: isHasty ? () => true : this.stopsAt(this.deadline),
    });
    return { routes: trips ? joinTrips(problem, trips) : routes, record };
  }

  private controlOf(problem: Problem, until: number): RefineControl {
    return {
      threads: this.threadsFor(problem),
      shouldStop: this.stopsAt(this.deadline),
      secondsLeft: () => Math.max(0.001, (until - performance.now()) / 1000),
      onHurried: () => (this.cutShort = true),
      onMoves: this.options.onMoves,
    };
  }

  /** A long search runs on another thread, which leaves this one free to hear an interrupt. */
  private async route(given: Problem, shouldStop: () => boolean): Promise<Solution> {
    // Refinement melts its start, and has no use for a better one.
    const settings: Settings =
      given.settings.planner === "auto" ? { ...given.settings, effort: "quick" } : given.settings;
    const problem = { ...given, settings };
    const isSmall = regionArea(problem.space.region) < LEAST_AREA_FOR_A_THREAD * problem.sensorRadius ** 2;
    if (settings.effort === "quick" && isSmall) return (await PLANNERS[settings.planner]())(problem, { shouldStop });
    const signals = new Signals();
    const job = { problem: { ...problem, space: problem.space.region }, signals: signals.buffer };
    const refuse = (): never => {
      throw new InputError("Planning was stopped before it had any plan. Give it longer, or plan a smaller deck.");
    };
    return signals
      .relayDuring(() => this.threadsFor(given).runPlanner(job), shouldStop)
      .catch((error: unknown) => this.ifAbandoned(error, refuse));
  }

  private threadsFor(problem: Problem): SearchThreads {
    return searchThreadsFor(problem.settings, sectionCount(problem), this.abandon.signal);
  }

  private ifAbandoned<Result>(error: unknown, instead: () => Result): Result {
    if (!this.abandon.signal.aborted) throw error;
    return instead();
  }

  /** When a share of the time that is left will have passed. */
  private timeAfter(share: number): number {
    return performance.now() + (this.deadline - performance.now()) * share;
  }

  private stopsAt(time: number): () => boolean {
    return () => {
      const now = performance.now();
      if (this.options.signal?.aborted) this.interruptedAt = Math.min(this.interruptedAt, now);
      if (now > this.interruptedAt + GRACE_MILLISECONDS) this.abandon.abort();
      const stops = now > time || now >= this.interruptedAt;
      this.cutShort ||= stops;
      return stops;
    };
  }
}

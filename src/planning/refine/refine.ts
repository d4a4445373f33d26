import { polylineLength } from "../../geometry/polyline.js";
import type { Route } from "../../model/route.js";
import type { Problem, SearchControl, Solution } from "../problem/problem.js";
import { BUDGETS } from "./budget.js";
import type { ChainResult } from "./chain.js";
import { mendRoutes, staysInside } from "./mendRoutes.js";
import { Signals } from "../threads/signals.js";
import { staffingOf } from "./staffing.js";
import { refineTaskOf } from "./task.js";
import { searchThreadsFor } from "../threads/searchThreads.js";

export interface RefineControl extends SearchControl {
  /** Infinite with no time limit. */
  readonly secondsLeft: () => number;
  /** Called when the time limit changes the result. */
  readonly onHurried: () => void;
  readonly onProgress: (share: number) => void;
}

const MOVES_PER_BATCH_PER_RADIUS = 5;

/**
 * Shortens and balances complete routes by population annealing: several chains cool side by side, and between stages
 * the best take the others' places. Returns the last stage's results, best first; the caller verifies them.
 */
export async function refine(problem: Problem, start: Solution, control: RefineControl): Promise<Solution[]> {
  if (start.routes.every((route) => route.length === 0) || control.shouldStop()) return [];
  const { staffed, routes } = staffingOf(problem, start.routes);
  const results = await cool(staffed, routes, control);
  return results.map(({ routes, isSettled }) => {
    const sound = isSettled && staysInside(routes, problem.space) ? routes : mendRoutes(staffed, routes);
    return {
      routes: problem.robots.map(({ name }) => sound[staffed.robots.findIndex((robot) => robot.name === name)] ?? []),
      record: { ...start.record, refined: true },
    };
  });
}

async function cool(problem: Problem, start: readonly Route[], control: RefineControl): Promise<ChainResult[]> {
  const { settings } = problem;
  const task = refineTaskOf(problem);
  const { stages, from, movesPerRadius, tighteningSteps } = BUDGETS[settings.effort];
  const size = start.reduce((sum, route) => sum + 1 + polylineLength(route) / task.scale, 0);
  const movesPerBatch = Math.ceil(MOVES_PER_BATCH_PER_RADIUS * size);
  const batches = movesPerRadius / MOVES_PER_BATCH_PER_RADIUS / (1 - from);
  const signals = new Signals();
  const shared = { task, batches, movesPerBatch, tighteningSteps, signals: signals.buffer };
  const threads = searchThreadsFor(settings);
  const spans = stages.map((stage, index) => {
    const bounded = { ...stage, from: index === 0 ? from : stages[index - 1].until };
    return { ...bounded, span: bounded.until - bounded.from, waves: Math.ceil(stage.chains / threads.count) };
  });
  const allMoves = spans.reduce((sum, { span, chains }) => sum + span * chains * batches * movesPerBatch, 0);

  return signals.relayDuring(runStages, () => {
    control.onProgress(Math.min(1, signals.movesMade / allMoves));
    return control.shouldStop();
  });

  async function runStages(): Promise<ChainResult[]> {
    let ranked: ChainResult[] = [{ routes: start, score: 0, isSettled: false, wasHurried: false }];
    for (const [index, { from, until, span, chains, parents }] of spans.entries()) {
      const spanLeft = spans.slice(index).reduce((sum, later) => sum + later.span * later.waves, 0);
      const secondsAllowed = (control.secondsLeft() * span) / spanLeft;
      const survivors = ranked.slice(0, parents);
      const runs = Array.from({ length: signals.isStopped ? 1 : chains }, (_, chain) => {
        const { routes } = survivors[chain % survivors.length];
        return threads.runChain({
          ...shared,
          routes,
          seeds: [settings.seed, index, chain],
          from,
          until,
          secondsAllowed,
        });
      });
      ranked = (await Promise.all(runs)).sort((a, b) => a.score - b.score);
      if (ranked.some(({ wasHurried }) => wasHurried)) control.onHurried();
    }
    return ranked;
  }
}

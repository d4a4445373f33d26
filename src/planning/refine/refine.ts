import { polylineLength } from "../../geometry/polyline.js";
import type { Route } from "../../model/route.js";
import type { Problem, SearchControl, Solution } from "../problem/problem.js";
import { joinRoutes } from "../routes/routeBuilder.js";
import { shareOut } from "../routes/shareOut.js";
import type { SearchThreads } from "../threads/searchThreads.js";
import { Signals } from "../threads/signals.js";
import { BUDGETS, type Budget } from "./budget.js";
import type { ChainResult } from "./chain.js";
import { mendRoutes, staysInside } from "./mendRoutes.js";
import { sectionCount, sectionsOf } from "./sections.js";
import { staffingOf, type Draft } from "./staffing.js";
import { refineTaskOf, scaleOf } from "./task.js";

export interface RefineControl extends SearchControl {
  readonly threads: SearchThreads;
  /** Infinite with no time limit. */
  readonly secondsLeft: () => number;
  /** Called when the time limit changes the result. */
  readonly onHurried: () => void;
  readonly onProgress?: (share: number) => void;
  readonly onMoves?: (moves: number) => void;
}

/** What the sections of one problem share while they cool. */
interface Cooling extends RefineControl {
  readonly budget: Budget;
  readonly sections: number;
  readonly signals: Signals;
}

const MOVES_PER_BATCH_PER_RADIUS = 5;
/** About how many radii of route lie about one focus. */
const ROUTE_PER_FOCUS = 10;

/** Shortens and balances complete routes. Returns a few results, best first; the caller verifies them. */
export async function refine(whole: Problem, start: Solution, control: RefineControl): Promise<Solution[]> {
  if (start.routes.every((route) => route.length === 0) || control.shouldStop()) return [];
  const draft = staffingOf(whole, start.routes);
  const results = await anneal(draft, BUDGETS[whole.settings.effort], control, sectionCount(whole));
  const { robots } = draft.problem;
  return results.map((routes) => ({
    routes: whole.robots.map(({ name }) => routes[robots.findIndex((robot) => robot.name === name)] ?? []),
    record: { ...start.record, refined: true },
  }));
}

/** Sound routes for the draft's robots: a few results, best first. */
export async function anneal(draft: Draft, budget: Budget, control: RefineControl, sections = 1) {
  const cooling = { ...control, budget, sections, signals: new Signals() };
  const allMoves = stagesOf(budget).reduce((sum, { span, chains }) => sum + span * chains * movesOf(draft, budget), 0);
  const results = await cooling.signals.relayDuring(
    () => (sections > 1 ? coolInSections(draft, cooling) : cool(draft, cooling)),
    () => {
      control.onProgress?.(Math.min(1, cooling.signals.movesMade / allMoves));
      return control.shouldStop();
    },
  );
  control.onMoves?.(allMoves);
  return results;
}

async function coolInSections(draft: Draft, cooling: Cooling): Promise<(readonly Route[])[]> {
  // Each section starts to cool while the next is cut out.
  const cooled = await Promise.all(Array.from(sectionsOf(draft, cooling.sections), (part) => cool(part, cooling)));
  const pieces = cooled.flatMap(([best]) => best);
  return [shareOut(joinRoutes(pieces, draft.problem), draft.problem)];
}

/** Population annealing: several chains cool side by side, and between stages the best take the others' places. */
async function cool(draft: Draft, cooling: Cooling): Promise<(readonly Route[])[]> {
  const { problem } = draft;
  const { threads, signals, budget } = cooling;
  const { movesPerRadius, from, tighteningSteps } = budget;
  const batches = movesPerRadius / MOVES_PER_BATCH_PER_RADIUS / (1 - from);
  const movesPerBatch = Math.ceil(movesOf(draft, budget) / batches);
  const task = { ...refineTaskOf(problem), focus: draft.focus };
  const shared = { task, batches, movesPerBatch, tighteningSteps, signals: signals.buffer };
  const stages = stagesOf(budget);
  const wavesOf = (chains: number) => Math.ceil((chains * cooling.sections) / threads.count);

  let ranked: ChainResult[] = [{ routes: draft.routes, score: 0, isSettled: false, wasHurried: false }];
  for (const [index, { from, until, span, chains, parents }] of stages.entries()) {
    const spanLeft = stages.slice(index).reduce((sum, later) => sum + later.span * wavesOf(later.chains), 0);
    const secondsAllowed = (cooling.secondsLeft() * span) / spanLeft;
    const survivors = ranked.slice(0, parents);
    const runs = Array.from({ length: signals.isStopped ? 1 : chains }, (_, chain) => {
      const { routes } = survivors[chain % survivors.length];
      const seeds = [problem.settings.seed, index, chain];
      return threads.runChain({ ...shared, routes, seeds, from, until, secondsAllowed });
    });
    ranked = (await Promise.all(runs)).sort((a, b) => a.score - b.score);
    if (ranked.some(({ wasHurried }) => wasHurried)) cooling.onHurried();
  }
  return ranked.map(({ routes, isSettled }) =>
    isSettled && staysInside(routes, problem.space) ? routes : mendRoutes(problem, routes),
  );
}

function stagesOf(budget: Budget) {
  return budget.stages.map((stage, index) => {
    const from = index === 0 ? budget.from : budget.stages[index - 1].until;
    return { ...stage, from, span: stage.until - from };
  });
}

/** The moves of one chain that cools all the way from hot. */
function movesOf({ problem, routes, focus }: Draft, { movesPerRadius, from }: Budget): number {
  const scale = scaleOf(problem);
  const size = focus
    ? focus.length * ROUTE_PER_FOCUS
    : routes.reduce((sum, route) => sum + 1 + polylineLength(route) / scale, 0);
  return (size * movesPerRadius) / (1 - from);
}

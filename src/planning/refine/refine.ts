import { polylineLength } from "../../geometry/polyline.js";
import type { Route } from "../../model/route.js";
import { fillRunsFor } from "../aim/fillRuns.js";
import { shareCorners } from "../aim/shareCorners.js";
import { legsAlong, routeOver } from "../leg.js";
import type { Draft, Problem, SearchControl, Solution } from "../problem/problem.js";
import { inTrips, joinTrips, needsRefills } from "../routes/inTrips.js";
import { joinRoutes } from "../routes/routeBuilder.js";
import { shareOut } from "../routes/shareOut.js";
import { Signals } from "../signals.js";
import { BUDGETS, REVISION, type Budget } from "./budget.js";
import type { ChainJob, ChainResult } from "./chain.js";
import { mendRoutes, staysInside } from "./mendRoutes.js";
import { sectionCount, sectionsOf } from "./sections.js";
import { asOneRoute, staffingOf } from "./staffing.js";
import { refineTaskOf, scaleOf } from "./task.js";

export interface RefineControl extends SearchControl {
  readonly threads: { readonly count: number; readonly runChain: (job: ChainJob) => Promise<ChainResult> };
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
  const draft = needsRefills(whole) ? asOneRoute(whole, start.routes) : staffingOf(whole, start.routes);
  const results = await anneal(draft, BUDGETS[whole.settings.effort], control, sectionCount(whole));
  const { robots } = draft.problem;
  const refined = results.map((routes) =>
    whole.robots.map(({ name }) => routes[robots.findIndex((robot) => robot.name === name)] ?? []),
  );
  const trips = inTrips(whole, refined[0], control);
  const found = trips
    ? (await polished(trips, control)).map((routes) => joinTrips(whole, { ...trips, routes }))
    : refined;
  return found.map((routes) => ({ routes, record: { ...start.record, refined: true } }));
}

/** The ways to the depot sense ground too, so they are made part of their trips, and the rest is drawn in. */
function polished({ problem, routes }: Draft, control: RefineControl) {
  const { robots, space, groundToSense, settings } = problem;
  const senses = groundToSense.length > 0;
  const whole = routes.map((route, trip) => {
    const [start, home] = [robots[trip].start, robots[trip].home].map((berth): Route =>
      senses && berth ? [{ ...space.nearest(berth), mode: "explore" }] : [],
    );
    return joinRoutes([start, route, home], problem);
  });
  const { movesPerRadius, tighteningSteps } = BUDGETS[settings.effort];
  const budget = { ...REVISION, movesPerRadius: senses ? movesPerRadius / 3 : 10, tighteningSteps };
  // Trips need not take equal times.
  return anneal(
    { problem: { ...problem, keepsLoads: true, settings: { ...settings, alpha: 0 } }, routes: whole },
    budget,
    { ...control, onProgress: undefined },
  );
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
  return [shareOut(asAimed(joinRoutes(pieces, draft.problem), draft.problem), draft.problem)];
}

/** Sections fill some cracks by their seams twice. Aiming shuts the pump on one pass, which then must not cross another. */
function asAimed(path: Route, problem: Problem): Route {
  const legs = [legsAlong(path)];
  return routeOver(fillRunsFor(legs, shareCorners(legs, problem.beadLines, problem.settings), problem)[0]);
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

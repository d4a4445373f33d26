import { isCollision, isWorkLeft } from "../model/assessment.js";
import { InputError } from "../model/inputError.js";
import type { Plan } from "../model/plan.js";
import type { Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import { closureSeconds, withClosureFrom } from "../settings/closure.js";
import { checkConsistency } from "../settings/consistency.js";
import { fleetOf, startsOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { legsOf } from "../verify/legs.js";
import { layered } from "../work/layers.js";
import { planWithin } from "./defer.js";
import { checkStartPoses } from "./problem/checkStartPoses.js";
import { choosePlan, isBetter, movedTo, type Candidate, type Choice, type Job } from "./choosePlan.js";
import { lowerBounds } from "./problem/lowerBounds.js";
import type { PlanOptions } from "./options.js";
import type { Problem, Solution } from "./problem/problem.js";
import { problemsOf } from "./problem/problemsOf.js";
import { Search } from "./search.js";
import { wetGround } from "./ways/dryWays.js";

/** After a fleet proves too crowded to schedule, this share of it is tried. */
const SMALLER_TEAM = 0.8;
/** In seconds: a wait that is worth a second search. */
const LONG_WAIT = 60;

/** The robots that are named cannot make way for each other. */
export class Crowded extends InputError {
  constructor(readonly robots: readonly string[]) {
    super(
      "The robots cannot do this work without touching, even one at a time. " +
        "Use fewer robots, or stand them farther apart and clear of narrow passages.",
    );
  }
}

/**
 * Plans a fleet's sensing and filling of a site. The plan has been verified: see its `faults`.
 * Throws an `InputError` when the site and the fleet cannot go together.
 */
export async function planMission(survey: Site, given: Settings, asked: PlanOptions = {}): Promise<Plan> {
  checkConsistency(given);
  checkStartPoses(survey, given);
  const [settings, options] = [withClosureFrom(given), { ...asked, starts: asked.starts ?? startsOf(given) }];
  const [site, closure] = [layered(survey, {}, settings), closureSeconds(settings)];
  const deadline = options.deadline ?? { homeBy: closure, sealBy: closure - settings.cureTime };
  const plan = await (deadline.homeBy < Infinity
    ? planWithin(
        deadline,
        site,
        { ...settings, returnHome: settings.returnHome || !options.deadline },
        options,
        planWork,
      )
    : planWork(site, settings, options));
  options.onProgress?.({ stage: "done", share: 1 });
  return plan;
}

async function planWork(site: Site, settings: Settings, options: PlanOptions): Promise<Plan> {
  const { deferred } = options;
  const search = new Search(settings, options);
  const job = { site, settings, options, ...problemsOf(site, settings, options) };
  const whole = rescheduled(job) ?? (await revised(job, search)) ?? (await searched(job, search));
  const choice = (await withoutWaiting(whole, job, search)) ?? whole;
  return {
    ...choice,
    ...(deferred && { terms: { deferred } }),
    bounds: lowerBounds(job.problems, settings, choice.figures.sealing?.sealedM),
    cutShort: search.cutShort,
  };
}

function rescheduled(job: Job): Choice | undefined {
  const routes = job.options.routes?.map((route) => movedTo(job.origin, route));
  const choice = routes && choosePlan([{ routes, search: [{ rescheduled: true }] }], job);
  return choice?.faults.length === 0 ? choice : undefined;
}

async function revised(job: Job, search: Search): Promise<Choice | undefined> {
  const { problems, settings, origin, options } = job;
  if (!options.drafts || settings.planner !== "auto") return undefined;
  const drafts = new Map(options.drafts.map((route, index) => [fleetOf(settings)[index].name, movedTo(origin, route)]));
  const solutions: Solution[][] = [];
  for (const problem of problems) {
    solutions.push(
      await search.revise(
        problem,
        problem.robots.map(({ name }) => drafts.get(name) ?? []),
      ),
    );
  }
  if (solutions.some(({ length }) => length === 0)) return undefined;
  const choice = choosePlan(candidatesOf(problems, solutions, settings), job);
  return choice?.faults.some((fault) => isCollision(fault) || isWorkLeft(fault)) ? undefined : choice;
}

/**
 * For a fleet under way whose plan would have it wait for sealant to cure: a plan for the work that robots can drive to
 * now. The mission comes back for what the wet beads shut off.
 */
async function withoutWaiting(whole: Choice, given: Job, search: Search): Promise<Choice | undefined> {
  const { site, settings, options } = given;
  if (!options.leads || !options.wet?.length || !whole.robots.some(waitsLong)) return undefined;
  const job = { ...given, ...problemsOf(site, settings, options, wetGround(options.wet, settings)) };
  if (job.problems.length === 0) return undefined;
  const choice = choosePlan(candidatesOf(job.problems, await search.solve(job.problems), settings), job);
  const isSooner = choice && choice.figures.taskTimeS < whole.figures.taskTimeS - LONG_WAIT;
  return isSooner && !choice.faults.some(isCollision) ? choice : undefined;
}

const waitsLong = (track: Track, robot: number): boolean =>
  legsOf(track, robot).some(({ from, to, length }) => length === 0 && to.t - from.t > LONG_WAIT);

async function searched(job: Job, search: Search): Promise<Choice> {
  for (let { problems } = job; ; problems = withoutSmallest(problems, job)) {
    const choice = await searchedWithFewerRobots(problems, job, search);
    if (choice) return choice;
    // In mid-mission it is better to know who is in the way than to leave the smallest part undone, plan after plan.
    const crowd = (problems.at(-1)?.robots ?? []).map(({ name }) => name);
    if (problems.length <= 1 || (job.options.sensed && crowd.length > 1)) throw new Crowded(crowd);
  }
}

/** Robots that cannot be kept apart are left idle, until the rest can be. */
async function searchedWithFewerRobots(all: readonly Problem[], job: Job, search: Search): Promise<Choice | undefined> {
  // Baselines promise no better, and nor can ways round wet sealant.
  const mayConflict = !["auto", "hcmr"].includes(job.settings.planner) || Boolean(job.options.wet?.length);
  let best: Choice | undefined;
  for (let problems = all; ; problems = problems.map(withSmallerTeam)) {
    const choice = choosePlan(candidatesOf(problems, await search.solve(problems), job.settings), job);
    if (choice && (!best || isBetter(choice, best))) best = choice;
    // Robots that are committed stop sooner than they would be found a way, and are then freer.
    if (!best && job.options.leads) throw new Crowded([]);
    const isCrowded = !best || (!mayConflict && best.faults.some(({ kind }) => CROWDING_FAULTS.has(kind)));
    if (!isCrowded || problems.every(({ robots }) => robots.length === 1)) return best;
  }
}

/**
 * A robot in a pocket behind an obstacle cannot make way for those outside. The pocket is then left undone, which the
 * verifier reports, and its robots work on the largest part unless they already stand in it.
 */
function withoutSmallest([largest, ...rest]: readonly Problem[], { options }: Job): Problem[] {
  const freed = options.starts ? [] : rest[rest.length - 1].robots;
  return [{ ...largest, robots: [...largest.robots, ...freed] }, ...rest.slice(0, -1)];
}

const CROWDING_FAULTS = new Set(["sensing_conflicts", "shared_fill_m"]);

const withSmallerTeam = (problem: Problem): Problem => ({
  ...problem,
  robots: problem.robots.slice(0, Math.max(1, Math.floor(problem.robots.length * SMALLER_TEAM))),
  settings: { ...problem.settings, effort: "quick" },
});

/** Candidate `n` takes each problem's solution `n`, or its last. */
function candidatesOf(problems: readonly Problem[], solutions: readonly Solution[][], settings: Settings): Candidate[] {
  return Array.from({ length: Math.max(1, ...solutions.map(({ length }) => length)) }, (_, rank) => {
    const taken = solutions.map((ranked) => ranked[Math.min(rank, ranked.length - 1)]);
    const routeOf = new Map(
      problems.flatMap(({ robots }, at) => taken[at].routes.map((route, index) => [robots[index].name, route])),
    );
    return {
      routes: fleetOf(settings).map(({ name }) => routeOf.get(name) ?? []),
      search: taken.map(({ record }) => record),
    };
  });
}

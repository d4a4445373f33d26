import { offsetRegion } from "../../geometry/clipping.js";
import { FreeSpace } from "../../geometry/freeSpace.js";
import { nearestPartOf } from "../../geometry/nearestPart.js";
import { distance, type Point } from "../../geometry/point.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { isCollision, isWorkLeft, type Assessment, type Fault } from "../../model/assessment.js";
import { InputError } from "../../model/inputError.js";
import type { Plan } from "../../model/plan.js";
import { routeOf } from "../../model/route.js";
import type { Site } from "../../model/site.js";
import { DEPOT_RADIUS } from "../../model/supply.js";
import type { PlanOptions } from "../../planning/options.js";
import { Crowded, planMission } from "../../planning/planMission.js";
import { depotOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { layered } from "../../work/layers.js";
import {
  isCommitted,
  ofEach,
  withObstacleRobots,
  type PlanAnswer,
  type PlanRequest,
  type RequestedRobot,
} from "./planRequest.js";
import { assessStanding, whatIsLeft } from "./whatIsLeft.js";
import { workLeft, type WorkLeft } from "./workLeft.js";

/** In metres. */
const ROUNDING = 0.002;
/** The seconds that an ordinary core takes for any answer, for each move of a search, and for each metre of route. */
const WORK_S = { answer: 0.05, move: 4e-6, metre: 1e-3 };

type Control = Pick<PlanOptions, "signal" | "onProgress">;

/**
 * Checks what is left to do, and plans it. This is the slow part of a mission: a node runs it in a worker. It throws
 * when there is no plan that is safe to drive.
 */
export async function answerPlanRequest(request: PlanRequest, control: Control = {}): Promise<PlanAnswer> {
  let moves = 0;
  const counted = { ...control, onMoves: (count: number) => (moves += count) };
  for (const out = { shutIn: [] as string[], stranded: [] as string[] }; ;) {
    const asked = withObstacleRobots(request, out);
    try {
      const answer = await answerFor(asked, counted);
      const workS = WORK_S.answer + WORK_S.move * moves + WORK_S.metre * (answer.plan?.figures.lengthM ?? 0);
      return { ...answer, ...out, workS };
    } catch (error) {
      // In mid-mission, robots that stand in the way of a plan are made obstacles, so that the rest can work.
      if (!(error instanceof InputError) || request.swaths.length === 0 || isCommitted(request)) throw error;
      const stranded = strandedIn(asked);
      if (error instanceof Crowded && error.robots.length > 1) out.shutIn.push(error.robots[error.robots.length - 1]);
      else if (stranded.length > 0 && stranded.length < asked.robots.length) out.stranded.push(...stranded);
      else throw error;
    }
  }
}

/** The robots that may need the depot, and have no way to it. */
function strandedIn(request: PlanRequest): string[] {
  const { settings, robots } = request;
  const space = spaceOn(layered(request.site, request, settings), settings);
  const isStranded = ({ start, goal, supply }: RequestedRobot) => {
    const depot = depotOf(settings) ?? supply.home;
    if (!start || !depot || !(goal ? goal === "depot" : supply.capacity < Infinity)) return false;
    const part = nearestPartOf(space.region)(start);
    return !part || new RegionIndex([part]).distanceTo(depot) > DEPOT_RADIUS - settings.bodyRadius;
  };
  return robots.filter(isStranded).map(({ name }) => name);
}

const spaceOn = ({ ground }: Site, { bodyRadius, trackingMargin }: Settings): FreeSpace =>
  new FreeSpace(offsetRegion(ground, -bodyRadius - trackingMargin));

/** A doubted survey has robots sense the ground about its cracks. Once they have, its word is all that there is. */
function withWork(request: PlanRequest): { request: PlanRequest; work: WorkLeft } {
  const work = workLeft(request);
  if (!work.isScouting) return { request, work };
  const settings = { ...request.settings, job: "both" } as const;
  const { faults } = assessStanding(work.site, settings, {
    sensed: work.sensed,
    starts: ofEach(request, ({ start }) => start),
  });
  if (faults.some(({ kind }) => kind === "unsensed_m2")) return { request: { ...request, settings }, work };
  const trusting = workLeft(request, false);
  return { request, work: { ...trusting, place: trusting.place && { ...trusting.place, trust: "firm" } } };
}

async function answerFor(asked: PlanRequest, control: PlanOptions): Promise<PlanAnswer> {
  const { request, work } = withWork(asked);
  const { settings, robots } = request;
  const { site, sensed, place } = work;
  if (site.ground.length === 0) {
    throw new InputError("Obstacles and keep-outs leave nothing of the deck. Are they all in the survey's frame?");
  }
  const starts = ofEach(request, ({ start }) => start);
  const standingAt = (places: readonly Point[]) => assessStanding(site, settings, { sensed, starts: places });
  const before = starts && !isCommitted(request) ? standingAt(starts) : undefined;
  const homes = homesOf(request, site);

  const last = starts && before && sensed && lastAnswer(request, work, starts, before);
  const isBarred = last?.left.some(({ reason }) => reason === "wreck");
  const isWaiting = last && (request.awaiting === "homecoming" || (request.awaiting === "work" && isBarred));
  const finished = isWaiting ? undefined : last;
  const isAway = robots.some(({ start, goal }, at) => {
    const endsAtDepot = goal === "depot" || (goal === "home" && restsAtDepot(request));
    return !endsAtDepot && start && distance(start, homes[at] ?? start) > settings.strayDistance;
  });
  if (finished && !isAway) return finished;

  const plan = async (returnHome: boolean): Promise<PlanAnswer> => {
    const plan = await planFor(request, work, homes, returnHome, control);
    const isHazard = (fault: Fault) =>
      isCollision(fault) && isWorsened(fault, plan, before ?? (starts && standingAt(starts)));
    const hazard = plan.faults.find(isHazard);
    if (hazard) throw new InputError(hazard.message);
    const [{ unreachable }, deferred] = [plan, plan.terms?.deferred];
    const places = starts ?? plan.robots.flatMap(({ waypoints }) => waypoints.slice(0, 1));
    const left = request.revises
      ? undefined
      : whatIsLeft(request, work, { starts: places, unreachable, deferred, isOver: false });
    // Nothing more fits, and all are home.
    if (deferred && before && sensed && !isAway && plan.figures.lengthM < settings.strayDistance * robots.length)
      return { unreachable, left, deferred, place };
    return { plan, unreachable, left, deferred, isWaiting, undone: sensed && before?.figures, place };
  };
  if (!homes.some(Boolean)) return plan(settings.returnHome && !starts);
  // The work comes first: robots that cannot all be brought home stay where it ends.
  return plan(settings.returnHome).catch((error: unknown) => {
    if (!(error instanceof InputError) || !(finished || settings.returnHome)) throw error;
    return finished || plan(false);
  });
}

/** The answer for a fleet that has nothing more to do. */
function lastAnswer(request: PlanRequest, work: WorkLeft, starts: readonly Point[], all: Assessment) {
  const { settings, robots } = request;
  const workers = starts.filter((_, at) => robots[at].goal !== "home");
  const isOver = workers.length < starts.length;
  const forWorkers = () =>
    isOver ? assessStanding(work.site, settings, { sensed: work.sensed, starts: workers }) : all;
  if (workers.length > 0 && forWorkers().faults.some(isWorkLeft)) return undefined;
  const { unreachable } = all;
  return { unreachable, left: whatIsLeft(request, work, { starts, unreachable, isOver }), place: work.place };
}

/** The one place where a request's robots become the lists that `planMission` takes. */
function planFor(
  request: PlanRequest,
  { site, sensed, sealed, wet, crackSpread, likelyCracks }: WorkLeft,
  homes: readonly (Point | undefined)[],
  returnHome: boolean,
  control: PlanOptions,
): Promise<Plan> {
  const { robots } = request;
  const settings: Settings = {
    ...request.settings,
    robots: robots.length,
    robotNames: robots.map(({ name }) => name),
    exploreSpeeds: robots.map(({ exploreSpeed }) => exploreSpeed),
    fillSpeeds: robots.map(({ fillSpeed }) => fillSpeed),
    startPoses: [],
    offDeck: [],
    depot: restsAtDepot(request) ? request.settings.depot : [],
    returnHome,
  };
  return planMission(site, settings, {
    ...control,
    ...{ sensed, sealed, wet, crackSpread, likelyCracks },
    deadline: request.deadline,
    deferred: request.deferred,
    starts: ofEach(request, ({ start }) => start),
    headings: robots.map(({ heading }) => heading),
    leads: ofEach(request, ({ commitment }) => commitment?.lead),
    homes: returnHome ? ofEach(request, (_, at) => homes[at]) : undefined,
    routes: ofEach(request, ({ route }) => route),
    drafts: request.revises
      ? ofEach(request, ({ commitment }) => commitment && routeOf(commitment.remainder))
      : undefined,
    supplies: robots.map(({ supply, goal }, at) => ({
      ...supply,
      rests: goal !== undefined,
      ...(goal === "home" && { home: homes[at] }),
    })),
  });
}

/** A plan has one place for all robots that do no work. That is each one's home, unless some robot needs the depot. */
const restsAtDepot = ({ robots, settings }: PlanRequest): boolean =>
  settings.depot.length > 0 &&
  robots.some(({ goal, supply }) => goal === "depot" || (!goal && supply.capacity < Infinity));

/** For each robot that is to end at home. One whose home is taken or cut off comes back to where it stands now. */
function homesOf({ robots, settings }: PlanRequest, site: Site): (Point | undefined)[] {
  let space: FreeSpace | undefined;
  return robots.map(({ start, goal, supply: { home = start } }) => {
    if (!start || !home || !(settings.returnHome || goal === "home")) return undefined;
    space ??= spaceOn(site, settings);
    const place = space.nearest(home);
    const isFree = distance(place, home) <= settings.trackingMargin + ROUNDING;
    return isFree && space.shortestPath(space.nearest(start), place) ? home : start;
  });
}

/** Robots that already stand too near an edge or each other may leave, so long as they come no nearer. */
function isWorsened({ kind }: Fault, { figures }: Assessment, standing: Assessment | undefined): boolean {
  const figure = kind === "closest_robots_m" ? "closestRobotsM" : "edgeClearanceM";
  const [planned, atFirst] = [figures[figure] ?? 0, standing?.figures[figure] ?? Infinity];
  return planned === 0 || planned < atFirst - ROUNDING;
}

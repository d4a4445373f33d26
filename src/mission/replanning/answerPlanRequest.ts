import { offsetRegion } from "../../geometry/clipping.js";
import { FreeSpace } from "../../geometry/freeSpace.js";
import { distance, type Point } from "../../geometry/point.js";
import { isCollision, isWorkLeft, type Assessment, type Fault } from "../../model/assessment.js";
import { InputError } from "../../model/inputError.js";
import { routeOf, type Track } from "../../model/route.js";
import type { Site } from "../../model/site.js";
import type { PlanOptions } from "../../planning/options.js";
import { Crowded, planMission } from "../../planning/planMission.js";
import type { Settings } from "../../settings/schema.js";
import { verifyTracks } from "../../verify/verifyTracks.js";
import type { PlanAnswer, PlanRequest } from "./planRequest.js";
import { withShutIn } from "./withShutIn.js";
import { workLeft } from "./workLeft.js";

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
  for (const shutIn: string[] = []; ;) {
    try {
      const answer = await answerFor(withShutIn(request, shutIn), counted);
      const workS = WORK_S.answer + WORK_S.move * moves + WORK_S.metre * (answer.plan?.figures.lengthM ?? 0);
      return { ...answer, shutIn, workS };
    } catch (error) {
      // Robots that stand too tightly in mid-mission are made obstacles one by one, until the rest can work.
      const mayShutIn = error instanceof Crowded && request.swaths.length > 0 && !request.commitments;
      if (!mayShutIn || error.robots.length < 2) throw error;
      shutIn.push(error.robots[error.robots.length - 1]);
    }
  }
}

async function answerFor(request: PlanRequest, control: PlanOptions): Promise<PlanAnswer> {
  const { settings, starts, routes, commitments, supplies } = request;
  const { site, offset, ...work } = workLeft(request);
  const { sensed } = work;
  const standing = () => starts && verifyTracks(site, standingTracks(request), settings, { sensed, starts });
  const before = commitments ? undefined : standing();
  const finished = sensed && before && !before.faults.some(isWorkLeft) && { unreachable: before.unreachable, offset };
  const leads = commitments?.map(({ lead }) => lead);
  const drafts = request.revises ? commitments?.map(({ rest }) => routeOf(rest)) : undefined;
  const plan = async (homes: readonly Point[] | undefined): Promise<PlanAnswer> => {
    const returnHome = settings.returnHome && homes !== undefined;
    const options = { ...control, ...work, starts, leads, homes, routes, drafts, supplies };
    const plan = await planMission(site, { ...settings, returnHome }, options);
    const hazard = plan.faults.find((fault) => isCollision(fault) && isWorsened(fault, plan, before ?? standing()));
    if (hazard) throw new InputError(hazard.message);
    return { plan, unreachable: plan.unreachable, undone: sensed && before?.figures, offset };
  };

  const homes =
    settings.returnHome && starts ? reachableHomes(site, starts, request.homes ?? starts, settings) : undefined;
  const isAway = starts?.some(
    (start, index) => !supplies?.[index].rests && distance(start, homes?.[index] ?? start) > settings.strayDistance,
  );
  if (finished && !isAway) return finished;
  if (!homes) return plan(undefined);
  // The work comes first: robots that cannot all be brought home stay where it ends.
  return plan(homes).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    return finished || plan(undefined);
  });
}

const standingTracks = ({ starts = [], settings }: PlanRequest): Track[] =>
  starts.map((start, index) => ({
    name: settings.robotNames[index],
    waypoints: [{ ...start, t: 0, mode: "transit" }],
  }));

/** A robot whose home is taken or cut off by a wreck comes back to where it stands now. */
function reachableHomes(site: Site, starts: readonly Point[], homes: readonly Point[], settings: Settings): Point[] {
  const space = new FreeSpace(offsetRegion(site.ground, -settings.bodyRadius - settings.trackingMargin));
  return homes.map((home, index) => {
    const goal = space.nearest(home);
    const isFree = distance(goal, home) <= settings.trackingMargin + ROUNDING;
    return isFree && space.shortestPath(space.nearest(starts[index]), goal) ? home : starts[index];
  });
}

/** Robots that already stand too near an edge or each other may leave, so long as they come no nearer. */
function isWorsened({ kind }: Fault, { figures }: Assessment, standing: Assessment | undefined): boolean {
  const figure = kind === "closest_robots_m" ? "closestRobotsM" : "edgeClearanceM";
  const [planned, atFirst] = [figures[figure] ?? 0, standing?.figures[figure] ?? Infinity];
  return planned === 0 || planned < atFirst - ROUNDING;
}

import { bufferPolylines, offsetRegion, union } from "../../geometry/clipping.js";
import { FreeSpace } from "../../geometry/freeSpace.js";
import { joinClouds } from "../../geometry/joinClouds.js";
import { distance, type Point } from "../../geometry/point.js";
import { filterCloud } from "../../geometry/pointCloud.js";
import { simplifyPolyline, type Polyline } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { isCollision, isWorkLeft, type Assessment, type Fault } from "../../model/assessment.js";
import { InputError } from "../../model/inputError.js";
import type { Track } from "../../model/route.js";
import type { Site } from "../../model/site.js";
import type { PlanOptions } from "../../planning/options.js";
import { planMission } from "../../planning/planMission.js";
import type { Settings } from "../../settings/schema.js";
import { verifyTracks } from "../../verify/verifyTracks.js";
import type { PlanAnswer, PlanRequest } from "./planRequest.js";
import { withWrecks } from "./withWrecks.js";

/** In metres. */
const ROUNDING = 0.002;
const TRAIL_TOLERANCE = 0.008;
/** How much of its planned depth in the nozzle's reach a crack point may lose to the route's ends and corners. */
const DRIVING_LOSS = 0.015;
const CORNERS_PER_PIECE = 8;

/**
 * Checks what is left to do, and plans it. This is the slow part of a mission: a node runs it in a worker. It throws
 * when there is no plan that is safe to drive.
 */
export async function answerPlanRequest(
  request: PlanRequest,
  control: Pick<PlanOptions, "signal" | "onProgress"> = {},
): Promise<PlanAnswer> {
  const { settings, starts, routes, sealed } = request;
  const site = withDoubts(withWrecks(request.site, request.wrecks, settings), request);
  const sensed = sensedGround(request);
  const standing = starts && verifyTracks(site, standingTracks(request), settings, { sensed, starts });
  const finished = sensed && standing && !standing.faults.some(isWorkLeft) && { unreachable: standing.unreachable };
  const plan = async (homes: readonly Point[] | undefined): Promise<PlanAnswer> => {
    const returnHome = settings.returnHome && homes !== undefined;
    const plan = await planMission(
      site,
      { ...settings, returnHome },
      { ...control, starts, homes, routes, sensed, sealed },
    );
    const hazard = plan.faults.find((fault) => isCollision(fault) && isWorsened(fault, plan, standing));
    if (hazard) throw new InputError(hazard.message);
    return { plan, unreachable: plan.unreachable, undone: sensed && standing?.figures };
  };

  const homes =
    settings.returnHome && starts ? reachableHomes(site, starts, request.homes ?? starts, settings) : undefined;
  const isAway = starts?.some((start, index) => distance(start, homes?.[index] ?? start) > settings.strayDistance);
  if (finished && !isAway) return finished;
  if (!homes) return plan(undefined);
  // The work comes first: robots that cannot all be brought home stay where it ends.
  return plan(homes).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    return finished || plan(undefined);
  });
}

/** Doubtful points are filled again, but for those so near an edge that no route could end the doubt. */
function withDoubts(site: Site, { doubtfulPoints, doubt, settings }: PlanRequest): Site {
  if (doubtfulPoints.length === 0) return site;
  const room = offsetRegion(site.ground, -settings.bodyRadius - settings.trackingMargin);
  const inland = new RegionIndex(offsetRegion(room, settings.nozzleRadius - doubt - DRIVING_LOSS));
  const reopened = filterCloud(doubtfulPoints, (x, y) => inland.contains({ x, y }));
  return { ...site, crackPoints: joinClouds(site.crackPoints, reopened) };
}

/** The cost of a buffer grows with the square of its line's kinks, so pose noise is ironed out and lines kept short. */
function sensedGround({ swaths }: PlanRequest): Region | undefined {
  if (swaths.length === 0) return undefined;
  const piecesOf = (trail: Polyline) => {
    const line = simplifyPolyline(trail, TRAIL_TOLERANCE);
    const count = Math.max(1, Math.ceil((line.length - 1) / CORNERS_PER_PIECE));
    return Array.from({ length: count }, (_, at) =>
      line.slice(at * CORNERS_PER_PIECE, (at + 1) * CORNERS_PER_PIECE + 1),
    );
  };
  const bands = [...new Set(swaths.map(({ radius }) => radius))].map((radius) => {
    const pieces = swaths.filter((swath) => swath.radius === radius).flatMap(({ line }) => piecesOf(line));
    return bufferPolylines(pieces, radius, ROUNDING);
  });
  return bands.reduce((all, band) => union(all, band));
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

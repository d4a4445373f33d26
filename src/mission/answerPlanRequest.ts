import { bufferPolylines, difference, union } from "../geometry/clipping.js";
import { distance } from "../geometry/point.js";
import { simplifyPolyline, type Polyline } from "../geometry/polyline.js";
import type { Assessment, Fault } from "../model/assessment.js";
import type { Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { PlanOptions } from "../planning/options.js";
import { planMission } from "../planning/planMission.js";
import type { Settings } from "../settings/schema.js";
import { verifyTracks } from "../verify/verifyTracks.js";
import type { PlanAnswer, PlanRequest } from "./planRequest.js";

const TRAIL_TOLERANCE = 0.002;

/**
 * Checks what is left to do, and plans it. This is the slow part of a mission: a node runs it in a worker. It throws
 * when there is no plan that is safe to drive.
 */
export async function answerPlanRequest(
  request: PlanRequest,
  control: Pick<PlanOptions, "signal" | "onProgress"> = {},
): Promise<PlanAnswer> {
  const { settings, starts, homes, routes } = request;
  const site = withWrecks(request.site, request.wrecks, settings);
  const trails = request.trails.map((trail) => simplifyPolyline(trail, TRAIL_TOLERANCE));
  const sensed = trails.length > 0 ? bufferPolylines(trails, request.sensedRadius) : undefined;
  const standing = starts && verifyTracks(site, standingTracks(request), settings, { sensed, starts });
  if (sensed && standing && !standing.faults.some(isWorkLeft) && isHome(request)) {
    return { unreachable: standing.unreachable };
  }
  const plan = await planMission(site, settings, { ...control, starts, homes, routes, sensed });
  const hazard = plan.faults.find((fault) => isHazard(fault, plan, standing));
  if (hazard) throw new Error(hazard.message);
  return { plan, unreachable: plan.unreachable };
}

/** The site with an obstacle for each robot that is out of the mission. */
export function withWrecks(site: Site, wrecks: readonly Polyline[], settings: Settings): Site {
  if (wrecks.length === 0) return site;
  const bodies = bufferPolylines(wrecks, settings.bodyRadius + settings.trackingMargin);
  return { ...site, ground: difference(site.ground, bodies), obstacles: union(site.obstacles, bodies) };
}

export const isWorkLeft = ({ kind }: Fault): boolean => kind === "unsensed_m2" || kind === "unfilled_points";

const standingTracks = ({ starts = [], settings }: PlanRequest): Track[] =>
  starts.map((start, index) => ({
    name: settings.robotNames[index],
    waypoints: [{ ...start, t: 0, mode: "transit" }],
  }));

const isHome = ({ starts = [], homes = starts, settings }: PlanRequest): boolean =>
  !settings.returnHome || starts.every((start, index) => distance(start, homes[index]) <= settings.strayDistance);

/** Robots that already stand too near an edge or each other may leave, so long as they come no nearer. */
function isHazard({ kind }: Fault, { figures }: Assessment, standing: Assessment | undefined): boolean {
  if (kind !== "closest_robots_m" && kind !== "edge_clearance_m") return false;
  const figure = kind === "closest_robots_m" ? "closestRobotsM" : "edgeClearanceM";
  const [planned, atFirst] = [figures[figure] ?? 0, standing?.figures[figure] ?? Infinity];
  return planned === 0 || planned < atFirst - TRAIL_TOLERANCE;
}

import { offsetRegion } from "../geometry/clipping.js";
import { joinClouds } from "../geometry/joinClouds.js";
import type { PointCloud } from "../geometry/pointCloud.js";
import { add, subtract, type Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import { mapRegion } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import { isCollision, isWorkLeft, type Assessment, type Fault } from "../model/assessment.js";
import type { SearchRecord } from "../model/plan.js";
import type { Route, Track } from "../model/route.js";
import { sealantMeter } from "../model/sealant.js";
import type { Site } from "../model/site.js";
import { depotOf, fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { verifyTracks } from "../verify/verifyTracks.js";
import { nozzleQueuesOf } from "./aim/nozzleLoad.js";
import { drivingCost } from "./problem/drivingCost.js";
import type { PlanOptions } from "./options.js";
import type { SiteProblems } from "./problem/problemsOf.js";
import { scheduleRoutes } from "./stages.js";

/** The metres of driving that a metre of spoilt bead is worth. */
const RUN_OVER_PRICE = 10;

/** A route for each robot of the fleet, about the local origin. */
export interface Candidate {
  readonly routes: readonly Route[];
  readonly search: readonly SearchRecord[];
}

export interface Choice extends Assessment {
  readonly robots: readonly Track[];
  readonly search: readonly SearchRecord[];
}

export interface Job extends SiteProblems {
  readonly site: Site;
  readonly settings: Settings;
  readonly options: PlanOptions;
}

/**
 * Schedules and verifies candidates, and takes the cheapest of those whose faults weigh least. Undefined when
 * none can be scheduled.
 */
export function choosePlan(candidates: readonly Candidate[], job: Job): Choice | undefined {
  const fleet = fleetOf(job.settings);
  const queues = nozzleQueuesOf({ beadLines: beadLinesOf(job), beadLitres: [], settings: job.settings });
  const ranked = candidates
    .map((candidate) => ({ ...candidate, routes: queues.slowed(candidate.routes, fleet) }))
    .map((candidate) => ({ candidate, leastCost: drivingCost(candidate.routes, fleet, job.settings) }))
    .sort((a, b) => a.leastCost - b.leastCost);
  let best: Choice | undefined;
  for (const { candidate, leastCost } of ranked) {
    if (best?.faults.length === 0 && priceOf(best) <= leastCost) break;
    const choice = assess(candidate, job);
    if (choice && (!best || isBetter(choice, best))) best = choice;
  }
  return best;
}

/** A collision is worse than any number of other faults, and work left undone is worse than those that remain. */
export function isBetter(choice: Assessment, rival: Assessment): boolean {
  const more = (counts: (fault: Fault) => boolean) =>
    choice.faults.filter(counts).length - rival.faults.filter(counts).length;
  return (more(isCollision) || more(isWorkLeft) || more(() => true) || priceOf(choice) - priceOf(rival)) < 0;
}

const priceOf = ({ figures: { cost, sealing } }: Assessment): number =>
  cost + RUN_OVER_PRICE * (sealing?.runOverM ?? 0);

function assess({ routes, search }: Candidate, job: Job): Choice | undefined {
  const { site, settings, options, origin, space } = job;
  const toLocal = <Place extends Point>(points: readonly Place[]) => movedTo(origin, points);
  const toMap = <Place extends Point>(point: Place): Place => ({ ...point, ...add(point, origin) });
  const [depot, meter] = [depotOf(settings), sealantMeter(site, settings)];
  const request = {
    routes,
    beadLines: beadLinesOf(job),
    crackPoints: job.problems.reduce<PointCloud>(
      (all, { crackPoints }) => joinClouds(all, crackPoints),
      new Float64Array(),
    ),
    robots: fleetOf(settings),
    space,
    settings,
    starts: options.starts && toLocal(options.starts),
    headings: options.headings,
    homes: options.homes && toLocal(options.homes),
    leads: options.leads?.map(toLocal),
    sealed: options.sealed?.map(toLocal),
    wet: options.wet?.map(toLocal),
    supplies: options.supplies?.map((supply) => ({ ...supply, home: supply.home && subtract(supply.home, origin) })),
    depot: depot && subtract(depot, origin),
    noSeal:
      site.noSeal &&
      new RegionIndex(
        offsetRegion(
          mapRegion(site.noSeal, (point) => subtract(point, origin)),
          settings.beadWidth / 2,
        ),
      ),
    litresOf: (line: Polyline) => meter(line.map(toMap)),
  };
  const robots = scheduleRoutes(request)?.map(({ waypoints, strokes = [], ...track }) => ({
    ...track,
    waypoints: waypoints.map(toMap),
    strokes: strokes.map((stroke) => stroke.map(toMap)),
  }));
  return (
    robots && {
      robots,
      search,
      ...verifyTracks(site, robots, settings, { ...options, isReplanned: options.sensed !== undefined }),
    }
  );
}

/** The same places, about a new origin. */
export const movedTo = <Place extends Point>(origin: Point, places: readonly Place[]): Place[] =>
  places.map((place) => ({ ...place, ...subtract(place, origin) }));

const beadLinesOf = ({ problems }: Job) => problems.flatMap(({ beadLines }) => beadLines);

import { beadLines } from "../../geometry/beadLines.js";
import { difference, intersection, offsetRegion } from "../../geometry/clipping.js";
import { FreeSpace } from "../../geometry/freeSpace.js";
import { joinClouds } from "../../geometry/joinClouds.js";
import { nearestPartOf } from "../../geometry/nearestPart.js";
import { largestFirst } from "../../geometry/pockets.js";
import { subtract, type Point } from "../../geometry/point.js";
import { groupByCell } from "../../geometry/pointCloud.js";
import { mapRegion, regionArea, regionBounds, type Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { InputError } from "../../model/inputError.js";
import { counted } from "../../model/inputValues.js";
import type { Site } from "../../model/site.js";
import { footprintOf } from "../../model/wheels.js";
import { fleetOf, type Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { CrackClaims, REACH_SLACK } from "./crackClaims.js";
import type { PlanOptions } from "../options.js";
import type { Problem } from "./problem.js";
import { partsToStaff, roomOn } from "./room.js";
import { withTanks } from "./tanks.js";

/** Ground smaller than this, in square metres, is rounding and not work. */
const CRUMB_AREA = 1e-6;
/** Routes keep a crack within this share of the gap between the wheels, as it winds; but it gets so many metres at least. */
const [STRADDLE_SHARE, LEAST_STRADDLE] = [0.8, 0.1];

export interface SiteProblems {
  /** Where the problems' origin lies in the map frame. */
  readonly origin: Point;
  /** Where a centre may be, on all decks. */
  readonly space: FreeSpace;
  /** One for each connected part of the deck that has both work and a robot. */
  readonly problems: readonly Problem[];
}

type Part = Omit<Problem, "robots" | "beadLitres">;

/**
 * Splits a site into the parts that a robot cannot leave, and shares the work and the fleet among them. `barred` is
 * where no centre is to go, though a body may; it divides parts too.
 */
export function problemsOf(site: Site, settings: Settings, options: PlanOptions = {}, barred?: Region): SiteProblems {
  const { minX, minY } = regionBounds(site.ground);
  const origin = { x: Math.round(minX), y: Math.round(minY) };
  const toLocal = (point: Point) => subtract(point, origin);
  const ground = mapRegion(site.ground, toLocal);
  const clearance = settings.bodyRadius + settings.trackingMargin;
  const room = roomOn(ground, settings);
  if (room.length === 0) {
    throw new InputError(
      `No robot fits on this deck: it is nowhere ${(2 * clearance).toFixed(2)} m wide. ` +
        "Check the survey's resolution or units, and body_radius.",
    );
  }

  const starts = options.starts?.map(toLocal);
  const homes = starts && settings.returnHome ? (options.homes?.map(toLocal) ?? starts) : undefined;
  const fleet = fleetOf(settings).map((robot, index) => ({ ...robot, start: starts?.[index], home: homes?.[index] }));
  // The nearest part, as a robot may stand a little nearer an edge than a plan would put it.
  const open = barred ? difference(room, mapRegion(barred, toLocal)) : room;
  const standingOn = starts?.map(nearestPartOf(open));
  const parts = standingOn
    ? largestFirst(open).filter((part) => standingOn.includes(part))
    : partsToStaff(room, ground, settings);
  const sensorRadius = settings.sensorRadius - settings.trackingMargin;
  const wholeReach = settings.nozzleRadius - settings.trackingMargin - (options.crackSpread ?? 0);
  const nozzleRadius = Math.min(wholeReach, Math.max(LEAST_STRADDLE, STRADDLE_SHARE * footprintOf(settings).straddle));
  const [cracks, likely] = [site.crackPoints, options.likelyCracks].map((points) => {
    const frame = { origin, ground, settings, usualReach: nozzleRadius, wholeReach };
    return new CrackClaims((settings.job !== "sense" && points) || new Float64Array(), frame);
  });
  const unasked = mapRegion([...(options.sensed ?? []), ...(options.deferred?.ground ?? [])], toLocal);
  let unclaimed = settings.job === "fill" ? [] : difference(ground, unasked);

  const [lines, sealed] = [site.crackLines, options.sealed].map((given) => given?.map((line) => line.map(toLocal)));

  const works: Part[] = [];
  for (const part of parts.map((polygon) => [polygon])) {
    const inReach = offsetRegion(part, sensorRadius - REACH_SLACK);
    const groundToSense = intersection(unclaimed, inReach).filter((patch) => regionArea([patch]) > CRUMB_AREA);
    unclaimed = difference(unclaimed, inReach);
    const claimed = cracks.claim(part);
    if (groundToSense.length === 0 && claimed.crackPoints.length === 0) continue;
    const space = new FreeSpace(part);
    const hoped = likely.claim(part);
    const sealing = {
      crackPoints: joinClouds(claimed.crackPoints, hoped.crackPoints),
      crackReach: joinClouds(claimed.crackReach, hoped.crackReach),
      beadLines: beadLines(claimed.crackPoints, settings.beadWidth, { lines, sealed }),
    };
    works.push({ space, ground, clearance, groundToSense, ...sealing, sensorRadius, nozzleRadius, settings });
  }

  const rests = (robot: number) => options.supplies?.[robot].rests;
  const teams = standingOn
    ? works.map(({ space }) => fleet.filter((_, index) => standingOn[index] === space.region[0] && !rests(index)))
    : shareFleet(works, fleet);
  const problems = works.map((work, index) =>
    withTanks({ ...work, robots: teams[index], beadLitres: [] }, site, origin, options),
  );
  return { origin, space: new FreeSpace(room), problems: problems.filter(({ robots }) => robots.length > 0) };
}

/** Each robot in turn joins the part that would otherwise finish last. */
function shareFleet(works: readonly Part[], fleet: readonly Robot[]): Robot[][] {
  refuseMoreDecksThanRobots(works, fleet.length);
  if (works.length <= 1) return [[...fleet]];
  const loads = works.map(roughSeconds);
  const teams = works.map((): Robot[] => []);
  for (const robot of fleet) {
    const waits = teams.map((team, index) => (team.length === 0 ? Infinity : loads[index] / team.length));
    teams[waits.indexOf(Math.max(...waits))].push(robot);
  }
  return teams;
}

function refuseMoreDecksThanRobots(works: readonly Part[], robots: number): void {
  if (works.length <= robots) return;
  const decks = works[0].ground.filter((deck) => {
    const index = new RegionIndex([deck]);
    return works.some(({ space }) => index.contains(space.region[0].outer[0]));
  }).length;
  if (decks <= robots) return;
  throw new InputError(
    `The site has ${decks} decks with no way between them, but the fleet has ${counted(robots, "robot")}. ` +
      `Use at least ${decks} robots (--robots), or plan each deck by itself.`,
  );
}

/** One robot's time for the work: a sweep of the ground, and a nozzle's reach of filling for each cracked cell. */
function roughSeconds({ groundToSense, crackPoints, sensorRadius, nozzleRadius, settings }: Part): number {
  const crackedCells = groupByCell(crackPoints, 2 * nozzleRadius).length;
  const sweepLength = regionArea(groundToSense) / (2 * sensorRadius);
  return sweepLength / settings.exploreSpeed + (crackedCells * nozzleRadius) / settings.fillSpeed;
}

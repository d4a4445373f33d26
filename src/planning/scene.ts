import type { FreeSpace } from "../geometry/freeSpace.js";
import type { Point } from "../geometry/point.js";
import type { PointCloud } from "../geometry/pointCloud.js";
import type { Polyline } from "../geometry/polyline.js";
import type { RegionIndex } from "../geometry/regionIndex.js";
import type { Route, Stroke } from "../model/route.js";
import { fullTank, type Supply } from "../model/supply.js";
import { FASTEST_SEALING } from "../motion/nozzle.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import type { PlanOptions } from "./options.js";
import { Berths } from "./ways/berths.js";
import { DryWays } from "./ways/dryWays.js";
import { Ways, type Effort } from "./ways/ways.js";

/** Keeps bodies from touching even after rounding, in metres. */
const SEPARATION_SPARE = 0.002;
/** In metres of way round a bead: when crossing it is allowed, and when that takes a gate. */
const [WORTH_A_DETOUR, WORTH_A_GATE] = [2, 5];

/** All places are about one origin. Without `starts`, each robot starts on or beside its route. */
export interface ScheduleRequest extends Pick<
  PlanOptions,
  "starts" | "headings" | "leads" | "homes" | "sealed" | "wet" | "supplies"
> {
  /** Route `i` is for robot `i`; empty or missing for none. */
  readonly routes: readonly Route[];
  /** What their fill legs seal, and the points that those must have in reach. */
  readonly beadLines: readonly Polyline[];
  readonly crackPoints: PointCloud;
  readonly robots: readonly Robot[];
  /** Where a centre may be, on all decks. */
  readonly space: FreeSpace;
  readonly settings: Settings;
  readonly depot?: Point;
  /** Where the pump is not to run. */
  readonly noSeal?: RegionIndex;
  /** The sealant that a line takes. */
  readonly litresOf: (line: Polyline) => number;
}

/** What stays the same through all stages. */
export interface Scene extends Omit<ScheduleRequest, "routes" | "homes"> {
  readonly ways: Ways;
  /** For ways before the work, and for those during and after it. */
  readonly dryWays: { readonly before: DryWays; readonly after: DryWays };
  readonly berths: Berths;
  readonly effort: Effort;
  /** Where each robot is to end, if it matters. */
  readonly homes?: readonly (Point | undefined)[];
  readonly supplies: readonly Supply[];
  readonly wet: readonly Stroke[];
}

export function sceneOf(request: ScheduleRequest): Scene {
  const { beadLines, sealed = [], wet = [], robots, space, starts, depot } = request;
  const supplies = request.supplies ?? robots.map(() => fullTank(request.settings));
  // A stroke that takes no time could not be cut for a refill.
  const hasTanks = supplies.some(({ capacity }) => capacity < Infinity);
  const settings = { ...request.settings, sealSpeed: request.settings.sealSpeed || (hasTanks ? FASTEST_SEALING : 0) };
  const effort = { spent: 0 };
  const ways = new Ways(space, 2 * (settings.bodyRadius + settings.trackingMargin) + SEPARATION_SPARE, effort);
  const berths = new Berths({ supplies, starts, depot, robots, space, settings }, ways);
  const goesHome = settings.returnHome || supplies.some(({ rests }) => rests);
  const homes = (goesHome ? starts : undefined)?.map((start, robot) => {
    if (supplies[robot].rests) return berths.of(robot, start);
    return settings.returnHome ? (request.homes?.[robot] ?? start) : undefined;
  });

  const { cureTime, exploreSpeed } = settings;
  const laid = wet.map((line) => ({ line, worth: (line[line.length - 1].t + cureTime) * exploreSpeed, isLaid: true }));
  const worth = cureTime > 0 ? WORTH_A_GATE : WORTH_A_DETOUR;
  const others = (cureTime > 0 ? beadLines : [...beadLines, ...sealed]).map((line) => ({ line, worth, isLaid: false }));
  const [before, after] = [laid, [...laid, ...others]].map((lines) => new DryWays(space, lines, settings));
  return { ...request, settings, ways, dryWays: { before, after }, berths, effort, homes, supplies, wet };
}

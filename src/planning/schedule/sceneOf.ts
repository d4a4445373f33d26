import type { FreeSpace } from "../../geometry/freeSpace.js";
import type { Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Route } from "../../model/route.js";
import { fullTank } from "../../model/supply.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { Berths } from "../depot/berths.js";
import { RefillTrips } from "../depot/refillTrips.js";
import type { PlanOptions } from "../options.js";
import { DryWays } from "../wet/dryWays.js";
import type { Scene } from "./attempt.js";
import { Ways } from "./ways.js";

/** Keeps bodies from touching even after rounding, in metres. */
const SEPARATION_SPARE = 0.002;
/** In metres of way round a bead: when crossing it is allowed, and when that takes a gate. */
const [WORTH_A_DETOUR, WORTH_A_GATE] = [2, 5];

/** All places are about one origin. Without `starts`, each robot starts on or beside its route. */
export interface ScheduleRequest extends Pick<
  PlanOptions,
  "starts" | "leads" | "homes" | "sealed" | "wet" | "supplies"
> {
  /** Route `i` is for robot `i`; empty or missing for none. */
  readonly routes: readonly Route[];
  /** What their fill legs seal. Default: nothing. */
  readonly beadLines?: readonly Polyline[];
  readonly robots: readonly Robot[];
  /** Where a centre may be, on all decks. */
  readonly space: FreeSpace;
  readonly settings: Settings;
  readonly depot?: Point;
  /** The sealant that a line takes. Without it, tanks are not heeded. */
  readonly litresOf?: (line: Polyline) => number;
}

/** `trips` is absent where no tank has a limit. */
export function sceneOf(request: ScheduleRequest): { scene: Scene; trips?: RefillTrips } {
  const { beadLines = [], sealed = [], wet = [], robots, space, settings, starts, leads, litresOf } = request;
  const effort = { spent: 0 };
  const ways = new Ways(space, 2 * (settings.bodyRadius + settings.trackingMargin) + SEPARATION_SPARE, effort);
  const supplies = request.supplies ?? robots.map(() => fullTank(settings));
  const berths = new Berths({ robots, supplies, starts, ways, settings }, space, request.depot);
  const goesHome = settings.returnHome || supplies.some(({ rests }) => rests);
  const homes =
    goesHome && starts
      ? starts.map((start, robot) => {
          if (supplies[robot].rests) return berths.of(robot, start);
          return settings.returnHome ? (request.homes?.[robot] ?? start) : undefined;
        })
      : undefined;

  const { cureTime, exploreSpeed } = settings;
  const laid = wet.map((line) => ({ line, worth: (line[line.length - 1].t + cureTime) * exploreSpeed }));
  const others = (cureTime > 0 ? beadLines : [...beadLines, ...sealed]).map((line) => ({
    line,
    worth: cureTime > 0 ? WORTH_A_GATE : WORTH_A_DETOUR,
  }));
  const [before, after] = [laid, [...laid, ...others]].map((lines) => new DryWays(space, lines, settings, effort));
  const scene = {
    beadLines,
    robots,
    settings,
    ways,
    effort,
    starts,
    leads,
    homes,
    supplies,
    wet,
    dryWays: { before, after },
  };
  const hasTanks = litresOf && supplies.some(({ capacity }) => capacity < Infinity);
  return { scene, trips: hasTanks ? new RefillTrips(scene, space, berths, litresOf) : undefined };
}

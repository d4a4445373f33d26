import type { Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Route, Stroke, Track, Waypoint } from "../../model/route.js";
import type { Supply } from "../../model/supply.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { DryWays } from "../wet/dryWays.js";
import { Dispatcher } from "./dispatcher.js";
import { Itinerary } from "./itinerary.js";
import { leavingPaths } from "./leavingPaths.js";
import { transitRoute, type Step } from "./steps.js";
import { Bookings, type Effort } from "./bookings.js";
import type { Ways } from "./ways.js";

/** What stays the same from one attempt to the next. */
export interface Scene {
  readonly beadLines: readonly Polyline[];
  readonly robots: readonly Robot[];
  readonly settings: Settings;
  readonly ways: Ways;
  readonly effort: Effort;
  readonly starts?: readonly Point[];
  /** See `PlanOptions`. */
  readonly leads?: readonly (readonly Waypoint[])[];
  /** Where each robot is to end, if it matters. */
  readonly homes?: readonly (Point | undefined)[];
  readonly supplies: readonly Supply[];
  /** See `PlanOptions`. */
  readonly wet: readonly Stroke[];
  /** For ways before the work, and for those during and after it. */
  readonly dryWays: { readonly before: DryWays; readonly after: DryWays };
}

/** What the search for a good schedule may vary. Robots are named by their place in the fleet. */
export interface Choices {
  /** Each robot's route, in the direction that it is to be driven. */
  readonly routes: readonly Route[];
  /** Highest priority first. */
  readonly order: readonly number[];
  /** Robots that park clear of the others' paths, rather than wait until the end of their own is free. */
  readonly parkers: readonly number[];
}

export interface Schedule {
  readonly tracks: Track[];
  /** For each robot, those that it waited for or made way for. */
  readonly met: readonly (readonly number[])[];
  /** See `Itinerary.held`. */
  readonly held: readonly (readonly Step[])[];
  readonly bookings: Bookings;
}

/** The one schedule that follows from these choices, if there is one. */
export function attempt(
  { robots, settings, ways, effort, starts, leads, homes, dryWays }: Scene,
  choices: Choices,
): Schedule | undefined {
  const { routes, order, parkers } = choices;
  const berths = [starts, homes].filter((places) => places !== undefined);
  const bookings = new Bookings(ways.separation, berths, effort);
  const itineraries = order
    .filter((index) => starts ?? routes[index].length > 0)
    .map((index) => new Itinerary(index, robots[index], starts?.[index] ?? routes[index][0], bookings, settings));
  for (const itinerary of itineraries) itinerary.arriveBy(leads?.[itinerary.index] ?? []);

  const departures = itineraries.map(({ index, place }) => ({ berth: place, target: routes[index].at(0) }));
  const waysOut = starts ? leavingPaths(departures, ways)?.paths : departures.map(() => []);
  if (!waysOut) return undefined;
  // A robot drives on from its way out without a stop.
  itineraries.forEach((itinerary, rank) =>
    itinerary.assign([...transitRoute(dryWays.before.instead(waysOut[rank]).slice(0, -1)), ...routes[itinerary.index]]),
  );

  const dispatcher = new Dispatcher(itineraries, bookings, ways, starts !== undefined);
  for (const itinerary of itineraries) if (parkers.includes(itinerary.index)) dispatcher.park(itinerary);
  if (!dispatcher.finishWork() || (homes && !dispatcher.goHome(homes, dryWays.after))) return undefined;

  const itineraryOf = new Map(itineraries.map((itinerary) => [itinerary.index, itinerary]));
  return {
    tracks: robots.map(({ name }, index) => itineraryOf.get(index)?.track ?? { name, waypoints: [] }),
    held: robots.map((_, index) => itineraryOf.get(index)?.held ?? []),
    bookings,
    met: robots.map((_, index) => [...(itineraryOf.get(index)?.met ?? [])]),
  };
}

import type { Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Route, Track } from "../../model/route.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { Dispatcher } from "./dispatcher.js";
import { Itinerary } from "./itinerary.js";
import { leavingPaths } from "./leavingPaths.js";
import { transitRoute } from "./steps.js";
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
  /** Absent unless the robots are to go home. */
  readonly homes?: readonly Point[];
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
}

/** The one schedule that follows from these choices, if there is one. */
export function attempt(
  { robots, settings, ways, effort, starts, homes }: Scene,
  choices: Choices,
): Schedule | undefined {
  const { routes, order, parkers } = choices;
  const berths = [starts, homes].filter((places) => places !== undefined);
  const bookings = new Bookings(ways.separation, berths, effort);
  const itineraries = order
    .filter((index) => starts ?? routes[index].length > 0)
    .map((index) => new Itinerary(index, robots[index], starts?.[index] ?? routes[index][0], bookings, settings));

  const departures = itineraries.map(({ index, place }) => ({ berth: place, target: routes[index].at(0) }));
  const waysOut = starts ? leavingPaths(departures, ways)?.paths : departures.map(() => []);
  if (!waysOut) return undefined;
  // A robot drives on from its way out without a stop.
  itineraries.forEach((itinerary, rank) =>
    itinerary.assign([...transitRoute(waysOut[rank].slice(0, -1)), ...routes[itinerary.index]]),
  );

  const dispatcher = new Dispatcher(itineraries, bookings, ways, starts !== undefined);
  for (const itinerary of itineraries) if (parkers.includes(itinerary.index)) dispatcher.park(itinerary);
  if (!dispatcher.finishWork() || (homes && !dispatcher.goHome(homes))) return undefined;

  const itineraryOf = new Map(itineraries.map((itinerary) => [itinerary.index, itinerary]));
  return {
    tracks: robots.map(({ name }, index) => ({ name, waypoints: itineraryOf.get(index)?.waypoints ?? [] })),
    met: robots.map((_, index) => [...(itineraryOf.get(index)?.met ?? [])]),
  };
}

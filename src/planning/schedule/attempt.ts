import { travelAlong, type Edge, type Leg, type Schedule } from "../leg.js";
import type { Scene } from "../scene.js";
import { Bookings } from "./bookings.js";
import { Dispatcher } from "./dispatcher.js";
import { Itinerary } from "./itinerary.js";
import { leavingPaths } from "./leavingPaths.js";
import { HEADWAY } from "./passages.js";
import type { Step } from "./steps.js";

/** What the search for a good schedule may vary, besides directions. Robots are named by their place in the fleet. */
export interface Choices {
  /** Highest first. */
  readonly priority: readonly number[];
  /** Robots that park clear of the others' paths, rather than wait until the end of their own is free. */
  readonly parkers: readonly number[];
}

/** One robot's part of an attempt. A robot that is not on the deck has no steps; any other begins and ends with a stand. */
export interface Booked {
  readonly lead: readonly Step[];
  readonly steps: readonly Step[];
  /** The robots that it waited for or made way for. */
  readonly met: readonly number[];
}

const bookingsFor = ({ starts, homes, ways, effort }: Scene): Bookings =>
  new Bookings(
    ways.separation,
    [starts, homes].filter((places) => places !== undefined),
    effort,
  );

/** The one set of bookings for these legs that follows from these choices, if there is one. */
export function attempt(scene: Scene, legs: readonly (readonly Leg[])[], choices: Choices): Booked[] | undefined {
  const { robots, settings, ways, starts, leads, homes, dryWays } = scene;
  const bookings = bookingsFor(scene);
  const itineraries = choices.priority
    .filter((index) => starts ?? legs[index].length > 0)
    .map((index) => {
      const start = starts?.[index] ?? legs[index][0].from;
      return new Itinerary(index, robots[index], start, leads?.[index] ?? [], bookings, settings);
    });

  const departures = itineraries.map(({ index, place }) => ({ berth: place, target: legs[index].at(0)?.from }));
  const waysOut = starts ? leavingPaths(departures, ways)?.paths : departures.map(() => []);
  if (!waysOut) return undefined;
  // A robot drives on from its way out without a stop.
  itineraries.forEach((itinerary, rank) =>
    itinerary.assign(travelAlong(dryWays.before.instead(waysOut[rank])).concat(legs[itinerary.index])),
  );

  const dispatcher = new Dispatcher(itineraries, bookings, ways, dryWays.before, starts !== undefined);
  for (const itinerary of itineraries) if (choices.parkers.includes(itinerary.index)) dispatcher.park(itinerary);
  if (!dispatcher.finishWork() || (homes && !dispatcher.goHome(homes, dryWays.after))) return undefined;
  const booked = robots.map((): Booked => ({ lead: [], steps: [], met: [] }));
  for (const { index, lead, held, stand, met } of itineraries)
    booked[index] = { lead, steps: [...held, stand], met: [...met] };
  return booked;
}

/**
 * Keeps of the bookings only who passes each place first, as rmf_traffic's dependencies between checkpoints do. A step
 * needs an edge only to the last of another robot's that it clashes with, and none if an earlier step has that edge.
 */
export function scheduleOf(booked: readonly Booked[], scene: Scene): Schedule {
  const bookings = bookingsFor(scene);
  const next = new Map(booked.flatMap(({ steps }) => steps.slice(1).map((step, at) => [steps[at], step.leg])));
  const awaited = booked.map(() => booked.map(() => 0));
  const edges: Edge[] = [];
  for (const step of booked.flatMap(({ lead }) => lead)) bookings.book(step);
  for (const step of booked.flatMap(({ steps }) => steps).sort((a, b) => a.enter - b.enter)) {
    const since = awaited[step.robot];
    const earlier = step.isStand ? [] : bookings.clashes(step, since);
    for (const other of earlier.sort((a, b) => b.leave - a.leave)) {
      if (other.leave <= since[other.robot] || other.leave > step.enter) continue;
      since[other.robot] = other.leave;
      const after = next.get(other);
      edges.push({ leg: step.leg, after, seconds: HEADWAY + (after ? 0 : other.leave) });
    }
    bookings.book(step);
  }
  const ready = booked.flatMap(({ steps }) => steps.slice(0, 1).map(({ leg, enter }) => ({ leg, seconds: enter })));
  return { legs: booked.map(({ steps }) => steps.map(({ leg }) => leg)), edges: edges.concat(ready) };
}

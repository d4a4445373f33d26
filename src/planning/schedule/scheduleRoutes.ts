import { polylineLength } from "../../geometry/polyline.js";
import { Random } from "../../geometry/random.js";
import type { Route, RoutePoint, Track, Waypoint } from "../../model/route.js";
import { drivingTime } from "../../motion/drivingTime.js";
import { shortestGap } from "../../motion/runs.js";
import type { Settings } from "../../settings/schema.js";
import { wetCrossings } from "../../verify/crossings.js";
import { legsOf, totalLength } from "../../verify/legs.js";
import { FleetAim } from "../aim/fleetAim.js";
import type { RefillTrips } from "../depot/refillTrips.js";
import { dryWithinTanks } from "../wet/dryWithinTanks.js";
import { attempt, type Choices, type Scene, type Schedule } from "./attempt.js";
import { drierDirection, reverseRoute, WET_CROSSING_SECONDS } from "./directions.js";
import { matchRoutes } from "./matchRoutes.js";
import { sceneOf, type ScheduleRequest } from "./sceneOf.js";
import { shareWithIdle } from "./shareWithIdle.js";

/** The effort allowed for each robot. A million is some 20 ms. */
const BUDGET_PER_ROBOT = { quick: 250_000, normal: 750_000, best: 3_000_000 };
/** Finding any schedule at all is worth more than bettering one. */
const FIRST_SCHEDULE_BUDGET_PER_ROBOT = 5_000_000;
const MOST_FAILURES = 12;
const FEW_CHANGES = 16;
/** Every late robot counts a little, so that mending one of two equally late robots is a gain. */
const LATENESS_WEIGHT = 0.2;
/** A smaller gain, in metres or seconds, is not worth an attempt. */
const TRIFLE = 0.01;

interface PricedSchedule extends Schedule {
  readonly choices: Choices;
  readonly cost: number;
  /** The robots that lose time or cross a filled crack, worst first. */
  readonly troubled: readonly number[];
}

/**
 * Times the routes so that no two bodies touch, with one track and its strokes for each robot. Routes may be reversed, and with
 * `starts` swapped among robots or, as a last resort, cut; their corners are never moved. Undefined when no such
 * schedule was found.
 */
export function scheduleRoutes(request: ScheduleRequest): Track[] | undefined {
  const { robots, space, starts, leads } = request;
  const { scene, trips } = sceneOf(request);
  const finished = (routes: readonly Route[]) => {
    const whole = routes.map((route, robot) => scene.dryWays.before.skirting(fromLead(route, leads?.[robot], scene)));
    const schedule = () => search(scene, whole, trips);
    return scene.settings.cureTime > 0 ? dryWithinTanks(schedule, scene, trips) : schedule()?.tracks;
  };
  if (!starts) return finished(robots.map((_, index) => drierDirection(request.routes.at(index) ?? [])));

  // Robots that are under way are near their routes, where straight lines will do.
  const matched = matchRoutes(request.routes, starts, leads ? { ...scene, ways: undefined } : scene, space.region);
  const tracks = matched && finished(matched);
  if (tracks || !matched?.some((route) => route.length === 0)) return tracks;
  scene.effort.spent = 0;
  const shared = matchRoutes(shareWithIdle(matched, starts, scene.ways), starts, scene, space.region);
  return shared && finished(shared);
}

/** A robot that is under way works on from the end of its lead. It does not shut its valve for a short gap. */
function fromLead(route: Route, lead: readonly Waypoint[] = [], { ways, settings }: Scene): Route {
  const way = lead.length > 1 && route.length > 0 ? ways.direct(lead[lead.length - 1], route[0]) : undefined;
  if (!way) return route;
  const fillsOn = lead[lead.length - 2].mode === "fill" && route[0].mode === "fill";
  const mode = fillsOn && polylineLength(way) < shortestGap(settings) ? "fill" : "explore";
  return [...way.slice(0, -1).map(({ x, y }): RoutePoint => ({ x, y, mode })), ...route];
}

/** Local search over directions, priorities and parking, aimed at the robots in trouble. */
function search(scene: Scene, routes: readonly Route[], trips: RefillTrips | undefined): Schedule | undefined {
  const { robots, settings, effort } = scene;
  const aim = new FleetAim(routes, scene.beadLines, robots, settings, { withTrips: trips?.added });
  const times = routes.map((route, robot) => drivingTime(aim.paced(route, robot), robots[robot], settings));
  const judged = (choices: Choices) => {
    const schedule = attempt(scene, {
      ...choices,
      routes: choices.routes.map((route, robot) => aim.paced(route, robot)),
    });
    return schedule && priced(schedule, choices, Math.max(...times), settings);
  };
  const order = robots.map((_, index) => index).sort((a, b) => times[b] - times[a]);

  let best = judged({ routes, order, parkers: [] });
  const random = new Random(settings.seed);
  for (let failures = 1; !best; failures++) {
    if (failures === MOST_FAILURES || effort.spent > FIRST_SCHEDULE_BUDGET_PER_ROBOT * robots.length) return undefined;
    const turned = routes.map((route) => (random.next() < 0.5 ? reverseRoute(route) : route));
    best = judged({ routes: turned, order: random.shuffled(order), parkers: [] });
  }

  const budget = BUDGET_PER_ROBOT[settings.effort] * (robots.length + 3);
  const tried = new Set<string>();
  while (effort.spent < budget) {
    const change = changesTo(best).find(({ name }) => !tried.has(name));
    if (!change) break;
    tried.add(change.name);
    const candidate = judged(change.make());
    if (!candidate || candidate.cost > best.cost - TRIFLE) continue;
    best = candidate;
    // With many robots a gain here changes little elsewhere, so what failed there is not tried again.
    if (tried.size < FEW_CHANGES) tried.clear();
    tried.add(change.name);
  }
  const { tracks, choices } = best;
  return { ...best, tracks: tracks.map((track, robot) => aim.withStrokes(track, choices.routes[robot], robot)) };
}

function priced(schedule: Schedule, choices: Choices, idealTime: number, { alpha }: Settings): PricedSchedule {
  const legs = schedule.tracks.map(legsOf);
  const finishes = schedule.tracks.map(({ waypoints }) => waypoints.at(-1)?.t ?? 0);
  const lateness = finishes.map((finish) => Math.max(0, finish - idealTime));
  const troubles = legs.map((own, robot) => lateness[robot] + totalLength(own) - polylineLength(choices.routes[robot]));
  const wet = wetCrossings(legs.flat());
  for (const { robot } of wet.flat()) troubles[robot] += WET_CROSSING_SECONDS / 2;
  const seconds =
    Math.max(...finishes) + LATENESS_WEIGHT * lateness.reduce((a, b) => a + b) + WET_CROSSING_SECONDS * wet.length;
  return {
    ...schedule,
    choices,
    cost: totalLength(legs.flat()) + Math.max(1, alpha) * seconds,
    troubled: choices.order.filter((robot) => troubles[robot] > TRIFLE).sort((a, b) => troubles[b] - troubles[a]),
  };
}

interface Change {
  readonly name: string;
  readonly make: () => Choices;
}

/** The changes worth trying, likeliest first. */
function changesTo({ choices, troubled, met }: PricedSchedule): Change[] {
  const { routes, order, parkers } = choices;
  const reverse = (robots: readonly number[]): Change => ({
    name: `reverse ${robots.toSorted().join()}`,
    make: () => ({
      ...choices,
      routes: routes.map((route, robot) => (robots.includes(robot) ? reverseRoute(route) : route)),
    }),
  });
  const promote = (robot: number): Change => ({
    name: `promote ${robot}`,
    make: () => ({ ...choices, order: [robot, ...order.filter((other) => other !== robot)] }),
  });
  const park = (robot: number): Change => ({
    name: `park ${robot}`,
    make: () => ({
      ...choices,
      parkers: parkers.includes(robot) ? parkers.filter((other) => other !== robot) : [...parkers, robot],
    }),
  });
  const changes = troubled.flatMap((robot) => [
    reverse([robot]),
    ...(met[robot].length > 0 ? [promote(robot), park(robot)] : []),
    ...met[robot].flatMap((other) => [reverse([other]), reverse([robot, other]), promote(other)]),
  ]);
  return troubled.length > 0 ? [...changes, reverse(order)] : [];
}

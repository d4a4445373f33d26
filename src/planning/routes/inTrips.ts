import { distance, type Point } from "../../geometry/point.js";
import { samplePolyline } from "../../geometry/polyline.js";
import { Random } from "../../geometry/random.js";
import { sumOf } from "../../geometry/sumOf.js";
import { reverseRoute, type Route, type RoutePoint } from "../../model/route.js";
import { REFILL_CHARGE } from "../../model/supply.js";
import { legTimes } from "../../motion/drivingTime.js";
import { nozzleQueuesOf } from "../aim/nozzleLoad.js";
import { travelLength } from "../graph/travel.js";
import type { Draft, Problem, SearchControl } from "../problem/problem.js";
import { detoursFrom, wayMeter } from "../ways/detours.js";
import { joinRoutes } from "./routeBuilder.js";
import { searchTrips, type Trips, type TripTask } from "./tripSearch.js";

/** The tries for each piece. */
const TRIES = { quick: 6, normal: 50, best: 500 };
/** A piece takes at most this share of a tank, unless that makes too many. */
const [PIECE_SHARE, MOST_PIECES] = [0.04, 500];
/** With more tankfuls than this in all, one trip of the search stands for several. */
const MOST_TRIPS = 40;
/** In nozzle radii of way: what it costs to leave a route, as the nozzle must shut and open. */
const BREAK_CHARGE = 1;
/** In metres. */
const NEAR = 6;

/** A stretch of a route that stays whole. */
interface Piece {
  readonly route: RoutePoint[];
  readonly robot: number;
  litres: number;
  seconds: number;
}

/** Whether the robots cannot carry all the sealant at once. */
export const needsRefills = ({ robots, beadLitres }: Problem): boolean =>
  sumOf(beadLitres) > sumOf(robots.map(({ tank }) => tank?.litres ?? Infinity));

/**
 * The routes' work in trips that the tanks last for, each as a robot of its own that bears its owner's name. Undefined
 * if every robot carries enough for its route.
 */
export function inTrips(problem: Problem, routes: readonly Route[], control: SearchControl): Draft | undefined {
  const { robots, settings } = problem;
  if (!robots.some(({ tank }) => tank)) return undefined;
  const { litres } = nozzleQueuesOf(problem).on(routes, robots);
  if (litres.every((own, robot) => sumOf(own) <= (robots[robot].tank?.litres ?? Infinity))) return undefined;

  const capacity = Math.min(...robots.map(({ tank }) => tank?.capacity ?? Infinity));
  const tankfuls = Math.ceil(sumOf(litres.flat()) / capacity / MOST_TRIPS);
  const pieces = piecesOf(problem, routes, PIECE_SHARE * tankfuls * capacity);
  const task = taskOf(problem, pieces, tankfuls);
  const tries = TRIES[settings.effort] * pieces.length;
  const found = searchTrips(task, dealt(task), tries, new Random(settings.seed), control.shouldStop);

  const trips = robots.flatMap(({ tank, start, home, ...robot }, owner) =>
    found[owner].flatMap((visits, at, { length }) => {
      const parts = visits.map((visit) =>
        visit % 2 ? reverseRoute(pieces[visit >> 1].route) : pieces[visit >> 1].route,
      );
      const ends = { start: at > 0 ? tank?.depot : start, home: at < length - 1 ? tank?.depot : home };
      return parts.length > 0 ? { robot: { ...robot, ...ends }, route: joinRoutes(parts, problem) } : [];
    }),
  );
  return { problem: { ...problem, robots: trips.map(({ robot }) => robot) }, routes: trips.map(({ route }) => route) };
}

/**
 * A route for each of the problem's robots, with a transit leg for each visit to the depot. With a cure time, the
 * farthest trip comes first and each is worked inward, so that the deck is closed toward the way out.
 */
export function joinTrips({ robots, settings }: Problem, { problem: { robots: trips }, routes }: Draft): Route[] {
  return robots.map(({ name, tank }) => {
    let own = routes.filter((route, at) => trips[at].name === name && route.length > 0);
    if (settings.cureTime > 0 && tank?.depot) {
      const wayTo = (place: Point) => distance(place, tank.depot ?? place);
      const reachOf = (route: Route) => Math.max(...route.map(wayTo));
      if (tank.litres === tank.capacity) own.sort((a, b) => reachOf(b) - reachOf(a));
      const fillsOf = (route: Route) => route.filter(({ mode }) => mode === "fill").map(wayTo);
      own = own.map((route) =>
        (fillsOf(route).at(0) ?? 0) < (fillsOf(route).at(-1) ?? 0) ? reverseRoute(route) : route,
      );
    }
    return own.flatMap((route, at) =>
      at < own.length - 1 ? route.with(-1, { ...route[route.length - 1], mode: "transit" }) : route,
    );
  });
}

/** Legs that neither fill nor sense are left out. */
function piecesOf(problem: Problem, given: readonly Route[], most: number): Piece[] {
  const { robots, settings, groundToSense, sensorRadius, nozzleRadius } = problem;
  const routes = given.map((route) =>
    route.flatMap((from, leg): Route => {
      const to = route.at(leg + 1);
      const places = to && from.mode === "fill" ? samplePolyline([from, to], nozzleRadius).slice(0, -1) : [from];
      return [...places.map(({ x, y }) => ({ x, y, mode: from.mode })), ...(route.length === 1 ? route : [])];
    }),
  );
  const queues = nozzleQueuesOf(problem);
  const [{ litres }, slowed] = [queues.on(routes, robots), queues.slowed(routes, robots)];
  const parts = routes.flatMap((route, robot) =>
    legTimes(slowed[robot], robots[0], settings).flatMap((seconds, leg): Piece | [] => {
      const [from, to] = route.slice(leg, leg + 2);
      const works = from.mode === "fill" || (from.mode === "explore" && groundToSense.length > 0);
      return works ? { route: [from, { ...to, mode: "explore" }], robot, litres: litres[robot][leg], seconds } : [];
    }),
  );
  // Parts in a row are joined: always where they are small, and across gaps too where there would be too many.
  const isCrowded =
    parts.filter(({ route }, at) => at > 0 && distance(route[0], parts[at - 1].route[1]) > 0).length > MOST_PIECES;
  const longest = Math.max(
    (2 * sensorRadius) / settings.fillSpeed,
    sumOf(parts.map(({ seconds }) => seconds)) / MOST_PIECES,
  );
  const pieces: Piece[] = [];
  for (const part of parts) {
    const last = pieces.at(-1);
    const gap = last ? distance(last.route[last.route.length - 1], part.route[0]) : Infinity;
    const follows = last?.robot === part.robot && (gap === 0 || (isCrowded && gap < 2 * sensorRadius));
    if (!follows || last.litres + part.litres > most || last.seconds + part.seconds > longest) pieces.push(part);
    else {
      last.route.splice(gap > 0 ? Infinity : -1, 1, ...part.route);
      [last.litres, last.seconds] = [
        last.litres + part.litres,
        last.seconds + part.seconds + gap / settings.exploreSpeed,
      ];
    }
  }
  return pieces;
}

function taskOf({ robots, settings, space }: Problem, pieces: readonly Piece[], tankfuls: number): TripTask {
  const ends = pieces.flatMap(({ route }) => [route[0], route[route.length - 1]]);
  const places = [...ends, ...robots.flatMap(({ start, tank, home }) => [start, tank?.depot, home])];
  const ways = new Float32Array(places.length ** 2).fill(-1);
  const meters = new Map<string, (place: Point) => number>();
  const wayFrom = (berth: Point, place: Point) => {
    const key = `${berth.x} ${berth.y}`;
    const meter = meters.get(key) ?? wayMeter(berth, detoursFrom([berth], space.region, settings.bodyRadius));
    meters.set(key, meter);
    return meter(place);
  };
  const depot = robots[0].tank?.depot ?? ends[0];
  const measure = (from: number, to: number) => {
    const [one, other] = [places[Math.max(from, to)], places[Math.min(from, to)]];
    if (!one || !other || distance(one, other) < 1e-6) return 0;
    if (Math.max(from, to) >= ends.length) return tankfuls * wayFrom(one, other);
    // True ways are dear to find, and pieces that lie far apart are seldom joined.
    const least = Math.max(distance(one, other), Math.abs(wayFrom(depot, one) - wayFrom(depot, other)));
    return (least < NEAR ? travelLength(space, one, other) : least) + BREAK_CHARGE * settings.nozzleRadius;
  };
  const neighbours: number[][] = [];
  const gapBetween = (one: number, other: number) => distance(ends[2 * one], ends[2 * other]);
  return {
    pieces,
    robots: robots.map(({ tank, exploreSpeed, fillSpeed }, robot) => {
      const { litres = Infinity, capacity = Infinity } = tank ?? {};
      const [start, more] = [ends.length + 3 * robot, tankfuls > 1 ? (tankfuls - 1) * capacity : 0];
      const speeds = { speed: exploreSpeed, pace: robots[0].fillSpeed / fillSpeed };
      return { start, depot: start + 1, home: start + 2, litres: litres + more, capacity: capacity + more, ...speeds };
    }),
    wayBetween: (from, to) => {
      const at = from * places.length + to;
      return ways[at] >= 0 ? ways[at] : (ways[at] = ways[to * places.length + from] = measure(from, to));
    },
    neighbours: (piece) =>
      (neighbours[piece] ??= [...pieces.keys()].sort((a, b) => gapBetween(piece, a) - gapBetween(piece, b))),
    alpha: settings.alpha,
    refill: { metres: tankfuls * REFILL_CHARGE, seconds: tankfuls * settings.refillTime },
  };
}

/** Deals the pieces out in tankfuls, from the far end, each to the robot that is free soonest. */
function dealt({ pieces, robots, wayBetween, refill }: TripTask): Trips {
  const visits = pieces.map((_, piece) => 2 * piece);
  const wayTo = (visit: number) => wayBetween(robots[0].depot, visit);
  const left = wayTo(0) > wayTo(2 * pieces.length - 1) ? visits.reverse() : visits.map((visit) => visit + 1);
  const [trips, clocks] = [robots.map((): number[][] => []), robots.map(() => 0)];
  while (left.length > 0) {
    const robot = clocks.indexOf(Math.min(...clocks));
    const [trip, isFirst]: [number[], boolean] = [[], trips[robot].length === 0];
    let litres = isFirst ? robots[robot].litres : robots[robot].capacity;
    clocks[robot] += (2 * wayTo(left[left.length - 1])) / robots[robot].speed + refill.seconds;
    for (let next = left.at(-1); next !== undefined; next = left.at(-1)) {
      const piece = pieces[next >> 1];
      if ((litres -= piece.litres) < 0 && (isFirst || trip.length > 0)) break;
      clocks[robot] += piece.seconds;
      trip.push(...left.splice(-1));
    }
    trips[robot].push(trip);
  }
  return trips.map((own) => (own.length > 0 ? own : [[]]));
}

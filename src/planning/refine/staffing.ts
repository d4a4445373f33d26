import { bufferPolylines, difference } from "../../geometry/clipping.js";
import { least } from "../../geometry/least.js";
import type { Route } from "../../model/route.js";
import { nozzleQueuesOf } from "../aim/nozzleLoad.js";
import { drivingCost } from "../problem/drivingCost.js";
import type { Draft, Problem } from "../problem/problem.js";
import { cutPath } from "../routes/cutPath.js";
import { joinRoutes } from "../routes/routeBuilder.js";
import { matchRoutes } from "../schedule/matchRoutes.js";

/** The share of the first ways out and home that the search will not turn into useful work. */
const LASTING_TRANSIT = 0.6;
const SMALLER_TEAM = 0.8;

/**
 * The robots that take part in the search, and a route with some point for each. Where starts are given all take part,
 * since the search decides who stays parked, and the ground that they see from their berths needs no route.
 */
export function staffingOf(problem: Problem, routes: readonly Route[], shareOut = cheapestTeam): Draft {
  const { space } = problem;
  const starts = problem.robots.flatMap(({ start }) => start ?? []);
  if (starts.length === 0) {
    const robots = problem.robots.filter((_, index) => routes.at(index)?.length);
    return { problem: { ...problem, robots }, routes: routes.filter((route) => route.length > 0) };
  }
  const homes = problem.robots.flatMap(({ home }) => home ?? []);
  const discs = [...starts, ...homes].map((berth) => [berth]);
  const groundToSense = difference(problem.groundToSense, bufferPolylines(discs, problem.sensorRadius));
  // A robot may stand a little nearer an edge than a route may go.
  const robots = problem.robots.map((robot, index) => ({ ...robot, start: space.nearest(starts[index]) }));
  const matched = shareOut({ ...problem, robots }, routes);
  return {
    problem: { ...problem, groundToSense, robots },
    routes: robots.map(({ start }, index) =>
      matched[index].length ? matched[index] : [{ ...start, mode: "explore" }],
    ),
  };
}

/** Trips will share the work out, so one robot that may start anywhere finds the plainest way over it. */
export function asOneRoute(problem: Problem, routes: readonly Route[]): Draft {
  const { robots, settings } = problem;
  const robot = { ...robots[0], start: undefined, home: undefined };
  return {
    problem: { ...problem, robots: [robot], settings: { ...settings, alpha: settings.alpha / robots.length } },
    routes: [joinRoutes(routes, problem)],
  };
}

/** Cuts the routes' path for ever fewer robots, and returns the cheapest share-out. Parking one later is much harder. */
function cheapestTeam(problem: Problem, given: readonly Route[]): readonly Route[] {
  const { robots, settings, space } = problem;
  const starts = robots.flatMap(({ start }) => start ?? []);
  const homes = settings.returnHome ? robots.flatMap(({ home }) => home ?? []) : undefined;
  const path = joinRoutes(given, problem);
  const cuts = [given];
  for (let count = given.length - 1; count > 0; count = Math.floor(count * SMALLER_TEAM)) {
    cuts.push(cutPath(path, { ...problem, robots: robots.slice(0, count) }));
  }
  const teams = cuts.map((routes) => matchRoutes(routes, starts, { robots, settings, homes }, space.region));
  const queues = nozzleQueuesOf(problem);
  return least(
    teams.filter((team) => team !== undefined),
    (team) => drivingCost(queues.slowed(team, robots), robots, settings, LASTING_TRANSIT),
  );
}

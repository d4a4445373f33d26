import { munkres } from "munkres";
import { nearestPartOf } from "../../geometry/nearestPart.js";
import { distance, type Point } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import { reverseRoute, type Route } from "../../model/route.js";
import type { Scene } from "../scene.js";
import { ownWetCrossings, WET_CROSSING_SECONDS } from "./directions.js";
import { drivingTime } from "../../motion/drivingTime.js";

/** With more pairs of robot and route than this, straight lines stand in for the true ways between them. */
const MOST_MEASURED_PAIRS = 150;
/** Squared distances match robots without crossing paths, and send those at the front of a block the farthest. */
const SQUARED_DISTANCE_WEIGHT = 0.02;
const FORBIDDEN = 1e12;

/** Without `ways`, straight lines stand in for them. */
type Fleet = Pick<Scene, "robots" | "settings" | "homes"> & Partial<Pick<Scene, "ways" | "supplies">>;

/**
 * A directed route for each robot (empty for none), such that the last robot finishes early and transit is short.
 * Undefined when some deck has more routes than robots.
 */
export function matchRoutes(routes: readonly Route[], starts: readonly Point[], scene: Fleet, room: Region) {
  const { robots, ways, homes, supplies, settings } = scene;
  const work = routes.filter((route) => route.length > 0);
  const matched = robots.map((): Route => []);
  if (work.length === 0) return matched;

  const deckOf = nearestPartOf(room);
  const startDecks = starts.map(deckOf);
  const isMeasured = work.length * robots.length <= MOST_MEASURED_PAIRS;
  const transit = (from: Point, to: Point) => {
    const path = isMeasured && ways?.direct(from, to);
    return path ? polylineLength(path) : distance(from, to);
  };

  // Trips were dealt by what each robot has left.
  const isDealt = supplies?.some(({ litres }) => litres !== supplies[0].litres);
  const offers = work.map((given) => {
    const deck = deckOf(given[0]);
    // Homes lie together, so one stands for all.
    const directions = [given, reverseRoute(given)].map((route) => ({
      route,
      wet: ownWetCrossings(route, homes?.[0]),
    }));
    const timeBySpeeds = new Map<string, number>();
    return robots.map((robot, index) => {
      if (startDecks[index] !== deck || supplies?.[index].rests || (isDealt && given !== routes[index]))
        return { route: given, length: Infinity, finish: Infinity };
      const speeds = `${robot.exploreSpeed} ${robot.fillSpeed}`;
      const time = timeBySpeeds.get(speeds) ?? drivingTime(given, robot, settings);
      timeBySpeeds.set(speeds, time);
      const [forward, backward] = directions.map(({ route, wet }) => {
        const home = homes?.[index];
        const length = transit(starts[index], route[0]) + (home ? transit(home, route[route.length - 1]) : 0);
        const finish = time + length / robot.exploreSpeed;
        return { route, length, finish, price: finish + wet * WET_CROSSING_SECONDS };
      });
      return backward.price < forward.price ? backward : forward;
    });
  });

  const soonest = Math.max(...offers.map((row) => Math.min(...row.map(({ finish }) => finish))));
  const costs = offers.map((row) =>
    row.map(({ length, finish }) =>
      finish === Infinity
        ? FORBIDDEN
        : length + SQUARED_DISTANCE_WEIGHT * length ** 2 + Math.max(0, finish - soonest) ** 2,
    ),
  );
  const pairs = munkres(costs);
  if (pairs.length < work.length || pairs.some(([route, robot]) => costs[route][robot] === FORBIDDEN)) return undefined;
  for (const [route, robot] of pairs) matched[robot] = offers[route][robot].route;
  return matched;
}

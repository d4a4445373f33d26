import { clamp, distance } from "../../geometry/point.js";
import type { Route, RoutePoint } from "../../model/route.js";
import { drivingTime } from "../../motion/drivingTime.js";
import { MeasuredPath } from "../../motion/measuredPath.js";
import { runsByLeg } from "../../motion/runs.js";
import type { Robot } from "../../settings/fleet.js";
import { nozzleQueuesOf } from "../aim/nozzleLoad.js";
import type { Problem } from "../problem/problem.js";
import { balancedPartition, type Workload } from "./balancedPartition.js";

/** In metres: what is left out on each side of a cut in an explore leg, so that the two routes do not touch. */
const HALF_GAP = 0.001;
/** In body radii: how far apart robots must start and finish, and the step by which a cut is moved to get there. */
const PARKING_DISTANCE = 2.1;
const SLIDE_STEP = 0.25;
/** Turns, nozzle switches and short gaps between fills cost time too; each round corrects for what the last measured. */
const BALANCING_ROUNDS = 4;

type RoutePath = MeasuredPath<RoutePoint>;

/**
 * Cuts one path into a route for each robot, in the problem's order, so that they take equal times. Where the path has
 * no room for every robot to park, the last robots get no route.
 */
export function cutPath(whole: Route, problem: Problem): Route[] {
  if (whole.length < 2) return [whole];
  const path = new MeasuredPath(whole);
  const parking = PARKING_DISTANCE * problem.clearance;
  for (let count = Math.min(problem.robots.length, Math.floor(path.length / parking)); count > 1; count--) {
    const routes = balancedRoutes(path, problem.robots.slice(0, count), problem);
    if (routes) return routes;
  }
  return [whole];
}

function balancedRoutes(path: RoutePath, robots: readonly Robot[], problem: Problem): Route[] | undefined {
  const queues = nozzleQueuesOf(problem);
  const workloads = workloadsOf(path, queues.on([path.corners], robots).waits[0], problem);
  let best: { routes: Route[]; seconds: number } | undefined;
  let paced = robots;
  for (let round = 0; round < BALANCING_ROUNDS; round++) {
    const { ends, seconds } = balancedPartition(workloads, paced, "inside");
    const cuts = parkedApart(
      ends.slice(0, -1).map((end) => metresAt(path, end)),
      path,
      problem.clearance,
    );
    if (!cuts) break;
    const routes = [0, ...cuts].map((from, robot) => routeBetween(path, from, cuts.at(robot) ?? path.length));
    const times = queues
      .slowed(routes, robots)
      .map((route, robot) => drivingTime(route, robots[robot], problem.settings));
    if (!best || Math.max(...times) < best.seconds) best = { routes, seconds: Math.max(...times) };
    paced = paced.map((robot, index) => {
      const pace = Math.min(2, seconds / times[index]);
      return { ...robot, exploreSpeed: robot.exploreSpeed * pace, fillSpeed: robot.fillSpeed * pace };
    });
  }
  return best?.routes;
}

/** Each leg by the speed that it is driven at. A wait for the nozzle counts as the filling that it could have been. */
const workloadsOf = (path: RoutePath, waits: readonly number[], { settings }: Problem): Workload[] =>
  runsByLeg(path.corners, settings).map(({ fills, isShortGap }, leg) => {
    const length = path.legLength(leg) + waits[leg] * settings.fillSpeed;
    return fills || isShortGap ? { exploring: 0, filling: length } : { exploring: length, filling: 0 };
  });

/** Slides each cut to the nearest place that is clear of the other cuts and of the path's ends, if there is one. */
function parkedApart(wanted: readonly number[], path: RoutePath, clearance: number): number[] | undefined {
  const parked = [path.pointAt(0), path.pointAt(path.length)];
  const cuts: number[] = [];
  for (const metres of wanted) {
    const earliest = cuts.at(-1) ?? 0;
    const isFree = (cut: number): boolean =>
      cut > earliest &&
      cut < path.length &&
      parked.every((other) => distance(other, path.pointAt(cut)) >= PARKING_DISTANCE * clearance);
    let cut: number | undefined;
    for (let slide = 0; cut === undefined; slide += SLIDE_STEP * clearance) {
      if (slide > path.length) return undefined;
      cut = [metres + slide, metres - slide].find(isFree);
    }
    cuts.push(cut);
    parked.push(path.pointAt(cut));
  }
  return cuts;
}

/** `position` counts legs: 2.5 is the middle of the third. */
function metresAt(path: RoutePath, position: number): number {
  const leg = Math.min(Math.floor(position), path.lastLeg);
  return path.marks[leg] + (position - leg) * path.legLength(leg);
}

function routeBetween(path: RoutePath, from: number, to: number): Route {
  const gapAt = (metres: number, sign: number): number => {
    const leg = path.legAt(metres);
    if (metres === 0 || metres === path.length || path.corners[leg].mode === "fill") return metres;
    return clamp(metres + sign * HALF_GAP, path.marks[leg], path.marks[leg + 1]);
  };
  const [start, end] = [gapAt(from, 1), gapAt(to, -1)];
  const inner = path.corners.slice(path.legAt(start) + 1, path.legAt(end) + 1);
  const first: RoutePoint = { ...path.pointAt(start), mode: path.corners[path.legAt(start)].mode };
  return [first, ...inner, { ...path.pointAt(end), mode: "explore" }];
}

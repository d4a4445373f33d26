import { distance, lerp, type Point } from "../../geometry/point.js";
import { polylineLength, segmentsOf } from "../../geometry/polyline.js";
import type { Route, RoutePoint } from "../../model/route.js";
import type { Robot } from "../../settings/fleet.js";
import type { Problem } from "../problem/problem.js";
import { drivingTime } from "../../motion/drivingTime.js";
import { balancedPartition, type Workload } from "./balancedPartition.js";

/** In metres: what is left out on each side of a cut in an explore leg, so that the two routes do not touch. */
const HALF_GAP = 0.001;
/** In body radii: how far apart robots must start and finish, and the step by which a cut is moved to get there. */
const PARKING_DISTANCE = 2.1;
const SLIDE_STEP = 0.25;
/** Turns, nozzle switches and short gaps between fills cost time too; each round corrects for what the last measured. */
const BALANCING_ROUNDS = 4;

/**
 * Cuts one path into a route for each robot, in the problem's order, so that they take equal times. Where the path has
 * no room for every robot to park, the last robots get no route.
 */
export function cutPath(path: Route, problem: Problem): Route[] {
  if (path.length < 2) return [path];
  const ruler = new Ruler(path);
  const parking = PARKING_DISTANCE * problem.clearance;
  for (let count = Math.min(problem.robots.length, Math.floor(ruler.length / parking)); count > 1; count--) {
    const routes = balancedRoutes(ruler, problem.robots.slice(0, count), problem);
    if (routes) return routes;
  }
  return [path];
}

function balancedRoutes(ruler: Ruler, robots: readonly Robot[], problem: Problem): Route[] | undefined {
  const workloads = workloadsOf(ruler.path, problem);
  let best: { routes: Route[]; seconds: number } | undefined;
  let paced = robots;
  for (let round = 0; round < BALANCING_ROUNDS; round++) {
    const { ends, seconds } = balancedPartition(workloads, paced, "inside");
    const cuts = parkedApart(
      ends.slice(0, -1).map((end) => ruler.metresAt(end)),
      ruler,
      problem.clearance,
    );
    if (!cuts) break;
    const routes = [0, ...cuts].map((from, robot) => ruler.between(from, cuts.at(robot) ?? ruler.length));
    const times = routes.map((route, robot) => drivingTime(route, robots[robot], problem.settings));
    if (!best || Math.max(...times) < best.seconds) best = { routes, seconds: Math.max(...times) };
    paced = paced.map((robot, index) => {
      const pace = Math.min(2, seconds / times[index]);
      return { ...robot, exploreSpeed: robot.exploreSpeed * pace, fillSpeed: robot.fillSpeed * pace };
    });
  }
  return best?.routes;
}

/** Each leg by the speed that it is driven at: a gap under three nozzle radii between fills counts as filling. */
function workloadsOf(path: Route, { settings }: Problem): Workload[] {
  const slow = path.map(({ mode }) => mode === "fill");
  for (let leg = 0, lastFill = -1; leg < path.length; leg++) {
    if (path[leg].mode !== "fill") continue;
    if (lastFill >= 0 && polylineLength(path.slice(lastFill + 1, leg + 1)) < 3 * settings.nozzleRadius)
      slow.fill(true, lastFill, leg);
    lastFill = leg;
  }
  return segmentsOf(path).map(([from, to], leg) => ({
    exploring: slow[leg] ? 0 : distance(from, to),
    filling: slow[leg] ? distance(from, to) : 0,
  }));
}

/** Slides each cut to the nearest place that is clear of the other cuts and of the path's ends, if there is one. */
function parkedApart(wanted: readonly number[], ruler: Ruler, clearance: number): number[] | undefined {
  const parked = [ruler.pointAt(0), ruler.pointAt(ruler.length)];
  const cuts: number[] = [];
  for (const metres of wanted) {
    const earliest = cuts.at(-1) ?? 0;
    const isFree = (cut: number): boolean =>
      cut > earliest &&
      cut < ruler.length &&
      parked.every((other) => distance(other, ruler.pointAt(cut)) >= PARKING_DISTANCE * clearance);
    let cut: number | undefined;
    for (let slide = 0; cut === undefined; slide += SLIDE_STEP * clearance) {
      if (slide > ruler.length) return undefined;
      cut = [metres + slide, metres - slide].find(isFree);
    }
    cuts.push(cut);
    parked.push(ruler.pointAt(cut));
  }
  return cuts;
}

/** A path measured in metres from its start. */
class Ruler {
  readonly length: number;
  private readonly marks = [0];

  constructor(readonly path: Route) {
    for (const [from, to] of segmentsOf(path)) this.marks.push(this.marks[this.marks.length - 1] + distance(from, to));
    this.length = this.marks[this.marks.length - 1];
  }

  /** `position` counts legs: 2.5 is the middle of the third. */
  metresAt(position: number): number {
    const leg = Math.min(Math.floor(position), this.path.length - 2);
    return this.marks[leg] + (position - leg) * (this.marks[leg + 1] - this.marks[leg]);
  }

  pointAt(metres: number): Point {
    const leg = this.legAt(metres);
    const length = this.marks[leg + 1] - this.marks[leg];
    return lerp(this.path[leg], this.path[leg + 1], length && (metres - this.marks[leg]) / length);
  }

  between(from: number, to: number): Route {
    const gapAt = (metres: number, sign: number): number => {
      const leg = this.legAt(metres);
      if (metres === 0 || metres === this.length || this.path[leg].mode === "fill") return metres;
      return Math.min(this.marks[leg + 1], Math.max(this.marks[leg], metres + sign * HALF_GAP));
    };
    const [start, end] = [gapAt(from, 1), gapAt(to, -1)];
    const inner = this.path.slice(this.legAt(start) + 1, this.legAt(end) + 1);
    const first: RoutePoint = { ...this.pointAt(start), mode: this.path[this.legAt(start)].mode };
    return [first, ...inner, { ...this.pointAt(end), mode: "explore" }];
  }

  private legAt(metres: number): number {
    let [low, high] = [0, this.path.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.marks[middle] <= metres) low = middle;
      else high = middle;
    }
    return low;
  }
}

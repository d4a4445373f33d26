import { distance, type Point } from "../../geometry/point.js";
import { regionArea } from "../../geometry/region.js";
import { spreadPoints } from "../../geometry/spreadPoints.js";
import type { LowerBounds } from "../../model/plan.js";
import { nozzleLimits } from "../../motion/nozzle.js";
import { fleetOf, type Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { Problem } from "./problem.js";

/** In nozzle radii. Close points follow the cracks' bends, and far ones lose less to the nozzle's reach. */
const TREE_SPACINGS = [4, 8, 16];
/** The tree takes quadratic time. */
const MOST_TREE_POINTS = 1500;

const topSpeed = ({ exploreSpeed, fillSpeed }: Robot): number => Math.max(exploreSpeed, fillSpeed);

/** The greatest of several bounds, each proved in docs/refinement.md. `sealedM` is the length of the strokes. */
export function lowerBounds(problems: readonly Problem[], settings: Settings, sealedM = 0): LowerBounds {
  const fleet = fleetOf(settings);
  const speed = Math.max(...fleet.map(topSpeed));
  const { overDeck, againstBody } = nozzleLimits(settings);
  const trips = problems.map(longestTrip);
  const lengthM = Math.max(
    sweepLength(problems, settings, fleet.length),
    ...trips,
    ...problems.flatMap((problem) => TREE_SPACINGS.map((spacing) => treeLength(problem, spacing, fleet.length))),
  );
  const timeS = Math.max(
    lengthM / fleet.reduce((sum, robot) => sum + topSpeed(robot), 0),
    sealedM / Math.min(overDeck, againstBody + speed) / fleet.length,
    ...trips.map((trip) => trip / speed),
    ...problems.map((problem) => fillingTime(problem, fleet)),
  );
  return { lengthM, timeS };
}

/** A route of length L senses at most 2rL + πr². */
function sweepLength(problems: readonly Problem[], { sensorRadius }: Settings, robots: number): number {
  const area = problems.reduce((sum, { groundToSense }) => sum + regionArea(groundToSense), 0);
  return Math.max(0, (area - robots * Math.PI * sensorRadius ** 2) / (2 * sensorRadius));
}

/** The least way from a start or a home to within `reach` of a place; none where robots may start or end anywhere. */
function wayTo(place: Point, reach: number, { robots }: Problem, berth: "start" | "home"): number {
  return Math.max(0, Math.min(...robots.map((robot) => distance(robot[berth] ?? place, place))) - reach);
}

/** Some robot must go to the farthest work, and come back. */
function longestTrip(problem: Problem): number {
  const { sensorRadius, nozzleRadius } = problem.settings;
  const longest = (places: readonly Point[], reach: number) =>
    places.reduce(
      (most, place) => Math.max(most, wayTo(place, reach, problem, "start") + wayTo(place, reach, problem, "home")),
      0,
    );
  const corners = problem.groundToSense.flatMap(({ outer }) => outer);
  return Math.max(
    longest(corners, sensorRadius),
    longest(spreadPoints(problem.crackPoints, nozzleRadius), nozzleRadius),
  );
}

/** The routes join crack points that lie far apart, so they are no shorter than a minimum spanning forest (by Prim). */
function treeLength(problem: Problem, spacing: number, robots: number): number {
  const { nozzleRadius } = problem.settings;
  const points = spreadPoints(problem.crackPoints, spacing * nozzleRadius);
  if (points.length > MOST_TREE_POINTS) return 0;
  const startsAreGiven = problem.robots[0].start !== undefined;
  const open = points.map((point) => ({
    point,
    way: startsAreGiven ? wayTo(point, nozzleRadius, problem, "start") : Infinity,
  }));
  const edges: number[] = [];
  while (open.length > 0) {
    const nearest = open.reduce((best, { way }, index) => (way < open[best].way ? index : best), 0);
    const [{ point, way }] = open.splice(nearest, 1);
    edges.push(way);
    for (const other of open) other.way = Math.min(other.way, distance(point, other.point) - 2 * nozzleRadius);
  }
  const needed = startsAreGiven ? edges : edges.sort((a, b) => b - a).slice(robots);
  return needed.reduce((sum, edge) => sum + edge, 0);
}

/**
 * In less time than a gap of 3a takes, a robot fills only at the fill speed, and so serves only one of some points that
 * lie far enough apart. Points far from the starts and homes leave less of the task time for that.
 */
function fillingTime(problem: Problem, fleet: readonly Robot[]): number {
  const { nozzleRadius } = problem.settings;
  const speed = Math.max(...fleet.map(topSpeed));
  const spell = (3 * nozzleRadius) / speed;
  const spacing = 2 * nozzleRadius + spell * Math.max(...fleet.map(({ fillSpeed }) => fillSpeed));
  const farthestFirst = spreadPoints(problem.crackPoints, spacing)
    .map((point) => [wayTo(point, nozzleRadius, problem, "start"), wayTo(point, nozzleRadius, problem, "home")])
    .sort(([one], [other]) => other - one);
  let [seconds, leastBack] = [0, Infinity];
  farthestFirst.forEach(([out, back], before) => {
    leastBack = Math.min(leastBack, back);
    seconds = Math.max(seconds, (out + leastBack) / speed + spell * Math.floor(before / fleet.length));
  });
  return seconds;
}

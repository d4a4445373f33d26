import { bufferPolylines } from "../../src/geometry/clipping.js";
import { add, rotate, type Point } from "../../src/geometry/point.js";
import { cloudPoints, filterCloud, toCloud } from "../../src/geometry/pointCloud.js";
import { Random } from "../../src/geometry/random.js";
import type { Region } from "../../src/geometry/region.js";
import type { FaultKind } from "../../src/model/assessment.js";
import type { Site } from "../../src/model/site.js";
import type { Problem, SearchControl, Solution } from "../../src/planning/problem/problem.js";
import { problemsOf } from "../../src/planning/problem/problemsOf.js";
import { startsOf } from "../../src/settings/fleet.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { randomSite } from "./sites.js";

export const NEVER_STOP: SearchControl = { shouldStop: () => false };

export interface PlannerCase {
  readonly site: Site;
  readonly settings: Settings;
  readonly sensed?: Region;
}

/** The problem of a site's largest stretch of deck. */
export function problemOf(site: Site, given: Partial<Settings> = {}): Problem {
  const settings = makeSettings(given);
  return problemsOf(site, settings, { starts: startsOf(settings) }).problems[0];
}

/** The promises that a planner's routes break, by the verifier. Those about time are the scheduler's, and left out. */
export function routeFaults(
  { site, settings, sensed }: PlannerCase,
  planner: (problem: Problem, control: SearchControl) => Pick<Solution, "routes">,
): FaultKind[] {
  const { origin, problems } = problemsOf(site, settings, { sensed });
  const tracks = problems.flatMap((problem) =>
    planner(problem, NEVER_STOP).routes.map((route, robot) => ({
      name: problem.robots[robot].name,
      waypoints: route.map((point, t) => ({ ...point, ...add(point, origin), t })),
    })),
  );
  return verifyTracks(site, tracks, settings, { sensed })
    .faults.map(({ kind }) => kind)
    .filter((kind) => kind !== "closest_robots_m" && kind !== "hurried_legs");
}

/** A random site and fleet. In turn: as surveyed, half done, with nothing but cracks left, and with spalls and specks. */
export function randomCase(seed: number): PlannerCase {
  const random = new Random(seed, 1);
  const size = random.between(6, 22);
  const site = randomSite(seed, { size });
  const anywhere = (): Point => ({ x: random.between(0, size), y: random.between(0, size) });
  const settings = makeSettings({
    robots: 1 + random.below(8),
    sensorRadius: random.between(0.8, 2.5),
    nozzleRadius: random.between(0.15, 0.75),
    fillSpeed: random.between(0.2, 2),
    trackingMargin: random.below(2) * 0.04,
    effort: seed % 3 === 0 ? "normal" : "quick",
    seed,
  });
  if (seed % 4 === 0) return { site, settings };
  if (seed % 4 === 1) {
    const sensed = bufferPolylines([Array.from({ length: 14 }, anywhere)], settings.sensorRadius);
    const crackPoints = filterCloud(site.crackPoints, (x, y) => Math.sin(2 * x) > Math.cos(3 * y));
    return { site: { ...site, crackPoints }, settings, sensed };
  }
  if (seed % 4 === 2) return { site, settings, sensed: site.ground };
  const centre = anywhere();
  const spall = Array.from({ length: 1500 }, () =>
    add(centre, rotate({ x: 1.5 * Math.sqrt(random.next()), y: 0 }, random.between(0, 2 * Math.PI))),
  );
  const specks = Array.from({ length: 25 }, anywhere);
  return { site: { ...site, crackPoints: toCloud([...cloudPoints(site.crackPoints), ...spall, ...specks]) }, settings };
}

import { bufferPolylines, difference, intersection } from "../../geometry/clipping.js";
import { filterCloud } from "../../geometry/pointCloud.js";
import { segmentsOf } from "../../geometry/polyline.js";
import { regionArea } from "../../geometry/region.js";
import { OpenCracks } from "../graph/openCracks.js";
import type { Draft, Problem } from "../problem/problem.js";
import { cutPath } from "../routes/cutPath.js";
import { joinRoutes } from "../routes/routeBuilder.js";
import { BUDGETS } from "./budget.js";

/** In metres: less than the margin by which complete routes sense their ground. */
const BAND_TOLERANCE = 0.003;

/** It depends on the problem alone, and not on the threads. Ways out and home can only be searched on the whole deck. */
export function sectionCount({ groundToSense, sensorRadius, robots, settings }: Problem): number {
  const sections = Math.floor(regionArea(groundToSense) / sensorRadius ** 2 / BUDGETS[settings.effort].sectionArea);
  return robots[0].start ? 1 : Math.max(1, sections);
}

/**
 * Cuts the path of complete routes into sections, each one robot's problem with the work that its piece did. HCMR's
 * path goes district by district, so a section lies in one place. Its start and home are the joints with its neighbours.
 */
export function* sectionsOf({ problem, routes }: Draft, count: number): Generator<Draft> {
  const { robots, settings, crackPoints, crackReach } = problem;
  const pieces = cutPath(joinRoutes(routes, problem), { ...problem, robots: new Array(count).fill(robots[0]) });
  const open = new OpenCracks(problem, 0);
  let unclaimed = problem.groundToSense;
  for (const [index, piece] of pieces.entries()) {
    const legs = segmentsOf(piece);
    const band = bufferPolylines(legs, problem.sensorRadius, BAND_TOLERANCE);
    const groundToSense = intersection(unclaimed, band);
    unclaimed = difference(unclaimed, band);
    const wasOpen = Uint8Array.from(crackReach, (_, point) => Number(open.isOpen(point)));
    for (const leg of legs.filter((_, at) => piece[at].mode === "fill")) open.fillAlong(...leg);
    const isOwn = (point: number) => wasOpen[point] === 1 && !open.isOpen(point);
    const section: Problem = {
      ...problem,
      groundToSense,
      crackPoints: filterCloud(crackPoints, (_x, _y, point) => isOwn(point)),
      crackReach: crackReach.filter((_, point) => isOwn(point)),
      robots: [{ ...robots[0], start: index > 0 ? piece[0] : undefined, home: pieces.at(index + 1)?.[0] }],
      // The whole fleet will share the time that a section takes.
      settings: { ...settings, alpha: settings.alpha / robots.length },
    };
    yield { problem: section, routes: [piece] };
  }
}

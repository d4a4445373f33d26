import { centreLines } from "../../geometry/centreLines.js";
import type { Point } from "../../geometry/point.js";
import { toCloud, type PointCloud } from "../../geometry/pointCloud.js";
import { pointIndex } from "../../geometry/pointIndex.js";
import { polylineLength, segmentsOf, type Polyline, type Segment } from "../../geometry/polyline.js";
import type { Problem } from "../problem/problem.js";
import { fewestPoints, type Branch } from "./fewestPoints.js";
import { NOZZLE_MARGIN } from "./margins.js";
import { OpenCracks } from "./openCracks.js";
import { graphOfLegs, type PlaceGraph } from "./placeGraph.js";

/** A damaged area wider than the nozzle's band is traced again on what each round leaves. */
const MOST_ROUNDS = 8;

/** The paper's crack graph: fill legs inside the space whose nozzle bands cover the branches of the cracks' skeleton. */
export function crackGraph(problem: Problem): PlaceGraph {
  const open = new OpenCracks(problem, NOZZLE_MARGIN.built);
  const legs: Segment[] = [];
  let points: PointCloud = problem.crackPoints;
  for (let round = 0; round < MOST_ROUNDS && points.length > 0; round++) {
    const lines = centreLines(points, open.patchSize);
    // After the first round, specks are crumbs beside a leg, which the completion pass serves more cheaply.
    const worthwhile = round === 0 ? lines : lines.filter((line) => polylineLength(line) > problem.nozzleRadius);
    if (worthwhile.length === 0) break;
    for (const branch of branchesOf(worthwhile, open, problem)) {
      for (const leg of fewestPoints(branch, open, problem).flatMap(segmentsOf)) {
        open.fillAlong(...leg);
        legs.push(leg);
      }
    }
    points = toCloud(open.openPoints().map(open.placeOf));
  }
  return graphOfLegs(legs);
}

/** Longest first, so that a short branch beside a long one is already served when its turn comes. */
function branchesOf(lines: readonly Polyline[], open: OpenCracks, { space, nozzleRadius }: Problem): Branch[] {
  const sorted = lines.toSorted((a, b) => b.length - a.length);
  const ends = mergeEndpoints(
    sorted.flatMap((line) => [line[0], line[line.length - 1]]),
    nozzleRadius,
  );
  const vertices = sorted.map((line) => line.map((point) => ({ point, serves: [] as number[] })));
  const all = vertices.flat();
  const index = pointIndex(all.map(({ point }) => point));
  for (const patch of open.patches) {
    const points = patch.filter(open.isOpen);
    if (points.length === 0) continue;
    for (const nearest of index.nearest(open.placeOf(points[0]), 1, 3 * nozzleRadius)) {
      all[nearest].serves = all[nearest].serves.concat(points);
    }
  }
  return vertices.map((stations, line) => {
    const [first, last] = [ends[2 * line], ends[2 * line + 1]].map(({ place, count }) =>
      count > 1 ? space.nearest(place) : undefined,
    );
    return { stations, first, last };
  });
}

/** For each endpoint, the mean of its group and the group's size. A group is what lies within `radius` of its seed. */
function mergeEndpoints(ends: readonly Point[], radius: number): { place: Point; count: number }[] {
  const index = pointIndex(ends);
  const groups = new Map<number, { place: Point; count: number }>();
  return ends.map((seed, end) => {
    const known = groups.get(end);
    if (known) return known;
    const members = index.nearest(seed, Infinity, radius).filter((other) => !groups.has(other));
    const mean = (axis: "x" | "y") => members.reduce((sum, other) => sum + ends[other][axis], 0) / members.length;
    const group = { place: { x: mean("x"), y: mean("y") }, count: members.length };
    for (const member of members) groups.set(member, group);
    return group;
  });
}

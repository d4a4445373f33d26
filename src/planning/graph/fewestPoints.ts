import { greatestShare } from "../../geometry/bisect.js";
import { least } from "../../geometry/least.js";
import { distance, lerp, type Point } from "../../geometry/point.js";
import { polylineLength, segmentsOf, simplifyPolyline, type Polyline } from "../../geometry/polyline.js";
import type { Problem } from "../problem/problem.js";
import type { OpenCracks } from "./openCracks.js";
import { SHORTEST_FILL, shortLegFrom, wayBetween } from "./travel.js";

/** A vertex of the skeleton, and the crack points that lie nearest to it. */
interface Station {
  readonly point: Point;
  readonly serves: readonly number[];
}

export interface Branch {
  readonly stations: readonly Station[];
  /** The merged endpoints. An end that meets no other has none, and is free to move. */
  readonly first: Point | undefined;
  readonly last: Point | undefined;
}

/** A place where the path may turn, and the crack points passed since the one before. */
interface Corner extends Point {
  readonly passed: readonly number[];
}

/** In nozzle radii: how closely the possible corners follow the skeleton. */
const CORNER_TOLERANCE = 0.08;
/** Once this many corners in a row are out of a leg's reach, the crack is taken to have bent away for good. */
const MOST_MISSES = 8;

/**
 * The path with the fewest points whose nozzle band covers the branch (the paper's path cover), by breadth-first search
 * over the skeleton's corners. It is broken where an obstacle forces a detour, and empty when other legs have served
 * the branch already.
 */
export function fewestPoints(branch: Branch, open: OpenCracks, problem: Problem): Polyline[] {
  const { space } = problem;
  const corners = cornersOf(branch, open, problem);
  if (corners.every(({ passed }) => passed.length === 0)) return [];
  const covers = (from: Point, to: Point, after: number, upTo: number): boolean => {
    for (let at = after + 1; at <= upTo; at++) {
      for (const point of corners[at].passed) if (!open.isServedBy(point, from, to)) return false;
    }
    return space.isClear(from, to);
  };
  const chosen = fewestHops(corners.length, (from, to) => covers(corners[from], corners[to], from, to));
  const path: Point[] = chosen.map((at) => corners[at]);

  // The nozzle reaches past a free end, so the robot can stop short of it.
  const trim = (end: number, inner: number): void => {
    const [after, upTo] = [chosen[Math.min(end, inner)], chosen[Math.max(end, inner)]];
    const room = 1 - SHORTEST_FILL / distance(path[end], path[inner]);
    const moved = (share: number) => lerp(path[end], path[inner], share * room);
    if (room > 0) path[end] = moved(greatestShare((share) => covers(moved(share), path[inner], after, upTo), 8));
  };
  if (!branch.first) trim(0, 1);
  if (!branch.last) trim(path.length - 1, path.length - 2);

  const lines = [[path[0]]];
  for (const [from, to] of segmentsOf(path).filter((leg) => distance(...leg) > 1e-6)) {
    const way = wayBetween(space, from, to);
    if (polylineLength(way) > distance(from, to) + problem.nozzleRadius) lines.push([to]);
    else lines[lines.length - 1].push(...way.slice(1));
  }
  return lines.map((line) => (line.length > 1 ? line : [line[0], shortLegFrom(space, line[0])]));
}

function cornersOf({ stations, first, last }: Branch, open: OpenCracks, { space, nozzleRadius }: Problem): Corner[] {
  // Thinning eats a little of each free end; the farthest crack point there gives it back.
  const tip = (end: Station, inner: Station | undefined): Point =>
    end.serves.length > 0 && inner
      ? space.nearest(open.placeOf(least(end.serves, (point) => -distance(open.placeOf(point), inner.point))))
      : space.nearest(end.point);
  const places = [
    first ?? tip(stations[0], stations.at(1)),
    ...stations.map(({ point }) => space.nearest(point)),
    last ?? tip(stations[stations.length - 1], stations.at(-2)),
  ].map(({ x, y }, at) => ({ x, y, at }));
  // Points that even the skeleton cannot serve would rule out every leg: they wait for a later round.
  const served = stations.map(({ serves }, at) =>
    serves.filter(
      (point) =>
        open.isOpen(point) &&
        (open.isServedBy(point, places[at], places[at + 1]) || open.isServedBy(point, places[at + 1], places[at + 2])),
    ),
  );
  return simplifyPolyline(places, CORNER_TOLERANCE * nozzleRadius).map(({ x, y, at }, corner, kept) => ({
    x,
    y,
    passed: corner === 0 ? [] : ([] as number[]).concat(...served.slice(kept[corner - 1].at, at)),
  }));
}

/** From 0 to `count` − 1. A hop to the very next index is always allowed. */
function fewestHops(count: number, allowed: (from: number, to: number) => boolean): number[] {
  const cameFrom = new Int32Array(count).fill(-1);
  for (let layer = [0]; cameFrom[count - 1] < 0;) {
    const reached: number[] = [];
    for (const from of layer.toSorted((a, b) => b - a)) {
      for (let to = from + 1, misses = 0; to < count && misses < MOST_MISSES; to++) {
        if (cameFrom[to] >= 0) continue;
        misses = to === from + 1 || allowed(from, to) ? 0 : misses + 1;
        if (misses > 0) continue;
        cameFrom[to] = from;
        reached.push(to);
      }
    }
    layer = reached;
  }
  const hops = [count - 1];
  for (let at = count - 1; at > 0; at = cameFrom[at]) hops.push(cameFrom[at]);
  return hops.reverse();
}

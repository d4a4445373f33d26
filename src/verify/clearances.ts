import { boundsOf, distance, lerp, norm, ORIGIN, subtract, type Bounds, type Point } from "../geometry/point.js";
import type { Region } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import { boundsAround } from "../geometry/segmentIndex.js";
import { crossingShare, distanceToSegment, nearestShare, segmentsCross } from "../geometry/segment.js";
import type { Track, Waypoint } from "../model/route.js";
import { placeBetween, type TrackLeg } from "./legs.js";

/** How near something comes, and where and when. */
export interface Approach extends Point {
  readonly gap: number;
  readonly t: number;
  readonly names: readonly string[];
}

/** Nearest first: the nearest pair of robots, and every pair that comes within `limit`. No track may be empty. */
export function robotApproaches(tracks: readonly Track[], limit: number): Approach[] {
  const bounds = tracks.map(({ waypoints }) => boundsOf(waypoints));
  const approaches: Approach[] = [];
  let least = Infinity;
  for (let first = 0; first < tracks.length; first++) {
    for (let second = first + 1; second < tracks.length; second++) {
      if (gapBetween(bounds[first], bounds[second]) > Math.max(least, limit)) continue;
      const approach = closestApproach(tracks[first], tracks[second]);
      least = Math.min(least, approach.gap);
      approaches.push(approach);
    }
  }
  return approaches.sort((a, b) => a.gap - b.gap);
}

const gapBetween = (a: Bounds, b: Bounds): number =>
  norm(Math.max(0, a.minX - b.maxX, b.minX - a.maxX), Math.max(0, a.minY - b.maxY, b.minY - a.maxY));

/** Exact: between one waypoint of either robot and the next, the one moves in a straight line as the other sees it. */
function closestApproach(first: Track, second: Track): Approach {
  const [one, other] = [first.waypoints, second.waypoints];
  let last = { here: one[0] as Point, apart: subtract(other[0], one[0]), t: Math.min(one[0].t, other[0].t) };
  let closest = { x: one[0].x, y: one[0].y, gap: Infinity, t: last.t };
  for (let next = 0, otherNext = 0; next < one.length || otherNext < other.length;) {
    const isFirstDue = otherNext === other.length || (next < one.length && one[next].t <= other[otherNext].t);
    const t = isFirstDue ? one[next].t : other[otherNext].t;
    const here = isFirstDue ? one[next++] : placeAt(one, next, t);
    const apart = subtract(isFirstDue ? placeAt(other, otherNext, t) : other[otherNext++], here);
    const gap = distanceToSegment(ORIGIN, last.apart, apart);
    if (gap < closest.gap) {
      const share = nearestShare(ORIGIN, last.apart, apart);
      closest = { ...lerp(last.here, here, share), gap, t: last.t + share * (t - last.t) };
    }
    last = { here, apart, t };
  }
  return { ...closest, names: [first.name, second.name] };
}

/** A robot stands at its first waypoint until it leaves, and at its last for ever. */
function placeAt(waypoints: readonly Waypoint[], next: number, t: number): Point {
  if (next === 0) return waypoints[0];
  const from = waypoints[next - 1];
  if (next === waypoints.length) return from;
  return placeBetween(from, waypoints[next], t);
}

/** Nearest first: how near each robot's centre comes to an edge or obstacle. Off the ground, that is zero. */
export function edgeApproaches(ground: Region, tracks: readonly Track[], legs: readonly TrackLeg[][]): Approach[] {
  const index = new RegionIndex(ground);
  return tracks
    .map(({ name }, robot) => ({ ...nearestToEdge(index, legs[robot]), names: [name] }))
    .sort((a, b) => a.gap - b.gap);
}

function nearestToEdge(index: RegionIndex, legs: readonly TrackLeg[]): Omit<Approach, "names"> {
  const start = legs[0].from;
  const startGap = index.contains(start) ? distance(start, index.nearestBoundaryPoint(start)) : 0;
  let nearest = { x: start.x, y: start.y, t: start.t, gap: startGap };
  for (const { from, to } of legs) {
    for (const [a, b] of index.edgesIn(boundsAround(from, to, nearest.gap))) {
      const crosses = segmentsCross(from, to, a, b);
      const shares = crosses
        ? [crossingShare(from, to, a, b)]
        : [1, nearestShare(a, from, to), nearestShare(b, from, to)];
      for (const share of shares) {
        const place = lerp(from, to, share);
        const gap = crosses ? 0 : distanceToSegment(place, a, b);
        if (gap < nearest.gap) nearest = { ...place, t: from.t + share * (to.t - from.t), gap };
      }
    }
  }
  return nearest;
}

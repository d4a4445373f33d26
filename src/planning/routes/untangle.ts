import type { FreeSpace } from "../../geometry/freeSpace.js";
import { add, direction, lerp, ORIGIN, rotate, scale, type Point } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import { Random } from "../../geometry/random.js";
import type { Segment } from "../../geometry/polyline.js";
import { SegmentIndex } from "../../geometry/segmentIndex.js";
import { crossingShare, distanceToSegment, segmentsCross } from "../../geometry/segment.js";
import type { Mode, Route } from "../../model/route.js";

/** In metres: how far a vertex is shaken, and how far each new corner is drawn back from a crossing. */
const JITTER = 0.0005;
const PULL = 0.0015;
const JITTER_TRIES = 40;
/** Every round shortens the path, so this only bounds the work on a path that rounding keeps from settling. */
const MOST_ROUNDS = 500;

interface Vertex {
  readonly at: Point;
  mode: Mode;
  position: number;
}

type Leg = readonly [Vertex, Vertex];

/**
 * The same drive, within a millimetre or two, in an order in which no explore leg crosses or touches another and no two
 * fill legs overlap. However it is then cut among robots, they have no sensing conflict.
 *
 * A shake puts the vertices in general position, which turns every touch and overlap into a plain crossing or none.
 * Each crossing is undone by reversing the loop between its two passes, and parting the two corners that this leaves.
 */
export function untangle(path: Route, space: FreeSpace, seed: number): Route {
  // Shaking a path twice with the same numbers could bring two vertices that have swapped places back together.
  const random = new Random(seed, Math.round(polylineLength(path) * 1e9) % 2 ** 31);
  const vertices = shaken(path, space, random).map((at, position) => ({
    at,
    mode: path[position].mode,
    position,
  }));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const crossings = crossingsOf(vertices);
    if (crossings.length === 0) break;
    const spent = new Set<Leg>();
    for (const legs of crossings) {
      if (legs.some((leg) => spent.has(leg))) continue;
      for (const leg of legs) spent.add(leg);
      const [first, second] = legs.map(([a, b]) => Math.min(a.position, b.position)).sort((a, b) => a - b);
      reverseLoop(vertices, first, second, space);
    }
  }
  return vertices.map(({ at: { x, y }, mode }) => ({ x, y, mode }));
}

export function shaken(path: Route, space: FreeSpace, random: Random): Point[] {
  const points: Point[] = [...path];
  points.forEach((point, index) => {
    for (let attempt = 0; attempt < JITTER_TRIES; attempt++) {
      const reach = JITTER * random.between(0.3, 1) * (1 - attempt / JITTER_TRIES);
      const moved = add(point, rotate({ x: reach, y: 0 }, random.between(0, 2 * Math.PI)));
      if (!space.isClear(points[index - 1] ?? moved, moved) || !space.isClear(moved, points[index + 1] ?? moved))
        continue;
      points[index] = moved;
      break;
    }
  });
  return points;
}

function crossingsOf(vertices: readonly Vertex[]): [Leg, Leg][] {
  const legs = vertices.slice(1).flatMap((to, at): Leg[] => (vertices[at].mode === "fill" ? [] : [[vertices[at], to]]));
  const segments = legs.map(([from, to]): Segment => [from.at, to.at]);
  const index = new SegmentIndex(segments);
  return segments.flatMap((segment, leg) =>
    index
      .near(segment)
      .filter((other) => other > leg && segmentsCross(...segment, ...segments[other]))
      .map((other): [Leg, Leg] => [legs[leg], legs[other]]),
  );
}

/** a–b … c–d becomes a–x–c … b–x–d, where the legs at positions `first` and `second` cross at x. */
function reverseLoop(vertices: Vertex[], first: number, second: number, space: FreeSpace): void {
  const [a, b, c, d] = [first, first + 1, second, second + 1].map((position) => vertices[position].at);
  const crossing = lerp(a, b, crossingShare(a, b, c, d));
  const loop = vertices.slice(first + 1, second + 1).reverse();
  // A mode belongs to the leg that leaves a vertex, and these legs now run the other way.
  loop.forEach((vertex, at) => (vertex.mode = loop.at(at + 1)?.mode ?? "explore"));
  const corner = (from: Point, to: Point): Vertex[] =>
    cornerBetween(from, crossing, to, space).map((at) => ({ at, mode: "explore", position: 0 }));
  const tail = vertices.splice(second + 1);
  vertices.length = first + 1;
  for (const part of [corner(a, c), loop, corner(b, d), tail]) {
    for (const vertex of part) vertex.position = vertices.push(vertex) - 1;
  }
}

/** The corner from–crossing–to, drawn in a little; none where that makes it straight. */
export function cornerBetween(from: Point, crossing: Point, to: Point, space: FreeSpace): Point[] {
  const depth = distanceToSegment(crossing, from, to);
  if (depth <= PULL && space.isClear(from, to)) return [];
  const inward = direction(ORIGIN, add(direction(crossing, from), direction(crossing, to)));
  for (let pull = Math.min(PULL, depth / 2); pull > 1e-7; pull /= 2) {
    const corner = add(crossing, scale(inward, pull));
    if (space.isClear(from, corner) && space.isClear(corner, to)) return [corner];
  }
  return [crossing];
}

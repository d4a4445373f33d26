import type { FreeSpace } from "../../geometry/freeSpace.js";
import { least } from "../../geometry/least.js";
import { direction, distance, dot, lerp, type Point } from "../../geometry/point.js";
import { polylineLength, type Polyline } from "../../geometry/polyline.js";
import { crossingShare } from "../../geometry/segment.js";

/** Two bends become one if together they turn by less than this cosine's angle, and lie this near, in metres. */
const GENTLE_TURN = Math.cos(0.6);
const NEAR_BENDS = 0.25;

/** A way between two points of a connected space, both ends included: the shortest, with fewer bends round corners. */
export function wayBetween(space: FreeSpace, from: Point, to: Point): Polyline {
  const shortest = space.shortestPath(from, to);
  if (!shortest) throw new Error(`No way from (${from.x}, ${from.y}) to (${to.x}, ${to.y}) in a connected space.`);
  const way = shortest.slice(0, 2);
  for (let at = 2; at < shortest.length; at++) {
    const bend =
      at + 1 < shortest.length &&
      commonBend(space, [way[way.length - 2], way[way.length - 1], shortest[at], shortest[at + 1]]);
    if (bend) way[way.length - 1] = bend;
    else way.push(shortest[at]);
  }
  return way;
}

/** Where a–b and c–d meet when drawn on, if that can stand for both b and c. */
function commonBend(space: FreeSpace, [a, b, c, d]: Polyline): Point | undefined {
  if (distance(b, c) > NEAR_BENDS || dot(direction(a, b), direction(c, d)) < GENTLE_TURN) return undefined;
  const bend = lerp(a, b, crossingShare(a, b, c, d));
  const isBetween = distance(bend, b) < distance(b, c) && distance(bend, c) < distance(b, c);
  return isBetween && space.isClear(a, bend) && space.isClear(bend, d) ? bend : undefined;
}

/** How far a robot drives from the place nearest one point to the place nearest the other. */
export const travelLength = (space: FreeSpace, from: Point, to: Point): number =>
  polylineLength(wayBetween(space, space.nearest(from), space.nearest(to)));

/** In metres: even for a speck, the nozzle needs a leg of some length to open on. */
export const SHORTEST_FILL = 0.04;

/** The other end of a short, clear leg. */
export function shortLegFrom(space: FreeSpace, place: Point): Point {
  const ends = [0, -1, 1].flatMap((x) =>
    [0, -1, 1].map((y) => space.nearest({ x: place.x + x * SHORTEST_FILL, y: place.y + y * SHORTEST_FILL })),
  );
  return least(ends, (end) => (space.isClear(place, end) ? -distance(place, end) : Infinity));
}

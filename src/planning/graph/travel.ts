import type { FreeSpace } from "../../geometry/freeSpace.js";
import { least } from "../../geometry/least.js";
import { distance, type Point } from "../../geometry/point.js";
import { polylineLength, type Polyline } from "../../geometry/polyline.js";

/** The shortest way between two points of a connected space, both ends included. */
export function wayBetween(space: FreeSpace, from: Point, to: Point): Polyline {
  const way = space.shortestPath(from, to);
  if (!way) throw new Error(`No way from (${from.x}, ${from.y}) to (${to.x}, ${to.y}) in a connected space.`);
  return way;
}

/** How far a robot drives from the place nearest one point to the place nearest the other. */
export const travelLength = (space: FreeSpace, from: Point, to: Point): number =>
  polylineLength(wayBetween(space, space.nearest(from), space.nearest(to)));

/** In metres: even for a speck, the nozzle needs a leg of some length to open on. */
export const SHORTEST_STROKE = 0.04;

/** The other end of a short, clear leg. */
export function strokeFrom(space: FreeSpace, place: Point): Point {
  const ends = [0, -1, 1].flatMap((x) =>
    [0, -1, 1].map((y) => space.nearest({ x: place.x + x * SHORTEST_STROKE, y: place.y + y * SHORTEST_STROKE })),
  );
  return least(ends, (end) => (space.isClear(place, end) ? -distance(place, end) : Infinity));
}

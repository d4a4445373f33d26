import { boundsOf, type Bounds, type Point } from "./point.js";
import type { Segment } from "./polyline.js";

/** A closed outline whose first vertex is not repeated at its end. */
export type Ring = readonly Point[];

/** `outer` runs counter-clockwise and holes clockwise, so the inside is always on the left. */
export interface Polygon {
  readonly outer: Ring;
  readonly holes: readonly Ring[];
}

/** Polygons that do not overlap. Plain data: it can be sent to a worker or stored as JSON. */
export type Region = readonly Polygon[];

export const ringsOf = (region: Region): Ring[] => region.flatMap(({ outer, holes }) => [outer, ...holes]);

export const edgesOf = (region: Region): Segment[] =>
  ringsOf(region).flatMap((ring) => ring.map((from, index): Segment => [from, ring[(index + 1) % ring.length]]));

export const regionBounds = (region: Region): Bounds => boundsOf(region.flatMap(({ outer }) => outer));

/** Positive for a counter-clockwise ring. Summed about the first vertex, which keeps map coordinates precise. */
export function signedArea(ring: Ring): number {
  let twice = 0;
  for (let index = 2; index < ring.length; index++) {
    const [first, from, to] = [ring[0], ring[index - 1], ring[index]];
    twice += (from.x - first.x) * (to.y - first.y) - (from.y - first.y) * (to.x - first.x);
  }
  return twice / 2;
}

export const regionArea = (region: Region): number => ringsOf(region).reduce((sum, ring) => sum + signedArea(ring), 0);

/** Takes rings of either winding. */
export function polygonOf(outer: Ring, holes: readonly Ring[] = []): Polygon {
  const wound = (ring: Ring, sign: number): Ring => (signedArea(ring) * sign < 0 ? ring.toReversed() : ring);
  return { outer: wound(outer, 1), holes: holes.map((hole) => wound(hole, -1)) };
}

export const rectangle = ({ minX, minY, maxX, maxY }: Bounds): Region => [
  polygonOf([
    { x: minX, y: minY },
    { x: maxX, y: minY },
    { x: maxX, y: maxY },
    { x: minX, y: maxY },
  ]),
];

/** Moves every vertex; a mirroring `move` is allowed. */
export const mapRegion = (region: Region, move: (point: Point) => Point): Region =>
  region.map(({ outer, holes }) =>
    polygonOf(
      outer.map(move),
      holes.map((hole) => hole.map(move)),
    ),
  );

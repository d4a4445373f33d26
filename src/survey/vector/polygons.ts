import Flatbush from "flatbush";
import { difference, regionOfRings } from "../../geometry/clipping.js";
import { boundsOf, distance, lerp, type Bounds, type Point } from "../../geometry/point.js";
import { withoutRepeats, type Polyline } from "../../geometry/polyline.js";
import { edgesOf, polygonOf, regionArea, signedArea, type Region, type Ring } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { crossingShare, distanceToSegment, segmentsCross } from "../../geometry/segment.js";
import { InputError } from "../../model/inputError.js";
import { placeText, type Transform } from "../survey.js";
import type { Shape } from "./shape.js";

/** Vertices nearer than this, in metres, are one. */
export const SAME_PLACE = 1e-6;
/** Bounds the search for a crossing, which is quadratic where every edge passes near every other. */
const MAX_EDGE_PAIRS = 5e6;

export function indexOfBoxes(boxes: readonly Bounds[]): (box: Bounds) => number[] {
  if (!boxes.length) return () => [];
  const index = new Flatbush(boxes.length);
  for (const { minX, minY, maxX, maxY } of boxes) index.add(minX, minY, maxX, maxY);
  index.finish();
  return ({ minX, minY, maxX, maxY }) => index.search(minX, minY, maxX, maxY);
}

/** A shape's area in the map frame. Its rings may wind either way, be left open and repeat vertices, but not cross. */
export function regionOfShape({ parts, label }: Shape, toMap: Transform, name: string): Region {
  const refuse = (fault: string): never => {
    throw new InputError(`In ${name}, ${label} ${fault}`);
  };
  const [outer, ...holes] = parts.map((part): Region => {
    const ring = withoutRepeats(part.map(toMap), SAME_PLACE).slice();
    while (ring.length > 1 && distance(ring[0], ring[ring.length - 1]) <= SAME_PLACE) ring.pop();
    if (ring.length < 3) refuse("has a ring of fewer than three corners. Draw it as a polygon.");
    const crossing = selfCrossing(ring, refuse);
    if (crossing)
      refuse(`crosses itself at ${ownPlace(crossing, part, toMap)}. Put its corners in order round the edge.`);
    return signedArea(ring) === 0 ? refuse("has a ring with no area.") : [polygonOf(ring)];
  });
  if (!holes.length) return outer;
  const region = difference(outer, holes.flat());
  const inside = new RegionIndex(outer);
  if (!region.length || holes.some(([hole]) => !hole.outer.some((corner) => inside.contains(corner)))) {
    refuse("has a hole that is not inside its first ring. Separate areas make a MultiPolygon.");
  }
  return region;
}

function selfCrossing(ring: Ring, refuse: (fault: string) => never): Point | undefined {
  const edges = edgesOf([{ outer: ring, holes: [] }]);
  const boxes = edges.map(boundsOf);
  const near = indexOfBoxes(boxes);
  let touch: Point | undefined;
  let pairs = 0;
  for (const [index, [a, b]] of edges.entries()) {
    for (const other of near(boxes[index])) {
      if (++pairs > MAX_EDGE_PAIRS) refuse("is too intricate to be checked. Simplify it.");
      const [c, d] = edges[other];
      if (segmentsCross(a, b, c, d)) return lerp(a, b, crossingShare(a, b, c, d));
      if (a !== c && a !== d && distanceToSegment(a, c, d) <= SAME_PLACE) touch ??= a;
    }
  }
  // A ring may touch itself. If it passes through itself there, part of its area counts against the rest.
  const enclosed = touch ? regionArea(regionOfRings([ring])) : 0;
  return touch && Math.abs(enclosed - Math.abs(signedArea(ring))) > 1e-3 * enclosed ? touch : undefined;
}

/** A place on a ring in the file's own coordinates, where the user will look for it. */
function ownPlace(point: Point, part: Polyline, toMap: Transform): string {
  const edges = edgesOf([{ outer: part, holes: [] }]).map(([from, to]) => {
    const [a, b] = [toMap(from), toMap(to)];
    return {
      offset: distanceToSegment(point, a, b),
      place: lerp(from, to, distance(a, point) / (distance(a, b) || 1)),
    };
  });
  return placeText(edges.reduce((best, edge) => (edge.offset < best.offset ? edge : best)).place, 7);
}

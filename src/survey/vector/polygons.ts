import Flatbush from "flatbush";
import { difference, regionOfRings } from "../../geometry/clipping.js";
import { add, boundsOf, distance, lerp, rotate, type Bounds, type Point } from "../../geometry/point.js";
import { polylineLength, withoutRepeats, type Polyline } from "../../geometry/polyline.js";
import { edgesOf, polygonOf, regionArea, ringsOf, signedArea, type Region, type Ring } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { crossingShare, distanceToSegment, segmentsCross } from "../../geometry/segment.js";
import { InputError } from "../../model/inputError.js";
import { placeText, type Reading, type Transform } from "../survey.js";
import type { Measured, Shape } from "./shape.js";

/** Vertices nearer than this, in metres, are one. */
export const SAME_PLACE = 1e-6;
/** Bounds the search for a crossing, which is quadratic where every edge passes near every other. */
const MAX_EDGE_PAIRS = 5e6;
const CIRCLE_CORNERS = 32;
const [MAX_LOOP_M2, MAX_LOOP_SHARE] = [0.1, 0.01];

export function indexOfBoxes(boxes: readonly Bounds[]): (box: Bounds) => number[] {
  if (!boxes.length) return () => [];
  const index = new Flatbush(boxes.length);
  for (const { minX, minY, maxX, maxY } of boxes) index.add(minX, minY, maxX, maxY);
  index.finish();
  return ({ minX, minY, maxX, maxY }) => index.search(minX, minY, maxX, maxY);
}

export const circleOf = (centre: Point, radius: number): Ring =>
  Array.from({ length: CIRCLE_CORNERS }, (_, at) =>
    add(centre, rotate({ x: radius, y: 0 }, (2 * Math.PI * at) / CIRCLE_CORNERS)),
  );

/** Unlike `regionOfShape`, it takes any ring, so that roles can be settled before rings are judged. */
export function measured(shape: Shape, toMap: Transform): Measured {
  const rings = shape.isPolygon ? shape.parts.filter(({ length }) => length).map((part) => part.map(toMap)) : [];
  const area = rings.length && regionArea(regionOfRings(rings));
  const edge = rings.reduce((sum, ring) => sum + polylineLength([...ring, ring[0]]), 0);
  return { ...shape, area, breadth: edge && (2 * area) / edge };
}

/** A shape's area in the map frame. Its rings may wind either way, be left open and repeat vertices, but not cross. */
export function regionOfShape({ parts, label, radius }: Shape, toMap: Transform, { name, notes }: Reading): Region {
  // The sides touch the circle, so that all of a post lies within them.
  if (radius && parts[0].length === 1)
    return [polygonOf(circleOf(toMap(parts[0][0]), radius / Math.cos(Math.PI / CIRCLE_CORNERS)))];
  const refuse = refusal(name, label);
  const [outer, ...holes] = parts.map((part): Region => {
    const ring = ringOf(part, toMap);
    if (ring.length < 3) refuse("has a ring of fewer than three corners. Draw it as a polygon.");
    const { crossing, touch } = selfContact(ring, refuse);
    // A ring may touch itself. If it passes through itself there, part of its area counts against the rest.
    const fault =
      crossing ??
      (touch && misfit(regionOfRings([ring]), ring) > 1e-3 * Math.abs(signedArea(ring)) ? touch : undefined);
    if (!fault) return signedArea(ring) === 0 ? refuse("has a ring with no area.") : [polygonOf(ring)];
    const place = ownPlace(fault, part, toMap);
    const mended = withoutLoops(ring) ?? refuse(`crosses itself at ${place}. Put its corners in order round the edge.`);
    notes.push(`In ${name}, ${label} crosses itself in a tiny loop at ${place}; the loop is left out.`);
    return mended;
  });
  if (!holes.length) return outer;
  const region = difference(outer, holes.flat());
  const inside = new RegionIndex(outer);
  if (!region.length || holes.some(([hole]) => !hole.outer.some((corner) => inside.contains(corner)))) {
    refuse("has a hole that is not inside its first ring. Separate areas make a MultiPolygon.");
  }
  return region;
}

/**
 * The contour of a crack one pixel wide runs out and back, so its edge is all there is of it. These are the edges of
 * such a polygon, each once, and what area it has. Undefined for a plain polygon.
 */
export function tangledCrack(
  { parts, label }: Shape,
  toMap: Transform,
  name: string,
): { lines: Polyline[]; region: Region } | undefined {
  const rings = parts.map((part) => ringOf(part, toMap)).filter((ring) => ring.length);
  const isTangled = (ring: Ring): boolean =>
    ring.length < 3 || Object.values(selfContact(ring, refusal(name, label))).some(Boolean);
  if (!rings.some(isTangled)) return undefined;
  const drawn = new Set<string>();
  const lines: Point[][] = [];
  for (const [from, to] of edgesOf(rings.map((outer) => ({ outer, holes: [] })))) {
    if (drawn.has([to.x, to.y, from.x, from.y].join())) continue;
    drawn.add([from.x, from.y, to.x, to.y].join());
    if (lines.at(-1)?.at(-1) === from) lines[lines.length - 1].push(to);
    else lines.push([from, to]);
  }
  return { lines: lines.map((line) => withoutRepeats(line)), region: regionOfRings(rings) };
}

const refusal =
  (name: string, label: string) =>
  (fault: string): never => {
    throw new InputError(`In ${name}, ${label} ${fault}`);
  };

function ringOf(part: Polyline, toMap: Transform): Ring {
  const ring = withoutRepeats(part.map(toMap), SAME_PLACE).slice();
  while (ring.length > 1 && distance(ring[0], ring[ring.length - 1]) <= SAME_PLACE) ring.pop();
  return ring;
}

const misfit = (region: Region, ring: Ring): number => Math.abs(regionArea(region) - Math.abs(signedArea(ring)));

/** An outline that was walked overshoots where it closes. Undefined if more than such loops is amiss. */
function withoutLoops(ring: Ring): Region | undefined {
  const tiny = Math.min(MAX_LOOP_M2, MAX_LOOP_SHARE * Math.abs(signedArea(ring)));
  const large = ringsOf(regionOfRings([ring])).filter((lobe) => Math.abs(signedArea(lobe)) > tiny);
  const region = large.map((lobe) => polygonOf(lobe));
  return large.length === 1 && misfit(region, ring) <= 2 * tiny ? region : undefined;
}

function selfContact(ring: Ring, refuse: (fault: string) => never): { crossing?: Point; touch?: Point } {
  const edges = edgesOf([{ outer: ring, holes: [] }]);
  const boxes = edges.map(boundsOf);
  const near = indexOfBoxes(boxes);
  let touch: Point | undefined;
  let pairs = 0;
  for (const [index, [a, b]] of edges.entries()) {
    for (const other of near(boxes[index])) {
      if (++pairs > MAX_EDGE_PAIRS) refuse("is too intricate to be checked. Simplify it.");
      const [c, d] = edges[other];
      if (segmentsCross(a, b, c, d)) return { crossing: lerp(a, b, crossingShare(a, b, c, d)) };
      if (a !== c && a !== d && distanceToSegment(a, c, d) <= SAME_PLACE) touch ??= a;
    }
  }
  return { touch };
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

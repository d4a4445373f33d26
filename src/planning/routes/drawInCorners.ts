import { bandOutline, insideBands, isInBands, outsideBands } from "../../geometry/bandCover.js";
import { greatestShare } from "../../geometry/bisect.js";
import { add, direction, distance, lerp, type Point } from "../../geometry/point.js";
import type { Segment } from "../../geometry/polyline.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { boundsAround } from "../../geometry/segmentIndex.js";
import { crossingShare, nearestOnSegment, segmentsCross } from "../../geometry/segment.js";
import type { Route } from "../../model/route.js";
import { SENSOR_MARGIN } from "../graph/margins.js";
import type { Problem } from "../problem/problem.js";
import { legOf, LinkedRoutes, type Corner } from "./linkedRoutes.js";

/** In metres: how far a band's drawn outline may stand off it, and the least gain that is worth a move. */
const OUTLINE_TOLERANCE = 0.007;
const LEAST_GAIN = 0.01;
const SEARCH_STEPS = 7;

/**
 * Pulls the slack out of complete routes. A lane is laid out as if alone, though its turns and its neighbours sense
 * some of its strip; here each corner between explore legs is dropped or drawn in as far as the sensing allows.
 * Fill legs stay as they are. Hairlines may come unsensed, so a completion pass must follow.
 */
export function drawInCorners(problem: Problem, routes: readonly Route[], passes: number): Route[] {
  const linked = new LinkedRoutes(routes, 2 * problem.sensorRadius);
  const ground = new RegionIndex(problem.groundToSense);
  const settled = new Set<Corner>();
  for (let pass = 0; pass < passes; pass++) {
    for (const corner of linked.corners()) {
      const { previous, next } = corner;
      if (settled.has(corner) || corner.mode === "fill" || previous?.mode === "fill") continue;
      settled.add(corner);
      if (!drawIn(corner, linked, ground, problem)) continue;
      for (const neighbour of [previous, next]) if (neighbour) settled.delete(neighbour);
    }
  }
  return linked.toRoutes();
}

function drawIn(corner: Corner, routes: LinkedRoutes, ground: RegionIndex, problem: Problem): boolean {
  const [before, after] = [corner.previous?.at, corner.next?.at];
  const anchor = before ?? after;
  if (!anchor) return false;
  const radius = problem.sensorRadius - SENSOR_MARGIN.tightened;
  const duty = dutyOf(corner, routes, ground, radius);
  const lengthVia = (place: Point): number => distance(before ?? place, place) + distance(place, after ?? place);
  const allows = (place: Point): boolean => {
    const arriving: Segment = [before ?? place, place];
    const leaving: Segment = [place, after ?? place];
    const missed = duty.findIndex((part) => !isInBands(part, arriving, leaving, radius));
    // What stopped this trial will most likely stop the next.
    if (missed > 0) [duty[0], duty[missed]] = [duty[missed], duty[0]];
    return missed < 0 && problem.space.isClear(...arriving) && problem.space.isClear(...leaving);
  };
  if (allows(anchor)) {
    routes.remove(corner);
    return true;
  }

  const start = corner.at;
  let place = start;
  for (const goal of goalsFor(start, before ?? anchor, after ?? anchor)) {
    const target = add(place, { x: goal.x - start.x, y: goal.y - start.y });
    const moved = lerp(
      place,
      target,
      greatestShare((share) => allows(lerp(place, target, share)), SEARCH_STEPS),
    );
    if (lengthVia(moved) < lengthVia(place)) place = moved;
  }
  if (lengthVia(start) - lengthVia(place) < LEAST_GAIN) return false;
  routes.move(corner, place);
  return true;
}

/** Straight in, along each leg, and halfway between. */
function goalsFor(place: Point, before: Point, after: Point): Point[] {
  if (before === after) return [before];
  const inward = nearestOnSegment(add(place, add(direction(place, before), direction(place, after))), before, after);
  return [inward, before, after, lerp(inward, before, 0.5), lerp(inward, after, 0.5)];
}

/**
 * The boundary of the ground that only this corner's two legs sense. Two bands that share an end enclose no hole, so
 * legs that cover this boundary cover all within it.
 */
function dutyOf(corner: Corner, routes: LinkedRoutes, ground: RegionIndex, radius: number): Segment[] {
  const owners = corner.previous ? [corner.previous, corner] : [corner];
  const own = owners.map(legOf);
  const others = [...new Set(own.flatMap((leg) => routes.near(leg, 2 * radius)))].filter(
    (other) => !owners.includes(other),
  );
  const otherLegs = others.map(legOf);
  const inner = radius - OUTLINE_TOLERANCE;
  const edges = [...new Set(own.flatMap((leg) => ground.edgesIn(boundsAround(...leg, radius))))];
  const exposed = others.flatMap((other) => {
    const outline = insideBands(outlineOf(other, inner), own, radius);
    // The legs at its ends hide most of an outline, so they go first.
    const ends = others.filter((end) => end === other.previous || end === other.next).map(legOf);
    return outsideBands(outline, [...ends, ...otherLegs], inner - 1e-6);
  });
  return [
    ...outsideBands(insideBands(edges, own, radius), otherLegs, inner),
    ...exposed.flatMap((part) => splitAt(part, edges)).filter(([from, to]) => ground.contains(lerp(from, to, 0.5))),
  ].filter(([from, to]) => distance(from, to) > 1e-6);
}

/** A leg is a neighbour to many corners, so its outline is kept until one of its ends moves. */
const outlines = new WeakMap<Corner, { leg: Segment; outline: Segment[] }>();

function outlineOf(corner: Corner, radius: number): Segment[] {
  const [leg, known] = [legOf(corner), outlines.get(corner)];
  if (known?.leg[0] === leg[0] && known.leg[1] === leg[1]) return known.outline;
  const outline = bandOutline(leg, radius, OUTLINE_TOLERANCE);
  outlines.set(corner, { leg, outline });
  return outline;
}

function splitAt([from, to]: Segment, edges: readonly Segment[]): Segment[] {
  const crossings = edges
    .filter(([a, b]) => segmentsCross(from, to, a, b))
    .map(([a, b]) => crossingShare(from, to, a, b));
  const shares = [0, ...crossings.sort((a, b) => a - b), 1];
  return shares.slice(1).map((share, index) => [lerp(from, to, shares[index]), lerp(from, to, share)]);
}

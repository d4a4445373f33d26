import { greatestShare } from "../../geometry/bisect.js";
import { bufferPolylines, difference, intersection } from "../../geometry/clipping.js";
import { least } from "../../geometry/least.js";
import { boundsOf, distance, lerp, type Point } from "../../geometry/point.js";
import { polylineLength, type Polyline, type Segment } from "../../geometry/polyline.js";
import { rectangle, type Polygon } from "../../geometry/region.js";
import { distanceToSegment, nearestOnSegment } from "../../geometry/segment.js";
import type { Mode, Route } from "../../model/route.js";
import { NOZZLE_MARGIN, SENSOR_MARGIN } from "../graph/margins.js";
import { OpenCracks } from "../graph/openCracks.js";
import { SHORTEST_FILL, shortLegFrom, wayBetween } from "../graph/travel.js";
import type { Problem } from "../problem/problem.js";
import { legOf, LinkedRoutes, type Corner } from "./linkedRoutes.js";
import { SAME_PLACE } from "./routeBuilder.js";

const ARC_TOLERANCE = 0.003;
/** A patch this small, in metres, is sensed from the place nearest to it, given how far within reach the ground lies. */
const SMALLEST_PATCH = 0.008;
const NEAREST_LEGS_TRIED = 4;
const VIEWPOINT_STEPS = 12;

/**
 * Adds darts, out from the nearest leg and back, until every crack point is filled and all the ground is sensed. What
 * is missing is found by exact polygon difference, and darts only add to a route, so one pass is enough.
 */
export function completeRoutes(problem: Problem, routes: readonly Route[]): Route[] {
  const linked = new LinkedRoutes(withAStart(problem, routes), 2 * problem.sensorRadius);
  fillTheRest(linked, problem);
  const legs = linked.corners().map(legOf);
  const sensed = bufferPolylines(legs, problem.sensorRadius - SENSOR_MARGIN.asked, ARC_TOLERANCE);
  for (const patch of difference(problem.groundToSense, sensed)) sensePatch(patch, linked, problem);
  return linked.toRoutes();
}

function withAStart({ space, groundToSense, crackPoints }: Problem, routes: readonly Route[]): readonly Route[] {
  if (routes.some((route) => route.length > 0) || groundToSense.length + crackPoints.length === 0) return routes;
  const { x, y } = space.nearest(groundToSense.at(0)?.outer[0] ?? { x: crackPoints[0], y: crackPoints[1] });
  return [[{ x, y, mode: "explore" }], ...routes.slice(1)];
}

function fillTheRest(routes: LinkedRoutes, problem: Problem): void {
  const { space, nozzleRadius } = problem;
  const open = new OpenCracks(problem, NOZZLE_MARGIN.asked);
  for (const corner of routes.corners()) if (corner.mode === "fill") open.fillAlong(...legOf(corner));
  for (const point of open.openPoints()) {
    if (!open.isOpen(point)) continue;
    const place = open.placeOf(point);
    const { corner, way } = cheapestDart(space.nearest(place), routes, problem);
    // Going a little deeper than this point needs serves its neighbours too.
    const [inner, tip] = way.slice(-2);
    const deepEnough = (share: number) =>
      distance(lerp(tip, inner, share), place) <= open.reachOf(point) - nozzleRadius / 3;
    const end = lerp(tip, inner, greatestShare(deepEnough, 8));
    const length = distance(inner, end);
    const stroke: Segment =
      length < SHORTEST_FILL
        ? [shortLegFrom(space, end), end]
        : [end, lerp(end, inner, Math.min(1, nozzleRadius / length))];
    insertDart(routes, corner, [...way.slice(0, -1), end], stroke);
    open.fillAlong(...stroke);
  }
}

/** One dart if a single disc can hold the patch; otherwise each half by itself. */
function sensePatch(patch: Polygon, routes: LinkedRoutes, problem: Problem): void {
  const radius = problem.sensorRadius - SENSOR_MARGIN.built;
  const bounds = boundsOf(patch.outer);
  const [width, height] = [bounds.maxX - bounds.minX, bounds.maxY - bounds.minY];
  const centre = { x: bounds.minX + width / 2, y: bounds.minY + height / 2 };
  const sensesAll = (corner: Corner) =>
    patch.outer.every((point) => distanceToSegment(point, ...legOf(corner)) <= radius);
  if (routes.near([centre, centre], radius).some(sensesAll)) return;

  const view =
    Math.max(width, height) < SMALLEST_PATCH ? problem.space.nearest(centre) : viewpoint(patch, centre, problem);
  if (view) {
    // The view may be needlessly close; one as near as can be to the route is sought from there.
    const direct = cheapestDart(view, routes, problem);
    const nearer = viewpoint(patch, direct.way[0], problem);
    const darts = nearer ? [direct, cheapestDart(nearer, routes, problem)] : [direct];
    const { corner, way } = least(darts, (dart) => polylineLength(dart.way));
    insertDart(routes, corner, way);
    return;
  }
  const box = { minX: bounds.minX - 1, minY: bounds.minY - 1, maxX: bounds.maxX + 1, maxY: bounds.maxY + 1 };
  const halves = width > height ? [{ maxX: centre.x }, { minX: centre.x }] : [{ maxY: centre.y }, { minY: centre.y }];
  for (const half of halves) {
    for (const part of intersection([patch], rectangle({ ...box, ...half }))) sensePatch(part, routes, problem);
  }
}

/** A place in the space, near `start`, from which all of the patch is sensed: found by alternating projections. */
function viewpoint({ outer }: Polygon, start: Point, { space, sensorRadius }: Problem): Point | undefined {
  const radius = sensorRadius - SENSOR_MARGIN.built;
  let place = space.nearest(start);
  for (let step = 0; step < VIEWPOINT_STEPS; step++) {
    const farthest = least(outer, (point) => -distance(point, place));
    const gap = distance(farthest, place);
    if (gap <= radius) return place;
    // Overshooting more at each step gets past a boundary that keeps pushing the place back.
    place = space.nearest(lerp(place, farthest, Math.min(1, ((gap - radius + 0.002) * (1 + step / 4)) / gap)));
  }
  return undefined;
}

/** The shortest way to `target` from any leg. */
function cheapestDart(target: Point, routes: LinkedRoutes, problem: Problem): { corner: Corner; way: Polyline } {
  let corners: Corner[] = [];
  for (let reach = problem.sensorRadius; corners.length === 0; reach *= 2)
    corners = routes.near([target, target], reach);
  const feet = corners
    .map((corner) => ({ corner, foot: nearestOnSegment(target, ...legOf(corner)) }))
    .sort((a, b) => distance(a.foot, target) - distance(b.foot, target))
    .slice(0, NEAREST_LEGS_TRIED);
  const dartFrom = ({ corner, foot }: (typeof feet)[number]) => ({
    corner,
    way: wayBetween(problem.space, foot, target),
  });
  if (problem.space.isClear(feet[0].foot, target)) return dartFrom(feet[0]);
  return least(feet.map(dartFrom), ({ way }) => polylineLength(way));
}

/** Leaves the corner's leg where `way` starts, fills the `stroke` at its tip if there is one, and comes back. */
function insertDart(routes: LinkedRoutes, corner: Corner, way: Polyline, stroke?: Segment): void {
  const resumed = corner.mode;
  let last = corner;
  const goTo = (to: Point, mode: Mode): void => {
    if (distance(last.at, to) < SAME_PLACE) return;
    last.mode = mode;
    last = routes.insertAfter(last, to, "explore");
  };
  goTo(way[0], resumed);
  for (const to of way) goTo(to, "explore");
  if (stroke) {
    goTo(stroke[0], "explore");
    goTo(stroke[1], "fill");
  }
  for (const to of way.toReversed().slice(1)) goTo(to, "explore");
  last.mode = resumed;
}

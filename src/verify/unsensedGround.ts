import { boundsOf, direction, distance, dot, lerp, subtract, type Point } from "../geometry/point.js";
import type { Segment } from "../geometry/polyline.js";
import { edgesOf, rectangle, regionBounds, signedArea, type Region, type Ring } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import { nearestOnSegment, squaredDistanceToSegment } from "../geometry/segment.js";
import type { LegIndex, TrackLeg } from "./legs.js";
import type { Spot } from "./patches.js";

/** How far inside its arc the edge of a sensed band may be taken to lie, in metres. */
const ARC_TOLERANCE = 0.0001;
/** A cell this small, in square metres, is dropped; and an edge must enter a cell this far, in metres, to split it. */
const CRUMB = 1e-10;
const HAIR = 1e-7;
/** A cell with more legs or edges than this is halved, which costs less than cutting it by each. */
const CROWD = 2;
const LEAST_HALVED_RADIUS = 0.05;

/** A convex piece of the plane, with the legs that may cover some of it and the region's edges that may enter it. */
interface Cell {
  readonly corners: Ring;
  readonly legs: readonly TrackLeg[];
  readonly edges: readonly Segment[];
}

/**
 * The parts of `region` that lie beyond `radius` from every leg, as centres with areas. Space is cut into convex cells
 * until each is outside the region, clear of all legs, or covered by one: a leg's band is convex, so it covers a cell
 * when it covers the corners. No grid is involved, so the thinnest sliver is found, and no union is ever built.
 */
export function unsensedGround(region: Region, legIndex: LegIndex, radius: number): Spot[] {
  if (region.length === 0) return [];
  const index = new RegionIndex(region);
  const [{ outer }] = rectangle(regionBounds(region));
  const open: Cell[] = [{ corners: outer, legs: legIndex.near(outer[0], outer[2], radius), edges: edgesOf(region) }];
  const unsensed: Spot[] = [];
  for (let cell = open.pop(); cell; cell = open.pop()) {
    const { corners } = cell;
    const area = signedArea(corners);
    if (area < CRUMB) continue;
    const centre = centreOf(corners);
    const spread = corners.reduce((most, corner) => Math.max(most, distance(corner, centre)), 0);
    const { nearest, legs } = contenders(cell.legs, centre, spread, radius);
    const farthest = nearest && cornerBeyond(corners, nearest, radius);
    if (nearest && !farthest) continue;
    const edges = cell.edges.filter((edge) => mayEnter(edge, corners, centre, spread));
    if (edges.length === 0 && cell.edges.length > 0 && !index.contains(centre)) continue;
    const trimmed = { corners, legs, edges };
    if (legs.length + edges.length > CROWD && spread > LEAST_HALVED_RADIUS) open.push(...halve(trimmed, centre));
    else if (edges.length > 0) open.push(...cutAlongEdge(trimmed));
    else if (nearest && farthest) open.push(...cutAlongBand(trimmed, nearest, farthest, radius));
    else unsensed.push({ ...centre, amount: area });
  }
  return unsensed;
}

function centreOf(corners: Ring): Point {
  let x = 0;
  let y = 0;
  for (const corner of corners) {
    x += corner.x;
    y += corner.y;
  }
  return { x: x / corners.length, y: y / corners.length };
}

const gapTo = ({ x, y }: Point, { from, to }: TrackLeg): number =>
  Math.sqrt(squaredDistanceToSegment(x, y, from.x, from.y, to.x, to.y));

/** The legs that reach the cell's enclosing disc and may be the nearest to some point of it. */
function contenders(all: readonly TrackLeg[], centre: Point, spread: number, radius: number) {
  let nearest: TrackLeg | undefined;
  let least = radius + spread;
  for (const leg of all) {
    const gap = gapTo(centre, leg);
    if (gap >= least) continue;
    nearest = leg;
    least = gap;
  }
  const limit = Math.min(radius + spread, least + 2 * spread);
  return { nearest, legs: all.filter((leg) => gapTo(centre, leg) < limit) };
}

/** The corner farthest from the leg, if it is out of reach. */
function cornerBeyond(corners: Ring, leg: TrackLeg, radius: number): Point | undefined {
  let farthest: Point | undefined;
  let most = radius;
  for (const corner of corners) {
    const gap = gapTo(corner, leg);
    if (gap <= most) continue;
    farthest = corner;
    most = gap;
  }
  return farthest;
}

function normalOf([from, to]: Segment): Point {
  const along = direction(from, to);
  return { x: along.y, y: -along.x };
}

function mayEnter(edge: Segment, corners: Ring, centre: Point, spread: number): boolean {
  const [from, to] = edge;
  if (squaredDistanceToSegment(centre.x, centre.y, from.x, from.y, to.x, to.y) > spread * spread) return false;
  const normal = normalOf(edge);
  const height = (corner: Point) => dot(subtract(corner, from), normal);
  return corners.some((corner) => height(corner) > HAIR) && corners.some((corner) => height(corner) < -HAIR);
}

function halve(cell: Cell, centre: Point): Cell[] {
  const { minX, minY, maxX, maxY } = boundsOf(cell.corners);
  const normal = maxX - minX > maxY - minY ? { x: 1, y: 0 } : { x: 0, y: 1 };
  return cut(cell.corners, centre, normal).map((corners) => ({ corners, legs: cell.legs, edges: cell.edges }));
}

/** The edge stays on the list: its going, in the next step, is what prompts the test for inside or outside. */
function cutAlongEdge({ corners: whole, legs, edges }: Cell): Cell[] {
  return cut(whole, edges[0][0], normalOf(edges[0])).map((corners) => ({ corners, legs, edges }));
}

/** Cuts `corner` off by a tangent to the leg's band. The leg covers nothing beyond that tangent. */
function cutAlongBand({ corners, legs, edges }: Cell, leg: TrackLeg, corner: Point, radius: number): Cell[] {
  const foot = nearestOnSegment(corner, leg.from, leg.to);
  const touch = lerp(foot, corner, (radius - ARC_TOLERANCE) / distance(foot, corner));
  const [behind, beyond] = cut(corners, touch, direction(foot, corner));
  return [
    { corners: behind, legs, edges },
    { corners: beyond, legs: legs.filter((other) => other !== leg), edges },
  ];
}

/** The parts of a convex ring behind and beyond the line through `through`; `normal` points beyond. */
function cut(corners: Ring, through: Point, normal: Point): Ring[] {
  const behind: Point[] = [];
  const beyond: Point[] = [];
  let last = corners[corners.length - 1];
  let lastHeight = dot(subtract(last, through), normal);
  for (const corner of corners) {
    const height = dot(subtract(corner, through), normal);
    if (height * lastHeight < 0) {
      const crossing = lerp(last, corner, lastHeight / (lastHeight - height));
      behind.push(crossing);
      beyond.push(crossing);
    }
    if (height <= 0) behind.push(corner);
    if (height >= 0) beyond.push(corner);
    last = corner;
    lastHeight = height;
  }
  return [behind, beyond];
}

import { orient2d } from "robust-predicates";
import { clamp, cross, dot, lerp, subtract, type Point } from "./point.js";

/** How far along the segment (0 to 1) its nearest point to `point` lies. */
export function nearestShare(point: Point, from: Point, to: Point): number {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const squaredLength = dx * dx + dy * dy;
  return squaredLength === 0 ? 0 : clamp(((point.x - from.x) * dx + (point.y - from.y) * dy) / squaredLength, 0, 1);
}

export const nearestOnSegment = (point: Point, from: Point, to: Point): Point =>
  lerp(from, to, nearestShare(point, from, to));

/** Between which shares of a segment a point is within `reach`, given that it is somewhere. */
export function sharesWithin(reach: number, point: Point, from: Point, to: Point): [number, number] {
  const [way, offset] = [subtract(to, from), subtract(point, from)];
  const squaredLength = dot(way, way);
  if (squaredLength === 0) return [0, 1];
  const foot = dot(offset, way) / squaredLength;
  const half = Math.sqrt(Math.max(0, (reach ** 2 - dot(offset, offset)) / squaredLength + foot ** 2));
  return [clamp(foot - half, 0, 1), clamp(foot + half, 0, 1)];
}

/** On bare numbers, for loops that must not allocate. */
export function squaredDistanceToSegment(x: number, y: number, ax: number, ay: number, bx: number, by: number): number {
  const dx = bx - ax;
  const dy = by - ay;
  const px = x - ax;
  const py = y - ay;
  const along = px * dx + py * dy;
  if (along <= 0) return px * px + py * py;
  const squaredLength = dx * dx + dy * dy;
  if (along >= squaredLength) return (x - bx) * (x - bx) + (y - by) * (y - by);
  const across = px * dy - py * dx;
  return (across * across) / squaredLength;
}

export const distanceToSegment = (point: Point, from: Point, to: Point): number =>
  Math.sqrt(squaredDistanceToSegment(point.x, point.y, from.x, from.y, to.x, to.y));

/** Exact: 1 when `point` is left of the line, −1 when right, 0 when on it. */
export const sideOf = (point: Point, from: Point, to: Point): number =>
  Math.sign(0 - orient2d(from.x, from.y, to.x, to.y, point.x, point.y));

/** Whether each segment has its ends strictly on opposite sides of the other. */
export const segmentsCross = (a: Point, b: Point, c: Point, d: Point): boolean =>
  sideOf(c, a, b) * sideOf(d, a, b) < 0 && sideOf(a, c, d) * sideOf(b, c, d) < 0;

/** How far along a–b (0 to 1) the line through c and d meets it. The two must not be parallel. */
export const crossingShare = (a: Point, b: Point, c: Point, d: Point): number =>
  cross(subtract(c, a), subtract(d, c)) / cross(subtract(b, a), subtract(d, c));

export function distanceBetweenSegments(a: Point, b: Point, c: Point, d: Point): number {
  if (segmentsCross(a, b, c, d)) return 0;
  return Math.min(
    distanceToSegment(a, c, d),
    distanceToSegment(b, c, d),
    distanceToSegment(c, a, b),
    distanceToSegment(d, a, b),
  );
}

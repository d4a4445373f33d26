/** A place or a displacement on the plane, in metres. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Bounds {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

export const ORIGIN: Point = { x: 0, y: 0 };

/** Math.hypot guards against overflow, which makes it several times slower than this. */
export const norm = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export const distance = (a: Point, b: Point): number => norm(a.x - b.x, a.y - b.y);

export const add = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });

export const subtract = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });

export const scale = (a: Point, factor: number): Point => ({ x: a.x * factor, y: a.y * factor });

export const dot = (a: Point, b: Point): number => a.x * b.x + a.y * b.y;

/** Positive when `b` lies counter-clockwise from `a`. */
export const cross = (a: Point, b: Point): number => a.x * b.y - a.y * b.x;

export const lerp = (a: Point, b: Point, share: number): Point => ({
  x: a.x + (b.x - a.x) * share,
  y: a.y + (b.y - a.y) * share,
});

/** The unit vector from one point to another; zero when they coincide. */
export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length === 0 ? ORIGIN : scale(subtract(to, from), 1 / length);
}

export const magnitude = ({ x, y }: Point): number => norm(x, y);

/** The same vector, shortened to `greatest` if it is longer. */
export function capped(vector: Point, greatest: number): Point {
  const size = magnitude(vector);
  return size <= greatest ? vector : scale(vector, greatest / size);
}

/** Turns counter-clockwise about the origin. */
export function rotate(point: Point, radians: number): Point {
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  return { x: point.x * cos - point.y * sin, y: point.x * sin + point.y * cos };
}

/** Of no points, the bounds are inverted and infinite. */
export function boundsOf(points: Iterable<Point>): Bounds {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  return { minX, minY, maxX, maxY };
}

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

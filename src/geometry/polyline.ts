import { distance, lerp, type Point } from "./point.js";
import { distanceToSegment } from "./segment.js";

export type Polyline = readonly Point[];

export type Segment = readonly [from: Point, to: Point];

export const segmentsOf = (line: Polyline): Segment[] => line.slice(1).map((to, index) => [line[index], to]);

export function polylineLength(line: Polyline): number {
  let length = 0;
  for (let index = 1; index < line.length; index++) length += distance(line[index - 1], line[index]);
  return length;
}

export const lengthOfAll = (lines: readonly Polyline[]): number =>
  lines.reduce((sum, line) => sum + polylineLength(line), 0);

/** Infinite for a line of no points. */
export const distanceToPolyline = (point: Point, line: Polyline): number =>
  line.reduce((least, to, at) => Math.min(least, distanceToSegment(point, line[Math.max(0, at - 1)], to)), Infinity);

/** Drops each vertex that lies within `tolerance` of the one before it. */
export const withoutRepeats = (line: Polyline, tolerance = 0): Polyline =>
  line.filter((point, index) => index === 0 || distance(point, line[index - 1]) > tolerance);

/** The line's vertices and evenly spaced points between them, at most `spacing` apart. */
export function samplePolyline(line: Polyline, spacing: number): Point[] {
  const samples = line.slice(0, 1);
  for (const [from, to] of segmentsOf(line)) {
    const steps = 1 + Math.floor(distance(from, to) / spacing);
    for (let step = 1; step <= steps; step++) samples.push(lerp(from, to, step / steps));
  }
  return samples;
}

/** The runs of a line's vertices for which `holds`. */
export function piecesWhere<Vertex>(line: readonly Vertex[], holds: (vertex: Vertex) => boolean): Vertex[][] {
  const pieces: Vertex[][] = [[]];
  for (const vertex of line) {
    if (holds(vertex)) pieces[pieces.length - 1].push(vertex);
    else if (pieces[pieces.length - 1].length > 0) pieces.push([]);
  }
  return pieces.filter(({ length }) => length > 0);
}

/** Douglas–Peucker: keeps both ends, and enough vertices that none dropped lies beyond `tolerance`. */
export function simplifyPolyline<Vertex extends Point>(line: readonly Vertex[], tolerance: number): Vertex[] {
  const kept = line.map((_, index) => index === 0 || index === line.length - 1);
  const spans = [[0, line.length - 1]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span;
    let [farthest, greatest] = [-1, tolerance];
    for (let index = first + 1; index < last; index++) {
      const offset = distanceToSegment(line[index], line[first], line[last]);
      if (offset > greatest) [farthest, greatest] = [index, offset];
    }
    if (farthest < 0) continue;
    kept[farthest] = true;
    spans.push([first, farthest], [farthest, last]);
  }
  return line.filter((_, index) => kept[index]);
}

import earcut from "earcut";
import { add, cross, direction, distance, dot, rotate, scale, subtract, type Point } from "./point.js";
import { segmentsOf, type Polyline } from "./polyline.js";
import type { Region } from "./region.js";

/** Each three points in turn are a triangle, counter-clockwise. */
export type Triangles = readonly Point[];

export function regionTriangles(region: Region): Triangles {
  return region.flatMap(({ outer, holes }) => {
    const vertices = [outer, ...holes].flat();
    let start = outer.length;
    const holeStarts = holes.map(({ length }) => (start += length) - length);
    // About the first vertex, as products of map coordinates lose their centimetres.
    const coordinates = vertices.flatMap(({ x, y }) => [x - outer[0].x, y - outer[0].y]);
    return earcut(coordinates, holeStarts).map((index) => vertices[index]);
  });
}

/**
 * All within `radius` of a line, as overlapping triangles: a rectangle for each leg, and a fan at each end and on the
 * outside of each corner. No triangle of a fan spans more than `stepRadians`.
 */
export function bandTriangles(line: Polyline, radius: number, stepRadians = Math.PI / 6): Triangles {
  if (line.length === 0) return [];
  const triangles: Point[] = [];
  const fan = (centre: Point, spoke: Point, radians: number): void => {
    const steps = Math.ceil(radians / stepRadians);
    const rim = (step: number): Point => add(centre, rotate(spoke, (radians * step) / steps));
    for (let step = 0; step < steps; step++) triangles.push(centre, rim(step), rim(step + 1));
  };
  const legs = segmentsOf(line).filter(([from, to]) => distance(from, to) > 0);
  const lefts = legs.map(([from, to]) => scale(rotate(direction(from, to), Math.PI / 2), radius));
  legs.forEach(([from, to], leg) => {
    const left = lefts[leg];
    triangles.push(subtract(from, left), subtract(to, left), add(to, left));
    triangles.push(subtract(from, left), add(to, left), add(from, left));
    if (leg === 0) return;
    const turn = Math.atan2(cross(lefts[leg - 1], left), dot(lefts[leg - 1], left));
    fan(from, turn > 0 ? scale(lefts[leg - 1], -1) : left, Math.abs(turn));
  });
  const anyLeft = { x: 0, y: radius };
  fan(line[0], lefts.at(0) ?? anyLeft, Math.PI);
  fan(line[line.length - 1], scale(lefts.at(-1) ?? anyLeft, -1), Math.PI);
  return triangles;
}

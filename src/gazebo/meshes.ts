import { direction, subtract, type Point } from "../geometry/point.js";
import { cloudPoints } from "../geometry/pointCloud.js";
import { edgesOf, mapRegion, type Region } from "../geometry/region.js";
import { thinCloud } from "../geometry/thinCloud.js";
import { regionTriangles } from "../geometry/triangles.js";
import type { Site } from "../model/site.js";

const DECK_THICKNESS_M = 0.6;
const OBSTACLE_HEIGHT_M = 0.5;
const CRACK_HEIGHT_M = 0.004;
const CRACK_CELL_M = 0.025;
const MOST_CRACK_DOTS = 100_000;

/** The normal, then three corners counter-clockwise as seen from outside: twelve numbers, as STL has them. */
type Facet = readonly number[];

export type MeshName = "deck" | "cracks" | "obstacles";

/** The site as binary STL files, in metres from `origin`. A mesh with nothing in it is left out, as Gazebo refuses it. */
export function siteMeshes(site: Site, origin: Point): Map<MeshName, Buffer> {
  const local = (point: Point): Point => subtract(point, origin);
  const { points, dotSize } = thinCloud(site.crackPoints, CRACK_CELL_M, MOST_CRACK_DOTS);
  const meshes: [MeshName, Facet[]][] = [
    ["deck", prism(mapRegion(site.ground, local), -DECK_THICKNESS_M, 0)],
    ["cracks", [...cloudPoints(points)].flatMap((point) => square(local(point), dotSize / 2))],
    ["obstacles", prism(mapRegion(site.obstacles, local), -DECK_THICKNESS_M, OBSTACLE_HEIGHT_M)],
  ];
  return new Map(meshes.filter(([, facets]) => facets.length > 0).map(([name, facets]) => [name, binaryStl(facets)]));
}

function square({ x, y }: Point, half: number): Facet[] {
  const corner = (across: number, up: number): number[] => [x + across * half, y + up * half, CRACK_HEIGHT_M];
  return quad([0, 0, 1], corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1));
}

const quad = (normal: readonly number[], ...[a, b, c, d]: readonly number[][]): Facet[] => [
  [...normal, ...a, ...b, ...c],
  [...normal, ...a, ...c, ...d],
];

function prism(region: Region, bottom: number, top: number): Facet[] {
  const at = ({ x, y }: Point, z: number): number[] => [x, y, z];
  const facets = edgesOf(region).flatMap(([from, to]) => {
    const ahead = direction(from, to);
    return quad([ahead.y, -ahead.x, 0], at(from, bottom), at(to, bottom), at(to, top), at(from, top));
  });
  const corners = regionTriangles(region);
  for (let first = 0; first < corners.length; first += 3) {
    const triangle = corners.slice(first, first + 3);
    facets.push([0, 0, 1, ...triangle.flatMap((corner) => at(corner, top))]);
    facets.push([0, 0, -1, ...triangle.toReversed().flatMap((corner) => at(corner, bottom))]);
  }
  return facets;
}

function binaryStl(facets: readonly Facet[]): Buffer {
  const [headerBytes, facetBytes] = [84, 50];
  const file = Buffer.alloc(headerBytes + facetBytes * facets.length);
  file.writeUInt32LE(facets.length, headerBytes - 4);
  facets.forEach((facet, index) => {
    facet.forEach((number, at) => file.writeFloatLE(number, headerBytes + facetBytes * index + 4 * at));
  });
  return file;
}

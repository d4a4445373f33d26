import { clipper, ClipperScope, UNITS_PER_METRE } from "./clipper.js";
import { boundsOf } from "./point.js";
import type { Polyline } from "./polyline.js";
import { ringsOf, type Region, type Ring } from "./region.js";

/** How far, in metres, the chords that stand for an arc may fall inside it. */
export const ARC_TOLERANCE = 0.001;
const MITRE_LIMIT = 2;
/** A sweep slows with the number of edges that cross its line, so larger unions are split by place. */
const LINES_PER_BATCH = 48;

const anyVertex = (region: Region) => region.at(0)?.outer[0];

export function union(...regions: readonly Region[]): Region {
  const polygons = regions.flat();
  return ClipperScope.run(anyVertex(polygons), (scope) =>
    scope.combine(clipper.ClipType.Union, scope.paths(ringsOf(polygons))),
  );
}

export const difference = (region: Region, removed: Region): Region =>
  ClipperScope.run(anyVertex(region), (scope) =>
    scope.combine(clipper.ClipType.Difference, scope.paths(ringsOf(region)), scope.paths(ringsOf(removed))),
  );

export const intersection = (first: Region, second: Region): Region =>
  ClipperScope.run(anyVertex(first), (scope) =>
    scope.combine(clipper.ClipType.Intersection, scope.paths(ringsOf(first)), scope.paths(ringsOf(second))),
  );

/** What lies inside an odd number of the rings, whichever way they wind. */
export const regionOfRings = (rings: readonly Ring[]): Region =>
  ClipperScope.run(rings.find((ring) => ring.length > 0)?.[0], (scope) =>
    scope.combine(clipper.ClipType.Union, scope.paths(rings), scope.paths([]), clipper.FillRule.EvenOdd),
  );

/** Grows a region, or shrinks it for negative `metres`. Arcs are inscribed: the offset is never more than asked. */
export function offsetRegion(region: Region, metres: number, tolerance = ARC_TOLERANCE): Region {
  // Turning a round hole inside out costs the square of its corners, so one that must close is dropped first.
  const staysOpen = (hole: Ring) => {
    const { minX, minY, maxX, maxY } = boundsOf(hole);
    return Math.min(maxX - minX, maxY - minY) > 2 * metres;
  };
  const rings = region.flatMap(({ outer, holes }) => [outer, ...holes.filter(staysOpen)]);
  return inflate(rings, { metres, tolerance, end: "Polygon" });
}

/** All that lies within `radius` of the lines. A line of one point gives a disc. Arcs are inscribed. */
export function bufferPolylines(lines: readonly Polyline[], radius: number, tolerance = ARC_TOLERANCE): Region {
  const drawn = lines.filter((line) => line.length > 0);
  if (drawn.length <= LINES_PER_BATCH) return inflate(drawn, { metres: radius, tolerance, end: "Round" });
  const { minX, minY, maxX, maxY } = boundsOf(drawn.map((line) => line[0]));
  const axis = maxX - minX > maxY - minY ? "x" : "y";
  drawn.sort((a, b) => a[0][axis] - b[0][axis]);
  const firstHalf = drawn.splice(0, drawn.length >> 1);
  return union(bufferPolylines(firstHalf, radius, tolerance), bufferPolylines(drawn, radius, tolerance));
}

interface Inflation {
  readonly metres: number;
  readonly tolerance: number;
  readonly end: "Polygon" | "Round";
}

const inflate = (lines: readonly Polyline[], { metres, tolerance, end }: Inflation): Region =>
  ClipperScope.run(lines.at(0)?.[0], (scope) => {
    const inflated = clipper.InflatePaths64(
      scope.paths(lines),
      metres * UNITS_PER_METRE,
      clipper.JoinType.Round,
      clipper.EndType[end],
      MITRE_LIMIT,
      tolerance * UNITS_PER_METRE,
    );
    return scope.combine(clipper.ClipType.Union, scope.own(inflated));
  });

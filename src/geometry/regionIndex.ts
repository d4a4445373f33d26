import Flatbush from "flatbush";
import { distance, type Bounds, type Point } from "./point.js";
import type { Segment } from "./polyline.js";
import { edgesOf, regionBounds, type Region } from "./region.js";
import { nearestOnSegment } from "./segment.js";

export const boundsAround = (from: Point, to: Point, reach = 0): Bounds => ({
  minX: Math.min(from.x, to.x) - reach,
  minY: Math.min(from.y, to.y) - reach,
  maxX: Math.max(from.x, to.x) + reach,
  maxY: Math.max(from.y, to.y) + reach,
});

/** Answers point queries on a region in logarithmic time. The region may be empty. */
export class RegionIndex {
  readonly bounds: Bounds;
  private readonly edges: readonly Segment[];
  private readonly tree: Flatbush | undefined;

  constructor(readonly region: Region) {
    this.bounds = regionBounds(region);
    this.edges = edgesOf(region);
    if (this.edges.length === 0) return;
    this.tree = new Flatbush(this.edges.length);
    for (const [from, to] of this.edges) {
      const { minX, minY, maxX, maxY } = boundsAround(from, to);
      this.tree.add(minX, minY, maxX, maxY);
    }
    this.tree.finish();
  }

  /** The edges whose own bounds meet these. The inside is on the left of each. */
  edgesIn({ minX, minY, maxX, maxY }: Bounds): Segment[] {
    return this.tree?.search(minX, minY, maxX, maxY).map((index) => this.edges[index]) ?? [];
  }

  /** A point on the boundary may fall either way. */
  contains({ x, y }: Point): boolean {
    let inside = false;
    for (const [from, to] of this.edgesIn({ minX: x, minY: y, maxX: Infinity, maxY: y })) {
      if (from.y > y !== to.y > y && x < from.x + ((y - from.y) / (to.y - from.y)) * (to.x - from.x)) inside = !inside;
    }
    return inside;
  }

  /** Infinitely far off for an empty region. */
  nearestBoundaryPoint(point: Point): Point {
    if (!this.tree) return { x: Infinity, y: Infinity };
    // The nearest box gives a bound; the nearest edge is among the boxes within that.
    let nearest = nearestOnSegment(point, ...this.edges[this.tree.neighbors(point.x, point.y, 1)[0]]);
    let least = distance(point, nearest);
    for (const [from, to] of this.edgesIn(boundsAround(point, point, least))) {
      const candidate = nearestOnSegment(point, from, to);
      const gap = distance(point, candidate);
      if (gap < least) [nearest, least] = [candidate, gap];
    }
    return nearest;
  }

  /** Zero inside the region. */
  distanceTo(point: Point): number {
    return this.contains(point) ? 0 : distance(point, this.nearestBoundaryPoint(point));
  }
}

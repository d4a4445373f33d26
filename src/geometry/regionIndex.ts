import { distance, type Bounds, type Point } from "./point.js";
import type { Segment } from "./polyline.js";
import { edgesOf, regionBounds, type Region } from "./region.js";
import { nearestOnSegment } from "./segment.js";
import { boundsAround, SegmentIndex } from "./segmentIndex.js";

/** Answers point queries on a region in logarithmic time. The region may be empty. */
export class RegionIndex {
  readonly bounds: Bounds;
  private readonly edges: readonly Segment[];
  private readonly index: SegmentIndex;

  constructor(readonly region: Region) {
    this.bounds = regionBounds(region);
    this.edges = edgesOf(region);
    this.index = new SegmentIndex(this.edges);
  }

  /** The edges whose own bounds meet these. The inside is on the left of each. */
  edgesIn(bounds: Bounds): Segment[] {
    return this.index.within(bounds).map((edge) => this.edges[edge]);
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
    const first = this.index.nearest(point);
    if (first === undefined) return { x: Infinity, y: Infinity };
    // The nearest box gives a bound; the nearest edge is among the boxes within that.
    let nearest = nearestOnSegment(point, ...this.edges[first]);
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

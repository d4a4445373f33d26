import Flatbush from "flatbush";
import type { Bounds, Point } from "./point.js";
import type { Segment } from "./polyline.js";

export const boundsAround = (from: Point, to: Point, reach = 0): Bounds => ({
  minX: Math.min(from.x, to.x) - reach,
  minY: Math.min(from.y, to.y) - reach,
  maxX: Math.max(from.x, to.x) + reach,
  maxY: Math.max(from.y, to.y) + reach,
});

/** Finds segments by their bounds, and answers with their places in the list, which may be empty. */
export class SegmentIndex {
  private readonly tree: Flatbush | undefined;

  constructor(segments: readonly Segment[]) {
    if (segments.length === 0) return;
    this.tree = new Flatbush(segments.length);
    for (const [from, to] of segments) {
      const { minX, minY, maxX, maxY } = boundsAround(from, to);
      this.tree.add(minX, minY, maxX, maxY);
    }
    this.tree.finish();
  }

  within({ minX, minY, maxX, maxY }: Bounds): number[] {
    return this.tree?.search(minX, minY, maxX, maxY) ?? [];
  }

  /** Those whose bounds come within `reach` of this segment's. */
  near([from, to]: Segment, reach = 0): number[] {
    return this.within(boundsAround(from, to, reach));
  }

  /** The one whose bounds lie nearest. */
  nearest({ x, y }: Point): number | undefined {
    return this.tree?.neighbors(x, y, 1)[0];
  }
}

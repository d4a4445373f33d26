import { squaredDistanceToSegment } from "../../../../geometry/segment.js";
import { flatEdgesOf, SegmentBuckets } from "../../segmentBuckets.js";
import type { RefineTask } from "../../task.js";
import type { Edit } from "../edit.js";
import { LONGEST_LEG, type Mesh } from "../mesh.js";
import type { CostTerm } from "./costTerm.js";

/**
 * Keeps legs clear of the ground's edges. Every move leaves its legs joined to a vertex that it did not move, so a leg
 * that touches no edge is on the ground.
 */
export class Walls implements CostTerm {
  private readonly buckets: SegmentBuckets;
  private readonly clearance: number;

  constructor(
    private readonly mesh: Mesh,
    { ground, clearance, scale }: RefineTask,
  ) {
    const longestLeg = LONGEST_LEG * scale;
    this.buckets = new SegmentBuckets(flatEdgesOf(ground), longestLeg / 2 + clearance, longestLeg / 4);
    this.clearance = clearance;
  }

  guess(): number {
    return 0;
  }

  price(edit: Edit): number {
    for (let index = 0; index < edit.addedCount; index++) if (!this.isClear(edit.added[index])) return Infinity;
    return 0;
  }

  private isClear(leg: number): boolean {
    const { x, y, from, to, length } = this.mesh;
    const { starts, items, segments } = this.buckets;
    const ax = x[from[leg]];
    const ay = y[from[leg]];
    const bx = x[to[leg]];
    const by = y[to[leg]];
    const bucket = this.buckets.bucketAt((ax + bx) / 2, (ay + by) / 2);
    const squaredClearance = this.clearance * this.clearance;
    const range = this.clearance + length[leg] / 2;
    for (let item = starts[bucket]; item < starts[bucket + 1]; item++) {
      const at = 4 * items[item];
      const cx = segments[at];
      const cy = segments[at + 1];
      const dx = segments[at + 2];
      const dy = segments[at + 3];
      if (squaredDistanceToSegment((ax + bx) / 2, (ay + by) / 2, cx, cy, dx, dy) > range * range) continue;
      // An edge's far end is the near end of the next edge, and is tested there.
      if (
        squaredDistanceToSegment(ax, ay, cx, cy, dx, dy) < squaredClearance ||
        squaredDistanceToSegment(bx, by, cx, cy, dx, dy) < squaredClearance ||
        squaredDistanceToSegment(cx, cy, ax, ay, bx, by) < squaredClearance
      ) {
        return false;
      }
      const partsEdge =
        ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) * ((bx - ax) * (dy - ay) - (by - ay) * (dx - ax)) <= 0;
      const partsLeg =
        ((dx - cx) * (ay - cy) - (dy - cy) * (ax - cx)) * ((dx - cx) * (by - cy) - (dy - cy) * (bx - cx)) < 0;
      if (partsEdge && partsLeg) return false;
    }
    return true;
  }
}

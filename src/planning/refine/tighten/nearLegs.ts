import { norm } from "../../../geometry/point.js";
import { SegmentBuckets } from "../segmentBuckets.js";
import type { FlatRoutes } from "./flatRoutes.js";

/** How the legs near one place lie to it. An index into these arrays is a "sighting". */
export class NearLegs {
  count = 0;
  /** The sighting of the nearest leg. */
  nearest = 0;
  readonly legs: Int32Array;
  readonly distances: Float64Array;
  /** How far along the leg, from 0 to 1, its nearest point lies. */
  readonly shares: Float64Array;
  /** The unit vector from that point to the place. */
  readonly awayX: Float64Array;
  readonly awayY: Float64Array;
  readonly buckets: SegmentBuckets;

  constructor(
    readonly flatRoutes: FlatRoutes,
    readonly range: number,
  ) {
    this.buckets = new SegmentBuckets(flatRoutes.segments(), range, range / 2);
    this.legs = new Int32Array(flatRoutes.legCount);
    this.distances = new Float64Array(flatRoutes.legCount);
    this.shares = new Float64Array(flatRoutes.legCount);
    this.awayX = new Float64Array(flatRoutes.legCount);
    this.awayY = new Float64Array(flatRoutes.legCount);
  }

  /** Sights every leg within range of a place, and returns whether there is one. */
  lookFrom(x: number, y: number): boolean {
    const { starts, items } = this.buckets;
    const bucket = this.buckets.bucketAt(x, y);
    this.count = this.nearest = 0;
    for (let item = starts[bucket]; item < starts[bucket + 1]; item++) {
      this.sight(this.count, items[item], x, y);
      if (this.distances[this.count] > this.range) continue;
      if (this.distances[this.count] < this.distances[this.nearest]) this.nearest = this.count;
      this.count++;
    }
    return this.count > 0;
  }

  /** Records how one leg lies to a place. */
  sight(sighting: number, leg: number, x: number, y: number): void {
    const { xy, legStarts } = this.flatRoutes;
    const at = 2 * legStarts[leg];
    const dx = xy[at + 2] - xy[at];
    const dy = xy[at + 3] - xy[at + 1];
    const along = ((x - xy[at]) * dx + (y - xy[at + 1]) * dy) / (dx * dx + dy * dy + 1e-18);
    const share = along < 0 ? 0 : along > 1 ? 1 : along;
    const awayX = x - xy[at] - share * dx;
    const awayY = y - xy[at + 1] - share * dy;
    const distance = norm(awayX, awayY);
    const inverse = 1 / (distance + 1e-12);
    this.legs[sighting] = leg;
    this.distances[sighting] = distance;
    this.shares[sighting] = share;
    this.awayX[sighting] = awayX * inverse;
    this.awayY[sighting] = awayY * inverse;
  }
}

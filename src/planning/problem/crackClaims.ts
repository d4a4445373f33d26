import { distance, norm, type Point } from "../../geometry/point.js";
import { cloudSize, type PointCloud } from "../../geometry/pointCloud.js";
import type { Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import type { Settings } from "../../settings/schema.js";
import type { Problem } from "./problem.js";

/** What lies this near the limit of reach, in metres, is not demanded: it would pin a robot to a single spot. */
export const REACH_SLACK = 0.033;
/** The least room, in metres, that a crack point by an edge leaves a robot. */
const EDGE_WINDOW = 0.006;

/** A point this near the ground, in metres, is on its edge and not off it. */
const ON_THE_EDGE = 0.0001;

interface Frame {
  readonly origin: Point;
  /** About `origin`. */
  readonly ground: Region;
  readonly settings: Settings;
  /** How near a fill leg must pass to a point that is well clear of the edges, and how near for the nozzle alone. */
  readonly usualReach: number;
  readonly wholeReach: number;
}

/** Hands each crack point to the first part of the deck from which a nozzle reaches it. */
export class CrackClaims {
  private readonly taken: Uint8Array;
  private readonly ground: RegionIndex;

  constructor(
    private readonly points: PointCloud,
    private readonly frame: Frame,
  ) {
    this.taken = new Uint8Array(cloudSize(points));
    this.ground = new RegionIndex(frame.ground);
  }

  claim(part: Region): Pick<Problem, "crackPoints" | "crackReach"> {
    const { origin, settings, usualReach, wholeReach } = this.frame;
    // Cracks run to the kerb, so there the tracking margin is spent on reaching them.
    const farthest = settings.nozzleRadius - Math.max(REACH_SLACK - settings.trackingMargin, EDGE_WINDOW);
    const gapTo = gapMeter(new RegionIndex(part), farthest);
    const crackPoints = new Float64Array(this.points.length);
    const crackReach = new Float64Array(this.taken.length);
    let count = 0;
    for (let index = 0; index < this.taken.length; index++) {
      if (this.taken[index]) continue;
      const x = this.points[2 * index] - origin.x;
      const y = this.points[2 * index + 1] - origin.y;
      const gap = gapTo(x, y);
      if (gap > farthest || (gap > 0 && this.ground.distanceTo({ x, y }) > ON_THE_EDGE)) continue;
      this.taken[index] = 1;
      crackPoints[2 * count] = x;
      crackPoints[2 * count + 1] = y;
      crackReach[count++] = Math.max(Math.min(gap + usualReach, wholeReach), gap + EDGE_WINDOW);
    }
    return { crackPoints: crackPoints.slice(0, 2 * count), crackReach: crackReach.slice(0, count) };
  }
}

/**
 * Measures the distance to a region, exactly up to `limit`. A point that is well inside or outside settles the disc
 * around it, so most of a mask's pixels cost no look-up.
 */
function gapMeter(region: RegionIndex, limit: number): (x: number, y: number) => number {
  let settled = { x: 0, y: 0, radius: -1, gap: 0 };
  return (x, y) => {
    if (norm(x - settled.x, y - settled.y) < settled.radius) return settled.gap;
    const point = { x, y };
    const toEdge = distance(point, region.nearestBoundaryPoint(point));
    const inside = region.contains(point);
    settled = inside ? { x, y, radius: toEdge, gap: 0 } : { x, y, radius: toEdge - limit, gap: Infinity };
    return inside ? 0 : toEdge;
  };
}

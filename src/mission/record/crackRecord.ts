import type { Point } from "../../geometry/point.js";
import { cloudPoint, cloudSize, filterCloud, type PointCloud } from "../../geometry/pointCloud.js";
import type { Polyline } from "../../geometry/polyline.js";
import { distanceToSegment } from "../../geometry/segment.js";
import type { Site } from "../../model/site.js";
import { gridOf, joinSurveys } from "./surveys.js";

/** A later survey's crack point this near an earlier one, in metres, is on the same crack. */
const SAME_CRACK = 0.05;
const OPEN = -Infinity;
/** In bead widths: a little less than half, and more than plans count on. */
const SURELY_SEALED = 0.48;

/**
 * A site, and which of its crack points are filled, and how surely. A point is filled once a bead covers it and a fill
 * leg has had it in reach. The second is what counts for a robot that heeds no strokes.
 */
export class CrackRecord {
  filledCount = 0;
  /** For each point, by how many metres its best pass had it within the nozzle's reach, and when that was. */
  private readonly depths: Float32Array;
  private readonly times: Float32Array;
  private readonly isSealed: Uint8Array;

  constructor(
    readonly site: Site,
    private readonly beadWidth: number,
  ) {
    this.isSealed = new Uint8Array(cloudSize(site.crackPoints));
    this.depths = new Float32Array(cloudSize(site.crackPoints)).fill(OPEN);
    this.times = new Float32Array(this.depths.length);
  }

  get size(): number {
    return this.depths.length;
  }

  get openCount(): number {
    return this.size - this.filledCount;
  }

  isFilled(index: number): boolean {
    return this.depths[index] !== OPEN && this.isSealed[index] === 1;
  }

  /** `doubt` is taken off the depth of each point. */
  markFilled(from: Point, to: Point & { readonly t: number }, reach: number, doubt: number): void {
    gridOf(this.site).someNear(from, to, reach, (index) => {
      this.mark(index, reach - doubt - distanceToSegment(cloudPoint(this.site.crackPoints, index), from, to), to.t);
      return false;
    });
  }

  markSealed(bead: Polyline): void {
    bead.forEach((to, at) =>
      gridOf(this.site).someNear(bead[Math.max(0, at - 1)], to, SURELY_SEALED * this.beadWidth, (index) => {
        if (this.depths[index] !== OPEN && !this.isSealed[index]) this.filledCount++;
        this.isSealed[index] = 1;
        return false;
      }),
    );
  }

  /** The points that a fill leg has had in reach. */
  reachedPoints(): PointCloud {
    return filterCloud(this.site.crackPoints, (_x, _y, index) => this.depths[index] !== OPEN);
  }

  /** Takes `metres` off the depth of each point that was filled since `time`. */
  doubtSince(time: number, metres: number): void {
    this.times.forEach((filledAt, index) => (this.depths[index] -= filledAt >= time ? metres : 0));
  }

  /** The site with only the crack points that are still open. */
  openSite(): Site {
    if (this.filledCount === 0) return this.site;
    const crackPoints = filterCloud(this.site.crackPoints, (_x, _y, index) => !this.isFilled(index));
    return { ...this.site, crackPoints };
  }

  /** The points that were only just within the nozzle's reach, by poses that may be a little off. */
  doubtfulPoints(): PointCloud {
    return filterCloud(this.site.crackPoints, (_x, _y, index) => this.isFilled(index) && this.depths[index] < 0);
  }

  /**
   * Adds a later survey's cracks and takes its ground. A new point counts as filled only where it lies on a filled
   * crack: that a nozzle once passed a crack unknown at the time does not fill it.
   */
  withSurvey(survey: Site, beads: readonly Polyline[]): CrackRecord {
    const joined = new CrackRecord(joinSurveys(this.site, survey), this.beadWidth);
    for (const bead of beads) joined.markSealed(bead);
    this.depths.forEach((depth, index) => joined.mark(index, depth, this.times[index]));
    for (let index = this.size; index < joined.size; index++) {
      const point = cloudPoint(joined.site.crackPoints, index);
      const isOnFilled = gridOf(this.site).someNear(point, point, SAME_CRACK, (near) => this.isFilled(near));
      if (isOnFilled) joined.mark(index, Infinity, 0);
    }
    return joined;
  }

  private mark(index: number, depth: number, time: number): void {
    if (depth <= this.depths[index]) return;
    if (this.depths[index] === OPEN && this.isSealed[index]) this.filledCount++;
    this.depths[index] = depth;
    this.times[index] = time;
  }
}

import { coverOf } from "../../geometry/beadLines.js";
import type { Point } from "../../geometry/point.js";
import { cloudPoint, cloudSize, filterCloud, type PointCloud } from "../../geometry/pointCloud.js";
import type { Polyline } from "../../geometry/polyline.js";
import { moved, movedBack, STILL } from "../../geometry/rigidMotion.js";
import { distanceToSegment } from "../../geometry/segment.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import { gridOf, type JoinedSurveys } from "./surveys.js";

const OPEN = -Infinity;

/**
 * A site, and which of its crack points are filled, and how surely. A point is filled once a bead covers it. It is in
 * doubt until a fill leg has had it well in reach, which is what counts for a robot that heeds no strokes.
 */
export class CrackRecord {
  filledCount = 0;
  /** From where the site has its cracks to where they are measured to lie. Work is marked as if they had been moved. */
  placement = STILL;
  /** For each point, by how many metres its best pass had it within the nozzle's reach, and when that was. */
  private readonly depths: Float32Array;
  private readonly times: Float32Array;
  /** 1 for each point that a bead covers. */
  readonly isSealed: Uint8Array;

  constructor(
    readonly site: Site,
    private readonly settings: Settings,
  ) {
    this.isSealed = new Uint8Array(cloudSize(site.crackPoints));
    this.depths = new Float32Array(cloudSize(site.crackPoints)).fill(OPEN);
    this.times = new Float32Array(this.depths.length);
  }

  get size(): number {
    return this.depths.length;
  }

  isFilled(index: number): boolean {
    return this.isSealed[index] === 1;
  }

  /** `doubt` is taken off the depth of each point. */
  markFilled(start: Point, end: Point & { readonly t: number }, reach: number, doubt: number): void {
    const [from, to] = [movedBack(start, this.placement), movedBack(end, this.placement)];
    gridOf(this.site).someNear(from, to, reach, (index) => {
      this.mark(index, reach - doubt - distanceToSegment(cloudPoint(this.site.crackPoints, index), from, to), end.t);
      return false;
    });
  }

  markSealed(laid: Polyline): void {
    const bead = laid.map((point) => movedBack(point, this.placement));
    const reach = coverOf(this.settings.beadWidth).laid;
    bead.forEach((to, at) => gridOf(this.site).someNear(bead[Math.max(0, at - 1)], to, reach, this.seal));
  }

  /** For a piece of bead that turns out not to have been laid. */
  markUnsealed(start: Point, end: Point): void {
    const [from, to] = [movedBack(start, this.placement), movedBack(end, this.placement)];
    gridOf(this.site).someNear(from, to, coverOf(this.settings.beadWidth).laid, (index) => {
      if (this.isFilled(index)) this.filledCount--;
      this.isSealed[index] = 0;
      return false;
    });
  }

  /** Marks as filled the points that a sealed piece of a seen crack `standsFor`. */
  markSuperseded(place: Point, standsFor: (point: Point) => boolean): void {
    const about = movedBack(place, this.placement);
    gridOf(this.site).someNear(about, about, this.settings.matchDistance, (index) => {
      if (this.isFilled(index) || !standsFor(moved(cloudPoint(this.site.crackPoints, index), this.placement)))
        return false;
      this.mark(index, Infinity, 0);
      return this.seal(index);
    });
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
   * Adds a later survey's cracks and takes its ground. A new point counts as filled only where a bead covers it: that a
   * nozzle once passed a crack unknown at the time does not fill it.
   */
  withSurvey({ site, kept }: JoinedSurveys, beads: readonly Polyline[]): CrackRecord {
    const joined = new CrackRecord(site, this.settings);
    joined.placement = this.placement;
    for (const bead of beads) joined.markSealed(bead);
    for (let index = kept.length; index < joined.size; index++)
      if (joined.isSealed[index]) joined.mark(index, Infinity, 0);
    kept.forEach((before, index) => {
      if (this.isSealed[before]) joined.seal(index);
      joined.mark(index, this.depths[before], this.times[before]);
    });
    return joined;
  }

  private readonly seal = (index: number): false => {
    if (!this.isSealed[index]) this.filledCount++;
    this.isSealed[index] = 1;
    return false;
  };

  private mark(index: number, depth: number, time: number): void {
    if (depth <= this.depths[index]) return;
    this.depths[index] = depth;
    this.times[index] = time;
  }
}

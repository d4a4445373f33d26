import { CloudGrid } from "../geometry/cloudGrid.js";
import { joinClouds } from "../geometry/joinClouds.js";
import type { Point } from "../geometry/point.js";
import { cloudPoint, cloudSize, filterCloud, type PointCloud } from "../geometry/pointCloud.js";
import { distanceToSegment } from "../geometry/segment.js";
import type { Site } from "../model/site.js";

/** Two surveys' crack points this near, in metres, are one point; and this near, on one crack. */
const SAME_POINT = 0.001;
const SAME_CRACK = 0.05;
const SAMPLE_SIZE = 200;

/** A crack point is doubtful when it was only just within the nozzle's reach, by poses that may be a little off. */
const [OPEN, DOUBTFUL, SURE] = [0, 1, 2];

/** A site, and which of its crack points are filled. */
export class CrackRecord {
  filledCount: number;
  private readonly grid: CloudGrid;

  constructor(
    readonly site: Site,
    private readonly filled: Uint8Array = new Uint8Array(cloudSize(site.crackPoints)),
  ) {
    this.grid = new CloudGrid(site.crackPoints);
    this.filledCount = filled.reduce((count, flag) => count + Number(flag !== OPEN), 0);
  }

  get size(): number {
    return this.filled.length;
  }

  get openCount(): number {
    return this.size - this.filledCount;
  }

  isFilled(index: number): boolean {
    return this.filled[index] !== OPEN;
  }

  markFilled(from: Point, to: Point, reach: number, sureReach: number): void {
    this.grid.someNear(from, to, reach, (index) => {
      if (this.filled[index] === SURE) return false;
      if (this.filled[index] === OPEN) this.filledCount++;
      const isSure = distanceToSegment(cloudPoint(this.site.crackPoints, index), from, to) <= sureReach;
      this.filled[index] = isSure ? SURE : DOUBTFUL;
      return false;
    });
  }

  /** The site with only the crack points that are still open. */
  openSite(): Site {
    if (this.filledCount === 0) return this.site;
    const crackPoints = filterCloud(this.site.crackPoints, (_x, _y, index) => this.filled[index] === OPEN);
    return { ...this.site, crackPoints, crackLines: undefined };
  }

  doubtfulPoints(): PointCloud {
    return filterCloud(this.site.crackPoints, (_x, _y, index) => this.filled[index] === DOUBTFUL);
  }

  /**
   * Adds a later survey's cracks and takes its ground. A new point counts as filled only where it lies on a filled
   * crack: that a nozzle once passed a crack unknown at the time does not fill it.
   */
  withSurvey(survey: Site): CrackRecord {
    const added = filterCloud(survey.crackPoints, (x, y) => !this.knows({ x, y }));
    const filled = new Uint8Array(this.size + cloudSize(added));
    filled.set(this.filled);
    const isFilled = (index: number) => this.isFilled(index);
    for (let index = 0; index < cloudSize(added); index++) {
      const point = cloudPoint(added, index);
      filled[this.size + index] = this.grid.someNear(point, point, SAME_CRACK, isFilled) ? SURE : OPEN;
    }
    const newLines = survey.crackLines?.filter((line) => !line.every((point) => this.knows(point)));
    const crackLines = newLines && this.site.crackLines?.concat(newLines);
    return new CrackRecord({ ...survey, crackPoints: joinClouds(this.site.crackPoints, added), crackLines }, filled);
  }

  /** Whether most of a survey's crack points, by a sample, are known. */
  recognises({ crackPoints }: Site): boolean {
    const stride = Math.ceil(cloudSize(crackPoints) / SAMPLE_SIZE);
    let balance = 0;
    for (let index = 0; index < cloudSize(crackPoints); index += stride) {
      balance += this.knows(cloudPoint(crackPoints, index)) ? 1 : -1;
    }
    return balance > 0;
  }

  private knows(point: Point): boolean {
    return this.grid.someNear(point, point, SAME_POINT, () => true);
  }
}

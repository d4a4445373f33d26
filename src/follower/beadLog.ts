import { distance } from "../geometry/point.js";
import { distanceToSegment } from "../geometry/segment.js";
import type { BeadPoint } from "../model/strokeOrders.js";

/** In metres. A report that cut corners by more would leave points open that the nozzle has sealed. */
const [CORNER_TOLERANCE, LONGEST_PIECE] = [0.002, 0.06];
/** Unheard points are dropped beyond this many. The mission will have their piece of crack sealed again. */
const LONGEST_BEAD = 1000;

/** The corners of the bead that the mission has yet to hear of. */
export class BeadLog {
  points: BeadPoint[] = [];
  private latest: BeadPoint | undefined;

  get isLaying(): boolean {
    return this.latest !== undefined;
  }

  /** Takes the next place of the open nozzle. One that `isCorner` is surely kept. */
  extend({ x, y, stamp }: Omit<BeadPoint, "begins">, isCorner = false): void {
    const [noted, last] = [this.points.at(-1), this.latest];
    const next = (this.latest = { x, y, stamp, begins: last === undefined });
    if (noted && last && last !== noted) {
      const isCut = distanceToSegment(last, noted, next) > CORNER_TOLERANCE || distance(noted, next) > LONGEST_PIECE;
      if (isCut) this.note(last);
    }
    if (isCorner || next.begins) this.note(next);
  }

  end(): void {
    if (this.latest && this.latest !== this.points.at(-1)) this.note(this.latest);
    this.latest = undefined;
  }

  /** Drops the bead before the point of this stamp. That point stays, to show that none was lost after it. */
  acknowledge(stamp: number): void {
    const heard = this.points.findLastIndex((point) => point.stamp === stamp);
    this.points = this.points.slice(Math.max(0, heard));
  }

  private note(point: BeadPoint): void {
    this.points = [...this.points.slice(1 - LONGEST_BEAD), point];
  }
}

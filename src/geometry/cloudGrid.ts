import type { Point } from "./point.js";
import { cloudSize, type PointCloud } from "./pointCloud.js";
import { squaredDistanceToSegment } from "./segment.js";

const LEAST_CELL = 0.1;
const MOST_CELLS = 1e6;

/** Finds the points of a cloud near a segment. It is built by a counting sort, in time linear in the points. */
export class CloudGrid {
  private readonly minX: number;
  private readonly minY: number;
  private readonly cell: number;
  private readonly columns: number;
  private readonly rows: number;
  /** Cell c, counted row by row, holds `members` from `starts[c]` up to `starts[c + 1]`. */
  private readonly starts: Uint32Array;
  private readonly members: Uint32Array;

  constructor(private readonly cloud: PointCloud) {
    const size = cloudSize(cloud);
    let [minX, minY] = size === 0 ? [0, 0] : cloud;
    let [maxX, maxY] = [minX, minY];
    for (let at = 0; at < cloud.length; at += 2) {
      minX = Math.min(minX, cloud[at]);
      maxX = Math.max(maxX, cloud[at]);
      minY = Math.min(minY, cloud[at + 1]);
      maxY = Math.max(maxY, cloud[at + 1]);
    }
    const [width, height] = [maxX - minX, maxY - minY];
    [this.minX, this.minY] = [minX, minY];
    this.cell = Math.max(LEAST_CELL, Math.sqrt((width * height) / MOST_CELLS), (width + height) / MOST_CELLS);
    this.columns = this.columnOf(maxX) + 1;
    this.rows = this.rowOf(maxY) + 1;

    const cellOf = (index: number) => this.rowOf(cloud[2 * index + 1]) * this.columns + this.columnOf(cloud[2 * index]);
    this.starts = new Uint32Array(this.columns * this.rows + 1);
    for (let index = 0; index < size; index++) this.starts[cellOf(index)]++;
    for (let cell = 1; cell < this.starts.length; cell++) this.starts[cell] += this.starts[cell - 1];
    this.members = new Uint32Array(size);
    for (let index = 0; index < size; index++) this.members[--this.starts[cellOf(index)]] = index;
  }

  /** Whether `test` holds for some point within `reach` of the segment. It is given the point's index in the cloud. */
  someNear(from: Point, to: Point, reach: number, test: (index: number) => boolean): boolean {
    const { cloud, starts, members, columns } = this;
    const firstColumn = Math.max(0, this.columnOf(Math.min(from.x, to.x) - reach));
    const lastColumn = Math.min(columns - 1, this.columnOf(Math.max(from.x, to.x) + reach));
    const lastRow = Math.min(this.rows - 1, this.rowOf(Math.max(from.y, to.y) + reach));
    if (firstColumn > lastColumn) return false;
    for (let row = Math.max(0, this.rowOf(Math.min(from.y, to.y) - reach)); row <= lastRow; row++) {
      for (let at = starts[row * columns + firstColumn]; at < starts[row * columns + lastColumn + 1]; at++) {
        const index = members[at];
        const squared = squaredDistanceToSegment(cloud[2 * index], cloud[2 * index + 1], from.x, from.y, to.x, to.y);
        if (squared <= reach * reach && test(index)) return true;
      }
    }
    return false;
  }

  private columnOf(x: number): number {
    return Math.floor((x - this.minX) / this.cell);
  }

  private rowOf(y: number): number {
    return Math.floor((y - this.minY) / this.cell);
  }
}

import { CellGrid } from "./cellGrid.js";
import type { Point } from "./point.js";
import { cloudBounds, cloudSize, type PointCloud } from "./pointCloud.js";
import { squaredDistanceToSegment } from "./segment.js";

const LEAST_CELL = 0.1;
const LEAST_CELLS = 10_000;

/** Finds the points of a cloud near a segment. It is built in time linear in the points. */
export class CloudGrid {
  private readonly grid: CellGrid;
  private readonly starts: Int32Array;
  private readonly order: Int32Array;

  constructor(readonly cloud: PointCloud) {
    const bounds = cloudBounds(cloud);
    const [width, height] = [Math.max(0, bounds.maxX - bounds.minX), Math.max(0, bounds.maxY - bounds.minY)];
    const cells = LEAST_CELLS + cloudSize(cloud);
    const cellSize = Math.max(LEAST_CELL, Math.sqrt((width * height) / cells), (width + height) / cells);
    const grid = (this.grid = new CellGrid(bounds, cellSize));
    const sorted = grid.sort(cloudSize(cloud), (index) => grid.cellAt(cloud[2 * index], cloud[2 * index + 1]));
    [this.starts, this.order] = [sorted.starts, sorted.order];
  }

  /** Whether `test` holds for some point within `reach` of the segment. It is given the point's index in the cloud. */
  someNear(from: Point, to: Point, reach: number, test: (index: number) => boolean): boolean {
    const { cloud, starts, order, grid } = this;
    const firstColumn = grid.columnAt(Math.min(from.x, to.x) - reach);
    const lastColumn = grid.columnAt(Math.max(from.x, to.x) + reach);
    const lastRow = grid.rowAt(Math.max(from.y, to.y) + reach);
    for (let row = grid.rowAt(Math.min(from.y, to.y) - reach); row <= lastRow; row++) {
      const end = starts[row * grid.columns + lastColumn + 1];
      for (let at = starts[row * grid.columns + firstColumn]; at < end; at++) {
        const index = order[at];
        const squared = squaredDistanceToSegment(cloud[2 * index], cloud[2 * index + 1], from.x, from.y, to.x, to.y);
        if (squared <= reach * reach && test(index)) return true;
      }
    }
    return false;
  }

  /** Sets the mark of each point within `reach` of the segment to 1. */
  mark(from: Point, to: Point, reach: number, marks: Uint8Array): void {
    this.someNear(from, to, reach, (index) => (marks[index] = 1) < 0);
  }
}

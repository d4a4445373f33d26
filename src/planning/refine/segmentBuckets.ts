import { CellGrid } from "../../geometry/cellGrid.js";
import { cloudBounds } from "../../geometry/pointCloud.js";
import { edgesOf, type Region } from "../../geometry/region.js";
import { squaredDistanceToSegment } from "../../geometry/segment.js";

/** Segments as ax, ay, bx, by each. */
export type FlatSegments = Float64Array;

export const flatEdgesOf = (region: Region): FlatSegments =>
  Float64Array.from(edgesOf(region).flatMap(([from, to]) => [from.x, from.y, to.x, to.y]));

/**
 * Lists, for each cell of a grid, the segments that come within `reach` of it. A look-up is one range of `items` and
 * allocates nothing, which a tree cannot offer.
 */
export class SegmentBuckets {
  /** Bucket `b` holds `items[starts[b]]` up to `items[starts[b + 1]]`. */
  readonly starts: Int32Array;
  readonly items: Int32Array;
  private readonly grid: CellGrid;

  constructor(
    readonly segments: FlatSegments,
    reach: number,
    cellSize: number,
  ) {
    const { minX, minY, maxX, maxY } = cloudBounds(segments);
    const bounds = { minX: minX - reach, minY: minY - reach, maxX: maxX + reach, maxY: maxY + reach };
    this.grid = new CellGrid(bounds, cellSize);
    const entries = this.entries(reach);
    const { starts, order } = this.grid.sort(entries.length / 2, (entry) => entries[2 * entry]);
    this.starts = starts;
    this.items = order.map((entry) => entries[2 * entry + 1]);
  }

  bucketAt(x: number, y: number): number {
    return this.grid.cellAt(x, y);
  }

  /** Pairs of bucket and segment. */
  private entries(reach: number): number[] {
    const { segments, grid } = this;
    const { cellSize } = grid;
    const squaredLimit = (reach + cellSize * Math.SQRT1_2) ** 2;
    const entries: number[] = [];
    for (let at = 0; at < segments.length; at += 4) {
      const ax = segments[at];
      const ay = segments[at + 1];
      const bx = segments[at + 2];
      const by = segments[at + 3];
      const lastRow = grid.rowAt(Math.max(ay, by) + reach);
      const lastColumn = grid.columnAt(Math.max(ax, bx) + reach);
      for (let row = grid.rowAt(Math.min(ay, by) - reach); row <= lastRow; row++) {
        const y = grid.minY + (row + 0.5) * cellSize;
        for (let column = grid.columnAt(Math.min(ax, bx) - reach); column <= lastColumn; column++) {
          const x = grid.minX + (column + 0.5) * cellSize;
          if (squaredDistanceToSegment(x, y, ax, ay, bx, by) <= squaredLimit) {
            entries.push(row * grid.columns + column, at / 4);
          }
        }
      }
    }
    return entries;
  }
}

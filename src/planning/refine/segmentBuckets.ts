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
  private readonly minX: number;
  private readonly minY: number;
  private readonly columns: number;
  private readonly rows: number;

  constructor(
    readonly segments: FlatSegments,
    reach: number,
    private readonly cellSize: number,
  ) {
    let [minX, minY, maxX, maxY] = segments.length > 0 ? [Infinity, Infinity, -Infinity, -Infinity] : [0, 0, 0, 0];
    for (let at = 0; at < segments.length; at += 2) {
      minX = Math.min(minX, segments[at]);
      maxX = Math.max(maxX, segments[at]);
      minY = Math.min(minY, segments[at + 1]);
      maxY = Math.max(maxY, segments[at + 1]);
    }
    this.minX = minX - reach;
    this.minY = minY - reach;
    this.columns = this.columnAt(maxX + reach) + 2;
    this.rows = this.rowAt(maxY + reach) + 2;

    const entries = this.entries(reach);
    // One bucket more than the grid has, left empty, answers for all that lies outside.
    this.starts = new Int32Array(this.columns * this.rows + 2);
    for (let at = 0; at < entries.length; at += 2) this.starts[entries[at]]++;
    for (let bucket = 1; bucket < this.starts.length; bucket++) this.starts[bucket] += this.starts[bucket - 1];
    this.items = new Int32Array(entries.length / 2);
    for (let at = entries.length - 2; at >= 0; at -= 2) this.items[--this.starts[entries[at]]] = entries[at + 1];
  }

  bucketAt(x: number, y: number): number {
    const column = this.columnAt(x);
    const row = this.rowAt(y);
    const inside = column >= 0 && row >= 0 && column < this.columns && row < this.rows;
    return inside ? row * this.columns + column : this.rows * this.columns;
  }

  private columnAt(x: number): number {
    return Math.floor((x - this.minX) / this.cellSize);
  }

  private rowAt(y: number): number {
    return Math.floor((y - this.minY) / this.cellSize);
  }

  /** Pairs of bucket and segment. */
  private entries(reach: number): number[] {
    const { segments, cellSize } = this;
    const squaredLimit = (reach + cellSize * Math.SQRT1_2) ** 2;
    const entries: number[] = [];
    for (let at = 0; at < segments.length; at += 4) {
      const ax = segments[at];
      const ay = segments[at + 1];
      const bx = segments[at + 2];
      const by = segments[at + 3];
      const lastRow = this.rowAt(Math.max(ay, by) + reach);
      const lastColumn = this.columnAt(Math.max(ax, bx) + reach);
      for (let row = this.rowAt(Math.min(ay, by) - reach); row <= lastRow; row++) {
        const y = this.minY + (row + 0.5) * cellSize;
        for (let column = this.columnAt(Math.min(ax, bx) - reach); column <= lastColumn; column++) {
          const x = this.minX + (column + 0.5) * cellSize;
          if (squaredDistanceToSegment(x, y, ax, ay, bx, by) <= squaredLimit) {
            entries.push(row * this.columns + column, at / 4);
          }
        }
      }
    }
    return entries;
  }
}

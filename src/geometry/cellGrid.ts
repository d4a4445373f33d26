import type { Bounds } from "./point.js";

/** Square cells over some bounds, numbered row by row. A place outside belongs to the nearest cell. */
export class CellGrid {
  readonly columns: number;
  readonly rows: number;
  readonly minX: number;
  readonly minY: number;

  /** Bounds of nothing, which are inverted, get one cell. */
  constructor(
    { minX, minY, maxX, maxY }: Bounds,
    readonly cellSize: number,
  ) {
    const isEmpty = minX > maxX;
    [this.minX, this.minY] = isEmpty ? [0, 0] : [minX, minY];
    this.columns = isEmpty ? 1 : Math.floor((maxX - minX) / cellSize) + 1;
    this.rows = isEmpty ? 1 : Math.floor((maxY - minY) / cellSize) + 1;
  }

  get size(): number {
    return this.columns * this.rows;
  }

  columnAt(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, (x - this.minX) / this.cellSize)) | 0;
  }

  rowAt(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, (y - this.minY) / this.cellSize)) | 0;
  }

  cellAt(x: number, y: number): number {
    return this.rowAt(y) * this.columns + this.columnAt(x);
  }

  /** A counting sort of items 0 to `count` − 1: cell c holds `order[starts[c]]` up to `order[starts[c + 1]]`. */
  sort(count: number, cellOf: (item: number) => number): { starts: Int32Array; order: Int32Array } {
    const [starts, order] = [new Int32Array(this.size + 1), new Int32Array(count)];
    for (let item = 0; item < count; item++) starts[cellOf(item)]++;
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    for (let item = count - 1; item >= 0; item--) order[--starts[cellOf(item)]] = item;
    return { starts, order };
  }
}

import type { Point } from "./point.js";
import { squaredDistanceToSegment } from "./segment.js";

/** Finds things by place while they come and go. An item must be taken out before it is moved. */
export class Buckets<Item extends Point> {
  private readonly cells = new Map<number, Item[]>();

  constructor(private readonly cellSize: number) {}

  add(item: Item): void {
    const key = this.keyOf(item);
    const cell = this.cells.get(key);
    if (cell) cell.push(item);
    else this.cells.set(key, [item]);
  }

  remove(item: Item): void {
    const key = this.keyOf(item);
    const rest = this.cells.get(key)?.filter((other) => other !== item) ?? [];
    if (rest.length > 0) this.cells.set(key, rest);
    else this.cells.delete(key);
  }

  /** The items within `reach` of a segment. */
  near(from: Point, to: Point, reach: number): Item[] {
    const { cellSize } = this;
    const found: Item[] = [];
    const minX = Math.min(from.x, to.x) - reach;
    const maxX = Math.max(from.x, to.x) + reach;
    const minY = Math.min(from.y, to.y) - reach;
    const maxY = Math.max(from.y, to.y) + reach;
    for (let column = Math.floor(minX / cellSize); column <= maxX / cellSize; column++) {
      for (let row = Math.floor(minY / cellSize); row <= maxY / cellSize; row++) {
        const cell = this.cells.get(cellKey(column, row));
        if (!cell) continue;
        for (const item of cell) {
          const { x, y } = item;
          if (x < minX || x > maxX || y < minY || y > maxY) continue;
          if (squaredDistanceToSegment(x, y, from.x, from.y, to.x, to.y) <= reach * reach) found.push(item);
        }
      }
    }
    return found;
  }

  private keyOf({ x, y }: Point): number {
    return cellKey(Math.floor(x / this.cellSize), Math.floor(y / this.cellSize));
  }
}

/** Wraps round, to stay a small integer. Far items that share a cell are told apart by their distance. */
export const cellKey = (column: number, row: number): number => ((column & 0x7fff) << 15) | (row & 0x7fff);

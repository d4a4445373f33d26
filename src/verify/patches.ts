import type { Point } from "../geometry/point.js";

/** So much of something, at a place. */
export interface Spot extends Point {
  readonly amount: number;
}

const CELL_SIZE = 0.5;
/** Keys stay whole numbers for any coordinate on Earth. */
const ROW_STRIDE = 2 ** 27;
const NEIGHBOURS = [-ROW_STRIDE, 0, ROW_STRIDE].flatMap((row) => [row - 1, row, row + 1]);

export const totalAmount = (spots: readonly Spot[]): number => spots.reduce((sum, { amount }) => sum + amount, 0);

/** Gathers any number of spots into patches of neighbours, in memory that grows only with the area they cover. */
export class Patches {
  private readonly cells = new Map<number, { x: number; y: number; amount: number }>();

  static of(spots: readonly Spot[]): Spot[] {
    const patches = new Patches();
    for (const { x, y, amount } of spots) patches.add(x, y, amount);
    return patches.list();
  }

  add(x: number, y: number, amount: number): void {
    const key = Math.floor(y / CELL_SIZE) * ROW_STRIDE + Math.floor(x / CELL_SIZE);
    const cell = this.cells.get(key);
    if (cell) cell.amount += amount;
    else this.cells.set(key, { x, y, amount });
  }

  /** Largest first. A patch's place is that of one of its spots, where they lie thickest. */
  list(): Spot[] {
    const left = new Map(this.cells);
    const patches: Spot[] = [];
    for (const [seed, { x, y }] of [...this.cells].sort(([, a], [, b]) => b.amount - a.amount)) {
      let amount = 0;
      const open = [seed];
      for (let key = open.pop(); key !== undefined; key = open.pop()) {
        const cell = left.get(key);
        if (!cell) continue;
        left.delete(key);
        amount += cell.amount;
        for (const step of NEIGHBOURS) open.push(key + step);
      }
      if (amount > 0) patches.push({ x, y, amount });
    }
    return patches.sort((a, b) => b.amount - a.amount);
  }
}

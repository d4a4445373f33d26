import { edgesOf, type Region } from "./region.js";

/** For each of some evenly spaced rows, the x at which it enters and leaves the region, in order. */
export function rowCrossings(region: Region, firstRowY: number, rowSpacing: number): number[][] {
  const rows: number[][] = [];
  const rowAbove = (y: number) => Math.max(0, Math.ceil((y - firstRowY) / rowSpacing));
  for (const [from, to] of edgesOf(region)) {
    for (let row = rowAbove(Math.min(from.y, to.y)); row < rowAbove(Math.max(from.y, to.y)); row++) {
      const share = (firstRowY + row * rowSpacing - from.y) / (to.y - from.y);
      (rows[row] ??= []).push(from.x + (to.x - from.x) * share);
    }
  }
  return Array.from(rows, (xs: number[] | undefined) => xs?.sort((a, b) => a - b) ?? []);
}

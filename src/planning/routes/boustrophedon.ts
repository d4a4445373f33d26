import { clamp, distance, type Point } from "../../geometry/point.js";
import type { Segment } from "../../geometry/polyline.js";
import type { Ring } from "../../geometry/region.js";

/** Lanes in the order and the direction driven. */
export type Sweep = readonly Segment[];

/**
 * How the strips are laid: as few as can be, of even width; the same with one more, which ends the sweep on the other
 * side; or at full width from the first or the last edge, which leaves one narrow strip.
 */
export type Spacing = "even" | "one more" | "from first" | "from last";

/**
 * Lanes across the sweep direction, as short as will bring every point of the outlines within
 * `radius`. Each lane answers for all that lies in its strip, so the outlines need not be monotone or even joined.
 * All lanes point the same way.
 */
export function lanesOver(outlines: readonly Ring[], sweepAngle: number, radius: number, layout: Spacing): Segment[] {
  const [cos, sin] = [Math.cos(sweepAngle), Math.sin(sweepAngle)];
  let [first, last] = [Infinity, -Infinity];
  for (const outline of outlines) {
    for (const { x, y } of outline) {
      first = Math.min(first, x * cos + y * sin);
      last = Math.max(last, x * cos + y * sin);
    }
  }
  const count = Math.max(1, Math.ceil((last - first) / (2 * radius))) + Number(layout === "one more");
  const packed = layout === "from first" || layout === "from last";
  const spacing = packed ? 2 * radius : Math.max(1e-9, (last - first) / count);
  const origin = layout === "from last" ? last - count * spacing : first;
  const middles = Array.from({ length: count }, (_, strip) => {
    const from = origin + strip * spacing;
    return (Math.max(first, from) + Math.min(last, from + spacing)) / 2;
  });
  const starts = new Array<number>(count).fill(Infinity);
  const ends = new Array<number>(count).fill(-Infinity);
  const stripOf = (across: number): number => clamp(Math.floor((across - origin) / spacing), 0, count - 1);
  const demand = (strip: number, across: number, along: number): void => {
    const aside = across - middles[strip];
    const reach = Math.sqrt(Math.max(0, radius * radius - aside * aside));
    starts[strip] = Math.min(starts[strip], along + reach);
    ends[strip] = Math.max(ends[strip], along - reach);
  };

  // What a lane covers is convex, so it is enough to cover the vertices and the points where edges leave its strip.
  for (const outline of outlines) {
    let from = outline[outline.length - 1];
    for (const to of outline) {
      const fromAcross = from.x * cos + from.y * sin;
      const fromAlong = from.y * cos - from.x * sin;
      const toAcross = to.x * cos + to.y * sin;
      const toAlong = to.y * cos - to.x * sin;
      demand(stripOf(toAcross), toAcross, toAlong);
      const lastStrip = stripOf(Math.max(fromAcross, toAcross));
      for (let strip = stripOf(Math.min(fromAcross, toAcross)); strip < lastStrip; strip++) {
        const border = origin + (strip + 1) * spacing;
        const along = fromAlong + ((toAlong - fromAlong) * (border - fromAcross)) / (toAcross - fromAcross);
        demand(strip, border, along);
        demand(strip + 1, border, along);
      }
      from = to;
    }
  }

  return starts.flatMap((start, strip): Segment[] => {
    if (start === Infinity) return [];
    const across = middles[strip];
    const at = (along: number): Point => ({ x: across * cos - along * sin, y: across * sin + along * cos });
    const middle = (start + ends[strip]) / 2;
    return [[at(Math.min(start, middle)), at(Math.max(ends[strip], middle))]];
  });
}

/** The four ways to drive lanes back and forth: one from each corner. */
export function boustrophedons(lanes: readonly Segment[]): Sweep[] {
  const flip = ([from, to]: Segment): Segment => [to, from];
  const forwards = [0, 1].map((parity) => lanes.map((lane, index) => (index % 2 === parity ? lane : flip(lane))));
  return lanes.length === 1 ? forwards : [...forwards, ...forwards.map((sweep) => sweep.map(flip).reverse())];
}

/** The lanes and the straight turns between them. */
export const sweepLength = (sweep: Sweep): number =>
  sweep.reduce(
    (sum, [from, to], index) => sum + distance(from, to) + (index && distance(sweep[index - 1][1], from)),
    0,
  );

import { clamp, distance, type Point } from "../../geometry/point.js";
import type { Segment } from "../../geometry/polyline.js";
import type { Ring } from "../../geometry/region.js";

/** Lanes in the order and the direction driven. */
export interface Sweep {
  readonly legs: readonly Segment[];
  readonly length: number;
}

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
  const cos = Math.cos(sweepAngle);
  const sin = Math.sin(sweepAngle);
  let first = Infinity;
  let last = -Infinity;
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
  const strips: { middle: number; start: number; end: number }[] = [];
  for (let strip = 0; strip < count; strip++) {
    const from = origin + strip * spacing;
    strips.push({
      middle: (Math.max(first, from) + Math.min(last, from + spacing)) / 2,
      start: Infinity,
      end: -Infinity,
    });
  }
  const stripOf = (across: number): number => clamp(Math.floor((across - origin) / spacing), 0, count - 1);
  const demand = (index: number, across: number, along: number): void => {
    const strip = strips[index];
    const reach = Math.sqrt(Math.max(0, radius * radius - (across - strip.middle) ** 2));
    strip.start = Math.min(strip.start, along + reach);
    strip.end = Math.max(strip.end, along - reach);
  };

  // What a lane covers is convex, so it is enough to cover the vertices and the points where edges leave its strip.
  for (const outline of outlines) {
    const closing = outline[outline.length - 1];
    let fromAcross = closing.x * cos + closing.y * sin;
    let fromAlong = closing.y * cos - closing.x * sin;
    let fromStrip = stripOf(fromAcross);
    for (const { x, y } of outline) {
      const across = x * cos + y * sin;
      const along = y * cos - x * sin;
      const toStrip = stripOf(across);
      demand(toStrip, across, along);
      for (let strip = Math.min(fromStrip, toStrip); strip < Math.max(fromStrip, toStrip); strip++) {
        const border = origin + (strip + 1) * spacing;
        const crossing = fromAlong + ((along - fromAlong) * (border - fromAcross)) / (across - fromAcross);
        demand(strip, border, crossing);
        demand(strip + 1, border, crossing);
      }
      fromAcross = across;
      fromAlong = along;
      fromStrip = toStrip;
    }
  }

  return strips
    .filter(({ start }) => start < Infinity)
    .map(({ middle, start, end }) => {
      const at = (along: number): Point => ({ x: middle * cos - along * sin, y: middle * sin + along * cos });
      return start < end ? [at(start), at(end)] : [at((start + end) / 2), at((start + end) / 2)];
    });
}

const flipped = (lane: Segment): Segment => [lane[1], lane[0]];

/** The four ways to drive lanes back and forth: one from each corner. */
export function boustrophedons(lanes: readonly Segment[]): Sweep[] {
  return [0, 1].flatMap((parity) => {
    const legs = lanes.map((lane, index) => (index % 2 === parity ? lane : flipped(lane)));
    const length = sweepLength(lanes, parity);
    return lanes.length === 1
      ? [{ legs, length }]
      : [legs, legs.map(flipped).reverse()].map((way) => ({ legs: way, length }));
  });
}

/** The lanes and the straight turns between them, when those whose index has this parity are driven forwards. */
export function sweepLength(lanes: readonly Segment[], parity: number): number {
  let length = 0;
  for (let index = 0; index < lanes.length; index++) {
    const entry = index % 2 === parity ? 0 : 1;
    length += distance(lanes[index][0], lanes[index][1]);
    if (index > 0) length += distance(lanes[index - 1][entry], lanes[index][entry]);
  }
  return length;
}

import { lerp, norm, type Point } from "./point.js";
import type { Segment } from "./polyline.js";

/** A part of a segment, as shares of its length. Empty when `low` is not below `high`. */
interface Span {
  low: number;
  high: number;
}

const NO_SPAN: Readonly<Span> = { low: Infinity, high: -Infinity };

/** The part of `segment` within `radius` of `leg`. The band is convex, so it is one span. */
function spanInBand(segment: Segment, leg: Segment, radius: number): Readonly<Span> {
  // Indexing, as taking an array apart runs its iterator, which doubles the cost here.
  const p = segment[0];
  const q = segment[1];
  const a = leg[0];
  const b = leg[1];
  if (isApart(p.x, q.x, a.x, b.x, radius) || isApart(p.y, q.y, a.y, b.y, radius)) return NO_SPAN;
  const span = { low: Infinity, high: -Infinity };
  const dx = q.x - p.x;
  const dy = q.y - p.y;
  const squared = dx * dx + dy * dy;
  for (let end = 0; end < 2; end++) {
    const x = p.x - (end ? b.x : a.x);
    const y = p.y - (end ? b.y : a.y);
    const half = x * dx + y * dy;
    const discriminant = half * half - squared * (x * x + y * y - radius * radius);
    if (discriminant <= 0) continue;
    span.low = Math.min(span.low, (-half - Math.sqrt(discriminant)) / squared);
    span.high = Math.max(span.high, (-half + Math.sqrt(discriminant)) / squared);
  }
  const length = norm(b.x - a.x, b.y - a.y);
  if (length > 0) {
    const ux = (b.x - a.x) / length;
    const uy = (b.y - a.y) / length;
    const box = { low: -Infinity, high: Infinity };
    narrow(box, (p.x - a.x) * ux + (p.y - a.y) * uy - length / 2, dx * ux + dy * uy, length / 2);
    narrow(box, (p.y - a.y) * ux - (p.x - a.x) * uy, dy * ux - dx * uy, radius);
    if (box.low < box.high) {
      span.low = Math.min(span.low, box.low);
      span.high = Math.max(span.high, box.high);
    }
  }
  span.low = Math.max(0, span.low);
  span.high = Math.min(1, span.high);
  return span;
}

const isApart = (p: number, q: number, a: number, b: number, gap: number): boolean =>
  Math.min(p, q) > Math.max(a, b) + gap || Math.max(p, q) < Math.min(a, b) - gap;

/** Keeps the shares at which |offset + share × rate| is at most `limit`. */
function narrow(span: Span, offset: number, rate: number, limit: number): void {
  if (rate === 0) {
    if (Math.abs(offset) > limit) span.low = Infinity;
    return;
  }
  span.low = Math.max(span.low, -offset / rate - limit / Math.abs(rate));
  span.high = Math.min(span.high, -offset / rate + limit / Math.abs(rate));
}

/** Spans shorter than this share are rounding. */
const CRUMB = 1e-9;

const partOf = (whole: Segment, low: number, high: number): Segment =>
  low === 0 && high === 1 ? whole : [lerp(whole[0], whole[1], low), lerp(whole[0], whole[1], high)];

/** The parts of the segments that lie farther than `radius` from every leg. */
export function outsideBands(
  segments: readonly Segment[],
  legs: readonly Segment[],
  radius: number,
): readonly Segment[] {
  let left = segments;
  for (const leg of legs) {
    const parts: Segment[] = [];
    for (const segment of left) {
      const { low, high } = spanInBand(segment, leg, radius);
      if (low >= high) parts.push(segment);
      else {
        if (low > CRUMB) parts.push(partOf(segment, 0, low));
        if (high < 1 - CRUMB) parts.push(partOf(segment, high, 1));
      }
    }
    left = parts;
    if (left.length === 0) break;
  }
  return left;
}

/** The parts of the segments within `radius` of each leg; a part near two legs may come twice. */
export function insideBands(segments: readonly Segment[], legs: readonly Segment[], radius: number): Segment[] {
  const parts: Segment[] = [];
  for (const segment of segments) {
    for (const leg of legs) {
      const { low, high } = spanInBand(segment, leg, radius);
      if (high - low > CRUMB) parts.push(partOf(segment, low, high));
      if (high - low === 1) break;
    }
  }
  return parts;
}

/** Whether all of the segment lies within `radius` of one leg or the other. */
export function isInBands(segment: Segment, first: Segment, second: Segment, radius: number): boolean {
  const a = spanInBand(segment, first, radius);
  if (a.low <= CRUMB && a.high >= 1 - CRUMB) return true;
  const b = spanInBand(segment, second, radius);
  const early = a.low < b.low ? a : b;
  const late = a.low < b.low ? b : a;
  return early.low <= CRUMB && (early.high >= 1 - CRUMB || (late.low <= early.high && late.high >= 1 - CRUMB));
}

/** A polygon drawn round the leg's band, touching it from outside, at most `tolerance` beyond it. */
export function bandOutline([from, to]: Segment, radius: number, tolerance: number): Segment[] {
  const steps = Math.ceil(Math.PI / (2 * Math.acos(radius / (radius + tolerance))));
  const outer = radius / Math.cos(Math.PI / (2 * steps));
  const heading = Math.atan2(to.y - from.y, to.x - from.x);
  const ring = Array.from({ length: 2 * steps }, (_, step): Point => {
    const angle = heading + Math.PI * ((step + 0.5) / steps - 0.5);
    const { x, y } = step < steps ? to : from;
    return { x: x + outer * Math.cos(angle), y: y + outer * Math.sin(angle) };
  });
  return ring.map((point, index) => [point, ring[(index + 1) % ring.length]]);
}

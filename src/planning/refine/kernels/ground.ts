// The inner loops of `SensedGrid`. Lengths are in row spacings, and y is 0 on the first row.
import { overwrite } from "./journal";

export { keep, undo } from "./journal";

declare const radius: f32;
declare const samplesPerSpacing: f32;
declare const rowCount: i32;
declare const sampleCount: usize;
declare const mostRowsOfLeg: i32;
/** A byte for each sample. A count wraps round, so 256 legs on one spot are priced as none, and nothing is lost. */
declare const counts: usize;
declare const weights: usize;
/** For each row: the number of its first sample, and that sample's x. */
declare const rowStarts: usize;
declare const rowOrigins: usize;
/** For each leg: its first row, and its last row + 1. */
declare const legRows: usize;
/** For each row of each leg: its first sample, and its last + 1. */
declare const spans: usize;

const NONE = -1;
const TINY: f32 = 1e-6;

/** Finds the span of a leg on each row, four rows at a time. The leg must not point down. */
export function measure(leg: i32, lowX: f32, lowY: f32, dx: f32, dy: f32): void {
  const firstRow = max(0, i32(ceil(lowY - radius)));
  const endRow = max(firstRow, min(rowCount, i32(floor(lowY + dy + radius)) + 1));
  if (endRow - firstRow + 3 > mostRowsOfLeg) unreachable();
  store<i32>(legRows + 8 * leg, firstRow);
  store<i32>(legRows + 8 * leg, endRow, 4);

  // A span is bounded by the disc at either end, and by a straight side between the tangents.
  const length = sqrt(dx * dx + dy * dy) + TINY;
  const leftTangent = f32x4.splat((dx / length) * radius);
  const rightTangent = f32x4.neg(leftTangent);
  const slope = f32x4.splat(dx / (dy + TINY));
  const halfWidth = f32x4.splat((length * radius) / (dy + TINY));
  const highX = f32x4.splat(dx);
  for (let row = firstRow, at = spansOf(leg); row < endRow; row += 4, at += 32) {
    const aboveLow = f32x4.add(f32x4.splat(f32(row) - lowY), f32x4(0, 1, 2, 3));
    const aboveHigh = f32x4.sub(aboveLow, f32x4.splat(dy));
    const lowChord = halfChord(aboveLow);
    const highChord = halfChord(aboveHigh);
    const middle = f32x4.mul(aboveLow, slope);
    let left = v128.bitselect(
      f32x4.sub(highX, highChord),
      f32x4.sub(middle, halfWidth),
      f32x4.ge(aboveHigh, leftTangent),
    );
    left = v128.bitselect(f32x4.neg(lowChord), left, f32x4.le(aboveLow, leftTangent));
    let right = v128.bitselect(
      f32x4.add(highX, highChord),
      f32x4.add(middle, halfWidth),
      f32x4.ge(aboveHigh, rightTangent),
    );
    right = v128.bitselect(lowChord, right, f32x4.le(aboveLow, rightTangent));
    const starts = samplesAfter(row, lowX, left);
    const ends = i32x4.max_s(starts, samplesAfter(row, lowX, right));
    v128.store(at, i32x4.shuffle(starts, ends, 0, 4, 1, 5));
    v128.store(at, i32x4.shuffle(starts, ends, 2, 6, 3, 7), 16);
  }
}

/** Takes one leg off the grid and puts another on; either may be NONE. Returns the growth of the unsensed weight. */
export function exchange(before: i32, after: i32): i32 {
  const oldFirst = load<i32>(legRows + 8 * (before === NONE ? after : before));
  const newFirst = load<i32>(legRows + 8 * (after === NONE ? before : after));
  const oldEnd = before === NONE ? oldFirst : load<i32>(legRows + 8 * before, 4);
  const newEnd = after === NONE ? newFirst : load<i32>(legRows + 8 * after, 4);
  if (max(oldFirst, newFirst) > min(oldEnd, newEnd)) return exchange(NONE, after) + exchange(before, NONE);

  const oldSpans = spansOf(before) - 8 * oldFirst;
  const newSpans = spansOf(after) - 8 * newFirst;
  let growth = i32x4.splat(0);
  for (let row = min(oldFirst, newFirst), endRow = max(oldEnd, newEnd); row < endRow; row++) {
    // On a row that a leg does not reach, its span is empty, and lies where the other's starts.
    const hasOld = u32(row - oldFirst) < u32(oldEnd - oldFirst);
    const hasNew = u32(row - newFirst) < u32(newEnd - newFirst);
    const oldSpan = select(oldSpans, newSpans, hasOld) + 8 * row;
    const newSpan = select(newSpans, oldSpans, hasNew) + 8 * row;
    const moved = moveSpan(
      load<i32>(oldSpan),
      load<i32>(oldSpan + 4 * usize(hasOld)),
      load<i32>(newSpan),
      load<i32>(newSpan + 4 * usize(hasNew)),
    );
    growth = i32x4.add(growth, moved);
  }
  growth = i32x4.add(growth, i32x4.shuffle(growth, growth, 2, 3, 0, 1));
  return i32x4.extract_lane(growth, 0) + i32x4.extract_lane(growth, 1);
}

/** Makes unsensed samples weigh more, up to 255, and lets the others sink back to `base`. A weight of 0 stays. */
export function stress(base: i8, rise: i8, fall: i8): void {
  const zero = i8x16.splat(0);
  for (let at: usize = 0; at < sampleCount; at += 16) {
    const weight = v128.load(weights + at);
    const risen = i8x16.add_sat_u(weight, i8x16.splat(rise));
    const sunk = i8x16.max_u(i8x16.sub_sat_u(weight, i8x16.splat(fall)), i8x16.splat(base));
    const stressed = v128.bitselect(risen, sunk, i8x16.eq(v128.load(counts + at), zero));
    v128.store(weights + at, v128.andnot(stressed, i8x16.eq(weight, zero)));
  }
}

/** Sixteen samples at a time. The lanes of the result add up to the growth of the unsensed weight. */
function moveSpan(oldStart: i32, oldEnd: i32, newStart: i32, newEnd: i32): v128 {
  const zero = i8x16.splat(0);
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const bounds = i32x4(oldStart, oldEnd, newStart, newEnd);
  let growth = zero;
  for (let at = min(oldStart, newStart), end = max(oldEnd, newEnd); at < end; at += 16) {
    const wide = i32x4.sub(bounds, i32x4.splat(at));
    const near = i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(wide, wide), zero);
    // A comparison gives −1 for true, so each of these is −1 within its span.
    const left = v128.xor(i8x16.lt_s(lanes, spread(near, 0)), i8x16.lt_s(lanes, spread(near, 1)));
    const reached = v128.xor(i8x16.lt_s(lanes, spread(near, 2)), i8x16.lt_s(lanes, spread(near, 3)));
    const before = v128.load(counts + at);
    const after = i8x16.sub(i8x16.add(before, left), reached);
    overwrite(counts + at, before, after);
    const weight = v128.load(weights + at);
    const lost = i16x8.extadd_pairwise_i8x16_u(v128.and(weight, i8x16.eq(after, zero)));
    const gained = i16x8.extadd_pairwise_i8x16_u(v128.and(weight, i8x16.eq(before, zero)));
    growth = i32x4.add(growth, i32x4.extadd_pairwise_i16x8_s(i16x8.sub(lost, gained)));
  }
  return growth;
}

function spread(bytes: v128, lane: i8): v128 {
  return i8x16.swizzle(bytes, i8x16.splat(lane));
}

function spansOf(leg: i32): usize {
  return spans + 8 * mostRowsOfLeg * leg;
}

function halfChord(height: v128): v128 {
  return f32x4.sqrt(f32x4.abs(f32x4.sub(f32x4.splat(radius * radius), f32x4.mul(height, height))));
}

/** On each of four rows, the first sample beyond `x + offsets`, or the row's end. */
function samplesAfter(row: i32, x: f32, offsets: v128): v128 {
  const along = f32x4.add(f32x4.sub(f32x4.splat(x), v128.load(rowOrigins + 4 * row)), offsets);
  const sample = i32x4.trunc_sat_f32x4_s(f32x4.ceil(f32x4.mul(along, f32x4.splat(samplesPerSpacing))));
  const start = v128.load(rowStarts + 4 * row);
  const size = i32x4.sub(v128.load(rowStarts + 4 * row, 4), start);
  return i32x4.add(start, i32x4.min_s(size, i32x4.max_s(sample, i32x4.splat(0))));
}

// The inner loop of `WitnessCover`. Lengths are in buckets, from the corner of the first.
import { overwrite } from "./journal";

export { keep, undo } from "./journal";

declare const columns: i32;
declare const rows: i32;
declare const longestReach: f32;
/** Witnesses are sorted by bucket, row after row, so a run of buckets is one range of them. */
declare const bucketStarts: usize;
/** Four bytes for each witness. */
declare const xs: usize;
declare const ys: usize;
declare const squaredReaches: usize;
declare const weights: usize;
declare const counts: usize;

/** Adds `change` to the count of each witness that a leg reaches. Returns the growth of the missed weight. */
export function count(ax: f32, ay: f32, bx: f32, by: f32, change: i32): f32 {
  // A leg may have been reversed since it was counted, and must be rounded as it was then.
  if (ax > bx || (ax === bx && ay > by)) return count(bx, by, ax, ay, change);
  const zero = i32x4.splat(0);
  const dx = f32x4.splat(bx - ax);
  const dy = f32x4.splat(by - ay);
  const perSquaredLength = f32x4.splat(1 / ((bx - ax) * (bx - ax) + (by - ay) * (by - ay) + 1e-9));
  const firstColumn = bucketAt(ax - longestReach, columns);
  const lastColumn = bucketAt(bx + longestReach, columns);
  const lastRow = bucketAt(select(ay, by, ay > by) + longestReach, rows);
  let growth = zero;
  for (let row = bucketAt(select(by, ay, ay > by) - longestReach, rows); row <= lastRow; row++) {
    const end = load<i32>(bucketStarts + 4 * (row * columns + lastColumn + 1));
    for (let first = load<i32>(bucketStarts + 4 * (row * columns + firstColumn)); first < end; first += 4) {
      const at = usize(4 * first);
      const x = f32x4.sub(v128.load(xs + at), f32x4.splat(ax));
      const y = f32x4.sub(v128.load(ys + at), f32x4.splat(ay));
      const along = f32x4.mul(dot(x, y, dx, dy), perSquaredLength);
      const share = f32x4.pmin(f32x4.pmax(along, zero), f32x4.splat(1));
      const awayX = f32x4.sub(x, f32x4.mul(share, dx));
      const awayY = f32x4.sub(y, f32x4.mul(share, dy));
      const isNear = f32x4.le(dot(awayX, awayY, awayX, awayY), v128.load(squaredReaches + at));
      const isReached = v128.and(isNear, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(end - first)));
      const before = v128.load(counts + at);
      const after = i32x4.add(before, v128.and(isReached, i32x4.splat(change)));
      overwrite(counts + at, before, after);
      const weight = v128.load(weights + at);
      const lost = v128.and(weight, i32x4.eq(after, zero));
      growth = f32x4.add(growth, f32x4.sub(lost, v128.and(weight, i32x4.eq(before, zero))));
    }
  }
  growth = f32x4.add(growth, f32x4.shuffle(growth, growth, 2, 3, 0, 1));
  return f32x4.extract_lane(growth, 0) + f32x4.extract_lane(growth, 1);
}

function dot(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by));
}

function bucketAt(place: f32, buckets: i32): i32 {
  return max(0, min(buckets - 1, i32(place)));
}

import { clipper, ClipperScope } from "./clipper.js";
import { distance, lerp, type Point } from "./point.js";
import type { Region, Ring } from "./region.js";
import { crossingShare, distanceToSegment, sideOf } from "./segment.js";

/**
 * The region that rings enclose on their left, with fewer vertices. It only ever loses area, and only within about
 * `tolerance` of its edge. The rings may touch, but not cross.
 */
export function simplifyInward(rings: readonly Ring[], tolerance: number): Region {
  const simplified = rings
    .map((ring) => thinHollows(cutCorners(ring, tolerance), tolerance / 2))
    .filter((ring) => ring.length > 2);
  // Each cut lowers the winding number where it falls, so rings that now cross still claim nothing new.
  return ClipperScope.run(simplified.at(0)?.[0], (scope) =>
    scope.combine(clipper.ClipType.Union, scope.paths(simplified), scope.paths([]), clipper.FillRule.Positive),
  );
}

/** Douglas–Peucker, in which a chord stands only if no vertex that it skips lies on its inner side. */
function cutCorners(ring: Ring, tolerance: number): Ring {
  const start = ring.reduce((best, { x, y }, index) => (x + y < ring[best].x + ring[best].y ? index : best), 0);
  const loop = [...ring.slice(start), ...ring.slice(0, start + 1)];
  const kept = loop.map((_, index) => index === 0);
  const spans = [[0, ring.length]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span;
    const split = splitOf(loop, first, last, last - first === ring.length ? 0 : tolerance);
    if (split === undefined) continue;
    kept[split] = true;
    spans.push([first, split], [split, last]);
  }
  return loop.filter((_, index) => kept[index]);
}

function splitOf(loop: Ring, first: number, last: number, tolerance: number): number | undefined {
  let farthest: number | undefined;
  let innermost: number | undefined;
  let [greatest, deepest] = [tolerance, 0];
  for (let index = first + 1; index < last; index++) {
    const offset = distanceToSegment(loop[index], loop[first], loop[last]);
    if (offset > greatest) [farthest, greatest] = [index, offset];
    if (offset > deepest && sideOf(loop[index], loop[first], loop[last]) > 0) [innermost, deepest] = [index, offset];
  }
  return farthest ?? innermost;
}

/** Each pass can halve an arc's corners, and strays four times as far as the one before. */
function thinHollows(ring: Ring, tolerance: number): Ring {
  const merged = mergeHollowCorners(ring, tolerance);
  return merged.length < 0.9 * ring.length ? thinHollows(merged, tolerance) : merged;
}

/** No chord can skip a hollow corner, but two in a row can give way to the one where their outer edges meet. */
function mergeHollowCorners(ring: Ring, tolerance: number): Ring {
  const merged: Point[] = ring.slice(0, 1);
  for (let index = 1; index < ring.length; index++) {
    const corner =
      index + 1 < ring.length
        ? commonCorner(merged[merged.length - 1], ring[index], ring[index + 1], ring[(index + 2) % ring.length])
        : undefined;
    const fits = corner && distanceToSegment(corner, ring[index], ring[index + 1]) <= tolerance;
    merged.push(fits ? corner : ring[index]);
    if (fits) index++;
  }
  return merged;
}

function commonCorner(before: Point, first: Point, second: Point, after: Point): Point | undefined {
  if (sideOf(second, before, first) >= 0 || sideOf(after, first, second) >= 0) return undefined;
  const share = crossingShare(before, first, second, after);
  const corner = lerp(before, first, share);
  return share > 1 && distance(corner, first) < distance(first, second) ? corner : undefined;
}

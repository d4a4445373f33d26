import { distance, lerp, type Point } from "../geometry/point.js";
import { segmentsOf, type Segment } from "../geometry/polyline.js";
import { crossingShare, segmentsCross, sideOf } from "../geometry/segment.js";
import { isFill, LegIndex, type TrackLeg } from "./legs.js";
import type { Spot } from "./patches.js";

/** Each point and each overlap that two robots' legs have in common. The amount is its length. */
export function meetings(legs: readonly TrackLeg[]): Spot[] {
  const index = new LegIndex(legs);
  const sharedByPair = new Map<string, Segment[]>();
  for (const leg of legs) {
    for (const other of index.near(leg.from, leg.to)) {
      const shared = other.robot > leg.robot && commonPart(leg, other);
      if (!shared) continue;
      const pair = `${leg.robot} ${other.robot}`;
      const parts = sharedByPair.get(pair) ?? [];
      sharedByPair.set(pair, parts);
      parts.push(shared);
    }
  }
  return [...sharedByPair.values()]
    .flatMap(withoutRepeats)
    .map(([from, to]) => ({ ...lerp(from, to, 0.5), amount: distance(from, to) }));
}

/** Each leg that is not filling, with each fill leg that it cuts across after that was finished. */
export function wetCrossings(legs: readonly TrackLeg[]): [leg: TrackLeg, fill: TrackLeg][] {
  const fills = new LegIndex(legs.filter(isFill));
  const crossings: [TrackLeg, TrackLeg][] = [];
  for (const leg of legs.filter((leg) => !isFill(leg))) {
    for (const fill of fills.near(leg.from, leg.to)) {
      if (fill.to.t < leg.to.t && segmentsCross(leg.from, leg.to, fill.from, fill.to)) crossings.push([leg, fill]);
    }
  }
  return crossings;
}

/** Orders the points of any one line. */
const compare = (a: Point, b: Point): number => a.x - b.x || a.y - b.y;

const ordered = (a: Point, b: Point): Segment => (compare(a, b) <= 0 ? [a, b] : [b, a]);

const liesOn = (point: Point, [from, to]: Segment): boolean =>
  compare(from, point) <= 0 && compare(point, to) <= 0 && sideOf(point, from, to) === 0;

/** A single point is a segment of no length. */
function commonPart(first: TrackLeg, second: TrackLeg): Segment | undefined {
  const [one, other] = [ordered(first.from, first.to), ordered(second.from, second.to)];
  if (segmentsCross(...one, ...other)) {
    const crossing = lerp(...one, crossingShare(...one, ...other));
    return [crossing, crossing];
  }
  const ends = [...one.filter((end) => liesOn(end, other)), ...other.filter((end) => liesOn(end, one))].sort(compare);
  return ends.length > 0 ? [ends[0], ends[ends.length - 1]] : undefined;
}

/** A corner is met by both its legs, and an overlap may be driven twice; each counts once. A corner parts an overlap. */
function withoutRepeats(parts: readonly Segment[]): Segment[] {
  const nameOf = ({ x, y }: Point) => `${x} ${y}`;
  const ends = new Map(parts.flat().map((end) => [nameOf(end), end]));
  const inOrder = [...ends.values()].sort(compare);
  const overlaps = new Map<string, Segment>();
  for (const part of parts.filter(([from, to]) => compare(from, to) < 0)) {
    for (const piece of segmentsOf(inOrder.filter((end) => liesOn(end, part)))) {
      overlaps.set(piece.map(nameOf).join(), piece);
      for (const end of piece) ends.delete(nameOf(end));
    }
  }
  return [...overlaps.values(), ...[...ends.values()].map((point): Segment => [point, point])];
}

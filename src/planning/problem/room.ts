import { ARC_TOLERANCE, difference, intersection, offsetRegion, union } from "../../geometry/clipping.js";
import { largestFirst, withoutPockets } from "../../geometry/pockets.js";
import type { Polygon, Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import type { Settings } from "../../settings/schema.js";
import { trueRoom } from "../../work/reach.js";

/** Pays for the chords that stand for arcs, and for the free space's tolerance. */
const CLEARANCE_SPARE = ARC_TOLERANCE + 0.0005;
/** In metres: less than the planner's reach exceeds what the verifier demands. */
const LEAST_TIP = 0.012;

/**
 * Where a centre may be. In a tapering gap the spare millimetre costs centimetres of depth, and with no tracking margin
 * to excuse that, such tips are given back.
 */
export function roomOn(ground: Region, { bodyRadius, trackingMargin }: Settings): Region {
  const room = offsetRegion(ground, -(bodyRadius + trackingMargin + CLEARANCE_SPARE));
  if (trackingMargin > 0 || room.length === 0) return room;
  const exact = trueRoom(ground, bodyRadius);
  const tips = difference(exact, offsetRegion(room, LEAST_TIP));
  return tips.length === 0 ? room : union(room, intersection(exact, offsetRegion(tips, 2 * LEAST_TIP)));
}

/**
 * Where robots are set down, the most needful first. Pockets are judged by the true body, as the verifier does. A part
 * that only the tracking margin cuts off is excused there, so it comes after each deck's largest part.
 */
export function partsToStaff(room: Region, ground: Region, { bodyRadius }: Settings): Polygon[] {
  if (room.length === 1) return [...room];
  const parts = largestFirst(room);
  const largestOfEach = withoutPockets(trueRoom(ground, bodyRadius)).flatMap((deck) => {
    const index = new RegionIndex([deck]);
    return parts.find(({ outer }) => outer.some((corner) => index.contains(corner))) ?? [];
  });
  return [...new Set([...largestOfEach, ...withoutPockets(parts)])];
}

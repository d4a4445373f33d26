import { lineFinder } from "../geometry/cutLines.js";
import { direction, distance, dot, subtract, type Point } from "../geometry/point.js";
import { polylineLength, samplePolyline, segmentsOf, simplifyPolyline, type Polyline } from "../geometry/polyline.js";
import type { Region } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import { distanceToSegment } from "../geometry/segment.js";
import { SegmentIndex } from "../geometry/segmentIndex.js";
import { Patches, type Spot } from "./patches.js";

/** In metres: between samples of a crack, how far past its end a stroke still fills, and how exactly it is drawn. */
const [SPACING, RUN_OUT, TOLERANCE] = [0.01, 0.01, 0.002];

/**
 * Sealant fills a crack along a stroke, and not round its ends. These are the metres of crack in `reach` that only the
 * round end of a bead covers, as between the dashes of a broken one. A spot is taken to fill its disc.
 */
export function gapsUnder(
  cracks: readonly Polyline[],
  given: readonly Polyline[],
  reach: Region,
  halfWidth: number,
): Spot[] {
  const strokes = given.map((stroke) => simplifyPolyline(stroke, TOLERANCE));
  const moves = strokes.flatMap((stroke) =>
    segmentsOf(stroke.length > 1 ? stroke : [stroke[0], stroke[0]]).map((move, at, all) => ({
      move,
      isFirst: at === 0,
      isLast: at === all.length - 1,
      isSpot: polylineLength(stroke) === 0,
    })),
  );
  const index = new SegmentIndex(moves.map(({ move }) => move));
  const isUnder = (place: Point) =>
    index.near([place, place], halfWidth).some((at) => {
      const {
        move: [from, to],
        isFirst,
        isLast,
        isSpot,
      } = moves[at];
      const along = dot(subtract(place, from), direction(from, to));
      const isPast = (isFirst && along < -RUN_OUT) || (isLast && along > distance(from, to) + RUN_OUT);
      return distanceToSegment(place, from, to) <= halfWidth && (isSpot || !isPast);
    });
  const ends = strokes.flatMap((stroke) => [[stroke[0]], [stroke[stroke.length - 1]]]);
  const [endAt, endNear] = [lineFinder(ends, halfWidth), new SegmentIndex(ends.map(([end]) => [end, end]))];
  const [demanded, gaps] = [new RegionIndex(reach), new Patches()];
  for (const segment of cracks.flatMap(segmentsOf).filter((each) => endNear.near(each, halfWidth).length > 0)) {
    for (const [from, to] of segmentsOf(samplePolyline(segment, SPACING))) {
      if (endAt(to) >= 0 && !isUnder(to) && demanded.contains(to)) gaps.add(to.x, to.y, distance(from, to));
    }
  }
  return gaps.list();
}

import { clamp, distance, lerp } from "../geometry/point.js";
import { segmentsOf, type Polyline } from "../geometry/polyline.js";
import { least } from "../geometry/least.js";
import { distanceToSegment } from "../geometry/segment.js";
import { SegmentIndex } from "../geometry/segmentIndex.js";
import type { Site } from "./site.js";

/** The settings that sealant is reckoned by. */
interface Section {
  readonly beadWidth: number;
  readonly crackWidth: number;
  readonly crackDepth: number;
  readonly wasteShare?: number;
}

/** What so many metres of crack take: its own width where that is known, times the depth, and the waste. */
export const litresFor = (metres: number, width: number | undefined, section: Section): number =>
  1000 * metres * (width ?? section.crackWidth) * section.crackDepth * (1 + (section.wasteShare ?? 0));

/** Gives the litres that a stroke takes. */
export function sealantMeter(
  { crackLines = [], crackWidths }: Pick<Site, "crackLines" | "crackWidths">,
  section: Section,
): (stroke: Polyline) => number {
  const pieces = (crackWidths ? crackLines : []).flatMap((line, at) =>
    segmentsOf(line).map((segment) => ({ segment, width: crackWidths?.[at] })),
  );
  const index = new SegmentIndex(pieces.map(({ segment }) => segment));
  return (stroke) =>
    segmentsOf(stroke).reduce((litres, [from, to]) => {
      const middle = lerp(from, to, 0.5);
      const near = index.near([middle, middle], section.beadWidth).map((piece) => pieces[piece]);
      const own = near.length ? least(near, ({ segment }) => distanceToSegment(middle, ...segment)).width : undefined;
      return litres + litresFor(distance(from, to), own, section);
    }, 0);
}

/** The litres that plans leave in a tank, as a driven bead is a little longer than a planned one and stops a little late. */
export function tankSpare(capacity: number, section: Section & { readonly trackingMargin: number }): number {
  const shortBead = litresFor(0.2, undefined, section);
  return section.trackingMargin > 0 && capacity < Infinity ? clamp(shortBead, 0.04 * capacity, 0.25 * capacity) : 0;
}

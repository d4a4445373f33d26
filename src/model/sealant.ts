import { distance, lerp } from "../geometry/point.js";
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
}

/** Gives the litres that a stroke takes: its crack's own width where the survey has one, times the depth. */
export function sealantMeter({ crackLines = [], crackWidths }: Pick<Site, "crackLines" | "crackWidths">, section: Section): (stroke: Polyline) => number {
  const pieces = (crackWidths ? crackLines : []).flatMap((line, at) =>
    segmentsOf(line).map((segment) => ({ segment, width: crackWidths?.[at] })),
  );
  const index = new SegmentIndex(pieces.map(({ segment }) => segment));
  return (stroke) =>
    segmentsOf(stroke).reduce((litres, [from, to]) => {
      const middle = lerp(from, to, 0.5);
      const near = index.near([middle, middle], section.beadWidth).map((piece) => pieces[piece]);
      const own = near.length ? least(near, ({ segment }) => distanceToSegment(middle, ...segment)).width : undefined;
      return litres + 1000 * distance(from, to) * (own ?? section.crackWidth) * section.crackDepth;
    }, 0);
}

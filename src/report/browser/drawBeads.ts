import type { Stroke } from "../../model/route.js";
import type { Painter } from "./painter.js";
import { trackBetween } from "./playback.js";

interface Look {
  readonly colour: string;
  readonly beadWidth: number;
}

/** What was laid between two times. */
export function drawBeads(painter: Painter, strokes: readonly Stroke[], from: number, to: number, look: Look): void {
  const width = Math.max(look.beadWidth, 3 * painter.pixel);
  for (const stroke of strokes) {
    const isLaid = stroke[0].t <= to && stroke[stroke.length - 1].t >= from;
    if (isLaid) painter.line(trackBetween(stroke, from, to), look.colour, width);
  }
}

import type { Point } from "../../geometry/point.js";
import { thinCloud } from "../../geometry/thinCloud.js";
import type { Site } from "../../model/site.js";
import { element, rounded, text } from "./markup.js";
import { COLOURS } from "./palette.js";
import { niceStep, type Viewport } from "./viewport.js";

const CRACK_WIDTH_PX = 1.6;
const MOST_CRACK_DOTS = 100_000;

/** The deck and what stands on it. */
export function groundLayer(site: Site, viewport: Viewport): string {
  return element(
    "g",
    { class: "ground", stroke: COLOURS.edge },
    element("path", { d: viewport.regionPath(site.obstacles), fill: COLOURS.obstacle, "stroke-width": 0.6 }),
    element("path", { d: viewport.regionPath(site.ground), fill: COLOURS.deck, "stroke-width": 1.4 }),
  );
}

export function crackLayer(site: Site, viewport: Viewport, colour: string = COLOURS.crack): string {
  const stroke = (d: string, width: number): string =>
    element("path", { class: "cracks", d, fill: "none", stroke: colour, "stroke-width": width });
  if (site.crackLines && !site.isTraced)
    return stroke(site.crackLines.map((line) => viewport.linePath(line)).join(""), CRACK_WIDTH_PX);
  const { points, dotSize } = thinCloud(site.crackPoints, 1 / viewport.pixels(1), MOST_CRACK_DOTS);
  return stroke(viewport.dotsPath(points), viewport.pixels(dotSize));
}

/** A bar of a round number of metres, at most 120 pixels long, that starts at `at` on the page. */
export function scaleBar(viewport: Viewport, at: Point): string {
  const metres = niceStep(120 / viewport.pixels(1));
  const length = rounded(viewport.pixels(metres));
  return element(
    "g",
    { class: "scale", transform: `translate(${rounded(at.x)} ${rounded(at.y)})` },
    element("path", { d: `M0 -5V0H${length}V-5`, fill: "none", stroke: COLOURS.muted, "stroke-width": 1.2 }),
    text(`${rounded(metres, 3)} m`, { x: length + 8, y: 1, fill: COLOURS.muted }),
  );
}

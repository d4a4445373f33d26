import { direction, distance, lerp } from "../../geometry/point.js";
import { segmentsOf, simplifyPolyline, type Polyline } from "../../geometry/polyline.js";
import type { Mode, Route } from "../../model/route.js";
import { modeRuns } from "../modeRuns.js";
import { element, rounded, text, type Attributes } from "./markup.js";
import { COLOURS } from "./palette.js";
import type { Viewport } from "./viewport.js";

const ARROW_SPACING_PX = 170;
const SHORTEST_LEG_WITH_ARROW_PX = 24;
const NARROWEST_BEAD_PX = 5;

/** How a leg of each mode is stroked; a fill leg is a band as wide as the nozzle reaches. */
export function legStyle(mode: Mode, nozzleWidthPx: number): Attributes {
  if (mode === "fill") return { "stroke-width": Math.max(5, nozzleWidthPx), "stroke-opacity": 0.3 };
  return mode === "explore" ? { "stroke-width": 2 } : { "stroke-width": 1.6, "stroke-dasharray": "1 5" };
}

/** One robot's legs, with arrows that show which way it drives. */
export function routeLayer(route: Route, viewport: Viewport, colour: string, nozzleRadius: number): string {
  const runs = modeRuns(route);
  const legs = (["fill", "transit", "explore"] as const).map((mode) => {
    const d = runs.map((run) => (run.mode === mode ? viewport.linePath(run.points) : "")).join("");
    return d && element("path", { class: mode, d, ...legStyle(mode, viewport.pixels(2 * nozzleRadius)) });
  });
  const arrows = element("path", { d: arrowsPath(route, viewport), fill: colour });
  return element("g", { class: "route", fill: "none", stroke: colour }, ...legs, arrows);
}

/** One robot's beads. The crack is drawn over them. */
export function strokeLayer(
  strokes: readonly Polyline[],
  viewport: Viewport,
  colour: string,
  beadWidth: number,
): string {
  const d = strokes.map((stroke) => viewport.linePath(simplifyPolyline(stroke, 0.3 / viewport.pixels(1)))).join("");
  const width = Math.max(NARROWEST_BEAD_PX, viewport.pixels(beadWidth));
  return d && element("path", { class: "beads", d, fill: "none", stroke: colour, "stroke-width": width });
}

function arrowsPath(route: Route, viewport: Viewport): string {
  let path = "";
  let sinceArrow = ARROW_SPACING_PX / 2;
  segmentsOf(route.map((point) => viewport.toPage(point))).forEach(([from, to], leg) => {
    const length = distance(from, to);
    sinceArrow += length;
    if (sinceArrow < ARROW_SPACING_PX || length < SHORTEST_LEG_WITH_ARROW_PX || route[leg].mode === "fill") return;
    sinceArrow = length / 2;
    const [middle, ahead] = [lerp(from, to, 0.5), direction(from, to)];
    const corner = (along: number, across: number): string =>
      `${rounded(middle.x + along * ahead.x - across * ahead.y, 1)} ${rounded(middle.y + along * ahead.y + across * ahead.x, 1)}`;
    path += `M${corner(5, 0)} ${corner(-4, 4)} ${corner(-4, -4)}Z`;
  });
  return path;
}

export function startMark(x: number, y: number, colour: string, label: string): string {
  const font = { "font-size": label.length > 2 ? 8.5 : 11, "font-weight": 700, "text-anchor": "middle" };
  return (
    element("circle", { cx: x, cy: y, r: 10, fill: colour, stroke: COLOURS.paper, "stroke-width": 1.5 }) +
    text(label, { x, y: y + 3.8, fill: COLOURS.paper, ...font })
  );
}

export function endMark(x: number, y: number, colour: string): string {
  const square = { x: x - 4.5, y: y - 4.5, width: 9, height: 9, rx: 1.5 };
  return element("rect", { ...square, fill: COLOURS.paper, stroke: colour, "stroke-width": 2.5 });
}

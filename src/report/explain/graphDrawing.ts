import { least } from "../../geometry/least.js";
import { lerp, rotate, type Point } from "../../geometry/point.js";
import { edgesOf } from "../../geometry/region.js";
import type { Cell } from "../../planning/graph/morseCells.js";
import type { Work } from "../../planning/graph/placeGraph.js";
import { element, rounded, text, type Attributes } from "../svg/markup.js";
import { COLOURS } from "../svg/palette.js";
import type { Viewport } from "../svg/viewport.js";

export const EDGE_STYLES = {
  crack: { stroke: COLOURS.openCrack, "stroke-width": 2.5 },
  reeb: { stroke: "#0d9b7a", "stroke-width": 2.5 },
  match: { stroke: COLOURS.muted, "stroke-width": 1 },
  link: { stroke: COLOURS.muted, "stroke-width": 1.6, "stroke-dasharray": "1 4" },
  pairing: { stroke: "#9345d8", "stroke-width": 1.6, "stroke-dasharray": "6 5" },
} as const satisfies Record<Work["kind"], Attributes>;

/** How far a pairing bows out, as a share of its length, so that it shows beside an edge with the same ends. */
const BOW = 0.12;

/** Where an edge is drawn through: a Reeb edge through its cell. */
export function middleOf(work: Work, from: Point, to: Point, sweepAngle: number): Point {
  if (work.kind === "reeb") return insideOf(work.cell, sweepAngle);
  const { x, y } = lerp(from, to, 0.5);
  const bow = work.kind === "pairing" ? BOW : 0;
  return { x: x - bow * (to.y - from.y), y: y + bow * (to.x - from.x) };
}

/** The middle of the sweep line's longest cut through the cell, halfway along it. */
function insideOf({ opens, closes, outlines }: Cell, sweepAngle: number): Point {
  const x = (opens.sweep + closes.sweep) / 2;
  const cuts = outlines.map((outline) => {
    const heights = edgesOf([{ outer: outline.map((point) => rotate(point, -sweepAngle)), holes: [] }])
      .filter(([from, to]) => from.x < x !== to.x < x)
      .map(([from, to]) => lerp(from, to, (x - from.x) / (to.x - from.x)).y);
    return { low: Math.min(...heights), high: Math.max(...heights) };
  });
  const { low, high } = least(cuts, (cut) => cut.low - cut.high);
  return low <= high ? rotate({ x, y: (low + high) / 2 }, sweepAngle) : lerp(opens, closes, 0.5);
}

/** A smooth line through three points. */
export function curve(points: readonly [Point, Point, Point], viewport: Viewport, style: Attributes): string {
  const [from, middle, to] = points.map((point) => viewport.toPage(point));
  const [dx, dy] = [(to.x - from.x) / 4, (to.y - from.y) / 4];
  const pair = (x: number, y: number): string => `${rounded(x, 1)} ${rounded(y, 1)}`;
  const d = `M${pair(from.x, from.y)}Q${pair(middle.x - dx, middle.y - dy)} ${pair(middle.x, middle.y)}T${pair(to.x, to.y)}`;
  return element("path", { d, ...style });
}

export function dot(place: Point, viewport: Viewport, fill: string): string {
  const { x, y } = viewport.toPage(place);
  return element("circle", { cx: x, cy: y, r: 3.5, fill, stroke: COLOURS.paper });
}

export function badge(label: string, place: Point, viewport: Viewport, colour: string): string {
  const { x, y } = viewport.toPage(place);
  return (
    element("circle", { cx: x, cy: y, r: 9, fill: COLOURS.paper, stroke: colour, "stroke-width": 1.4 }) +
    text(label, { x, y: y + 3.5, "font-size": 10, "text-anchor": "middle", fill: COLOURS.ink })
  );
}

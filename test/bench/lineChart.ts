import { boundsOf } from "../../src/geometry/point.js";
import { element, rounded, svgDocument, text } from "../../src/report/svg/markup.js";
import { COLOURS, robotColour } from "../../src/report/svg/palette.js";
import { niceStep } from "../../src/report/svg/viewport.js";
import type { Plot } from "./benchmark.js";

const [WIDTH, HEIGHT] = [560, 340];
const [LEFT, RIGHT, TOP, BOTTOM] = [62, 440, 48, 290];

/** Round ticks that span the values, and the map from a value to the page. */
function axis(low: number, high: number, from: number, to: number) {
  const step = niceStep((high - low || Math.abs(high) || 1) / 4);
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step) - first);
  return {
    ticks: Array.from({ length: count + 1 }, (_, tick) => rounded((first + tick) * step, 6)),
    place: (value: number): number => from + ((to - from) * (value / step - first)) / count,
  };
}

export function lineChart({ title, xLabel, yLabel, series }: Plot): string {
  const { minX, minY, maxX, maxY } = boundsOf(series.flatMap(({ points }) => points.map(([x, y]) => ({ x, y }))));
  const [across, up] = [axis(minX, maxX, LEFT, RIGHT), axis(minY, maxY, BOTTOM, TOP)];
  const label = { fill: COLOURS.muted, "font-size": 12, "text-anchor": "middle" };
  return svgDocument(
    WIDTH,
    HEIGHT,
    title,
    text(title, { x: LEFT, y: 28, "font-size": 15, "font-weight": 700, fill: COLOURS.ink }),
    ...up.ticks.flatMap((tick) => [
      element("path", { d: `M${LEFT} ${rounded(up.place(tick))}H${RIGHT}`, stroke: COLOURS.rule }),
      text(`${tick}`, { ...label, x: LEFT - 8, y: up.place(tick) + 4, "text-anchor": "end" }),
    ]),
    ...across.ticks.map((tick) => text(`${tick}`, { ...label, x: across.place(tick), y: BOTTOM + 18 })),
    text(xLabel, { ...label, x: (LEFT + RIGHT) / 2, y: BOTTOM + 38 }),
    text(yLabel, { ...label, transform: `translate(18 ${(TOP + BOTTOM) / 2}) rotate(-90)` }),
    ...series.flatMap(({ name, points }, index) => {
      const colour = robotColour(index);
      const placed = points.map(([x, y]) => [rounded(across.place(x)), rounded(up.place(y))]);
      return [
        element("polyline", { points: placed.join(" "), fill: "none", stroke: colour, "stroke-width": 2 }),
        ...placed.map(([cx, cy]) => element("circle", { cx, cy, r: 2.8, fill: colour })),
        text(name, { x: RIGHT + 16, y: TOP + 10 + 20 * index, fill: colour, "font-weight": 600 }),
      ];
    }),
  );
}

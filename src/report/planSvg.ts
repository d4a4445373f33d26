import { clamp, type Bounds } from "../geometry/point.js";
import { polylineLength } from "../geometry/polyline.js";
import type { Assessment } from "../model/assessment.js";
import { counted } from "../model/inputValues.js";
import type { Mode, Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { findingsOf, verdictOf, type Finding } from "./findings.js";
import { pictureBounds } from "./pictureBounds.js";
import { element, escapeMarkup, rounded, svgDocument, text } from "./svg/markup.js";
import { COLOURS, robotColour } from "./svg/palette.js";
import { endMark, legStyle, routeLayer, startMark, strokeLayer } from "./svg/routeLayers.js";
import { crackLayer, groundLayer, scaleBar } from "./svg/siteLayers.js";
import { Viewport, type Box } from "./svg/viewport.js";
import { figure, shortened } from "./wording.js";

type DrawnPlan = Assessment & { readonly robots: readonly Track[] };

const MARGIN = 32;
const HEADER_HEIGHT = 96;
const ROW_HEIGHT = 26;
const ROBOT_COLUMN_WIDTH = 290;
const KEY_COLUMN_WIDTH = 90;

/** A picture of a plan: each robot's route and sensed ground in its colour, the cracks, and what went wrong. */
export function planSvg(site: Site, plan: DrawnPlan, settings: Settings): string {
  const bounds = pictureBounds(site, plan.robots);
  const box = mapBox(bounds, settings);
  const viewport = new Viewport(bounds, box);
  const keyTop = box.top + box.height + 40;
  const robotsTop = keyTop + 40;
  const columns = Math.floor(box.width / ROBOT_COLUMN_WIDTH);
  const robotRows = plan.robots.map((track, index) =>
    robotRow(
      track,
      index,
      MARGIN + (index % columns) * ROBOT_COLUMN_WIDTH,
      robotsTop + Math.floor(index / columns) * ROW_HEIGHT,
    ),
  );
  const faultsTop = robotsTop + Math.ceil(plan.robots.length / columns) * ROW_HEIGHT + 8;
  const faultRows = plan.faults.map(({ message }, row) =>
    text(shortened(message, Math.floor(box.width / 6.6)), {
      x: MARGIN,
      y: faultsTop + row * ROW_HEIGHT,
      fill: COLOURS.fault,
    }),
  );
  return svgDocument(
    box.width + 2 * MARGIN,
    faultsTop + faultRows.length * ROW_HEIGHT,
    `Plan for ${counted(plan.robots.length, "robot")}`,
    header(plan, box),
    groundLayer(site, viewport),
    settings.job === "fill" ? "" : sensedLayer(site, plan.robots, viewport, settings),
    ...plan.robots.map(({ waypoints }, index) =>
      routeLayer(waypoints, viewport, robotColour(index), settings.nozzleRadius),
    ),
    ...plan.robots.map(({ strokes = [] }, index) =>
      strokeLayer(strokes, viewport, robotColour(index), settings.beadWidth),
    ),
    withinBox(
      box,
      crackLayer(site, viewport),
      strokeLayer(plan.runOver ?? [], viewport, COLOURS.runOver, settings.beadWidth),
      findingsLayer(plan, viewport),
    ),
    ...plan.robots.map((track, index) => routeEnds(track, index, viewport)),
    key(plan, keyTop),
    scaleBar(viewport, { x: box.left + box.width - 170, y: keyTop + 3 }),
    ...robotRows,
    ...faultRows,
  );
}

/** A screenful, or more where lanes would otherwise run together. */
function mapBox({ minX, minY, maxX, maxY }: Bounds, { sensorRadius }: Settings): Box {
  const [width, height] = [maxX - minX, maxY - minY];
  const screenful = Math.min(1200 / width, 860 / height);
  const pixelsPerMetre = clamp(12 / sensorRadius, screenful, 5 * screenful);
  return {
    left: MARGIN,
    top: HEADER_HEIGHT,
    width: Math.max(960, Math.round(width * pixelsPerMetre)),
    height: Math.round(height * pixelsPerMetre),
  };
}

/** Cracks may run off the deck, and would otherwise run on through the text. */
function withinBox({ left, top, width, height }: Box, ...layers: readonly string[]): string {
  const edge = { x: left - MARGIN, y: top - MARGIN / 2, width: width + 2 * MARGIN, height: height + MARGIN };
  return (
    element("clipPath", { id: "map" }, element("rect", edge)) + element("g", { "clip-path": "url(#map)" }, ...layers)
  );
}

function header(plan: DrawnPlan, box: Box): string {
  const { figures } = plan;
  const headline = `${counted(figures.robots, "robot")} · ${figure(figures.lengthM, 1)} m · ${figure(figures.taskTimeS, 1)} s`;
  const detail = `${figure(figures.groundM2)} m² of deck, ${figure(figures.fillLengthM, 1)} m driven filling`;
  const verdictColour = plan.faults.length ? COLOURS.fault : COLOURS.muted;
  return (
    text(headline, { x: MARGIN, y: 46, "font-size": 22, "font-weight": 700, fill: COLOURS.ink }) +
    text(detail, { x: MARGIN, y: 68, fill: COLOURS.muted }) +
    text(verdictOf(plan), {
      x: box.left + box.width,
      y: 46,
      "text-anchor": "end",
      "font-weight": 600,
      fill: verdictColour,
    })
  );
}

/** The group is translucent and its strokes are not, so overlaps come out no darker. */
function sensedLayer(site: Site, tracks: readonly Track[], viewport: Viewport, { sensorRadius }: Settings): string {
  const swaths = tracks.map(({ waypoints }, index) =>
    element("path", { d: viewport.linePath(waypoints), stroke: robotColour(index) }),
  );
  const style = { fill: "none", "stroke-width": viewport.pixels(2 * sensorRadius), opacity: 0.11 };
  return (
    element("clipPath", { id: "ground" }, element("path", { d: viewport.regionPath(site.ground) })) +
    element("g", { class: "sensed", "clip-path": "url(#ground)", ...style }, ...swaths)
  );
}

function routeEnds({ waypoints }: Track, index: number, viewport: Viewport): string {
  if (waypoints.length === 0) return "";
  const [start, end] = [viewport.toPage(waypoints[0]), viewport.toPage(waypoints[waypoints.length - 1])];
  return endMark(end.x, end.y, robotColour(index)) + startMark(start.x, start.y, robotColour(index), String(index + 1));
}

function findingsLayer(plan: DrawnPlan, viewport: Viewport): string {
  const groups = findingsOf(plan).map(({ kind, message, places }) => {
    const marks = places.map((place) => viewport.toPage(place)).map(({ x, y }) => findingMark(kind, x, y));
    return element("g", { class: kind }, element("title", {}, escapeMarkup(message)), ...marks);
  });
  return groups.reverse().join("");
}

function findingMark(kind: Finding["kind"], x: number, y: number): string {
  return kind === "fault"
    ? element("circle", { cx: x, cy: y, r: 9, fill: "none", stroke: COLOURS.fault, "stroke-width": 2.5 })
    : element("path", {
        d: `M${rounded(x)} ${rounded(y - 7)}l7 12h-14Z`,
        fill: COLOURS.paper,
        stroke: COLOURS.warning,
        "stroke-width": 2,
      });
}

/** Lists only what the picture holds. */
function key(plan: DrawnPlan, top: number): string {
  const leg = (mode: Mode): string =>
    element("path", { d: mode === "fill" ? "M8 0H19" : "M3 0H24", stroke: COLOURS.muted, ...legStyle(mode, 11) });
  const hasTransit = plan.robots.some(({ waypoints }) => waypoints.some(({ mode }) => mode === "transit"));
  const entries: [label: string, symbol: string, shown: boolean][] = [
    ["start", startMark(12, 0, COLOURS.muted, "n"), true],
    ["end", endMark(14, 0, COLOURS.muted), true],
    ["explore", leg("explore"), true],
    ["fill", leg("fill"), true],
    ["transit", leg("transit"), hasTransit],
    [
      "crack",
      element("path", { d: "M2 3l6-5 5 4 9-5", fill: "none", stroke: COLOURS.crack, "stroke-width": 1.6 }),
      true,
    ],
    [
      "bead",
      element("path", { d: "M3 0H22", stroke: COLOURS.muted, "stroke-width": 5 }),
      plan.robots.some(({ strokes }) => strokes?.length),
    ],
    ["run over", element("path", { d: "M3 0H22", stroke: COLOURS.runOver, "stroke-width": 5 }), !!plan.runOver?.length],
    ["fault", findingMark("fault", 14, 0), plan.faults.length > 0],
    ["out of reach", findingMark("unreachable", 14, 0), plan.unreachable.length > 0],
  ];
  const drawn = entries
    .filter(([, , shown]) => shown)
    .map(([label, symbol], column) =>
      element(
        "g",
        { transform: `translate(${MARGIN + column * KEY_COLUMN_WIDTH} ${top})` },
        symbol,
        text(label, { x: 33, y: 4.5 }),
      ),
    );
  return element("g", { class: "key", fill: COLOURS.muted }, ...drawn);
}

function robotRow({ name, waypoints }: Track, index: number, left: number, top: number): string {
  const end = waypoints.at(-1);
  const work = end ? `${figure(polylineLength(waypoints), 1)} m · ${figure(end.t, 1)} s` : "not needed";
  return (
    startMark(left + 12, top, robotColour(index), String(index + 1)) +
    element(
      "text",
      { x: left + 33, y: top + 4.5 },
      element("tspan", { "font-weight": 600, fill: COLOURS.ink }, escapeMarkup(shortened(name, 16))),
      element("tspan", { dx: 8, fill: COLOURS.muted }, work),
    )
  );
}

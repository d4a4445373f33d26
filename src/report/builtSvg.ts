import { clamp, type Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import { mapRegion } from "../geometry/region.js";
import { deckFrameOf, toPicture } from "./deckFrame.js";
import { isLeft } from "../work/quantities.js";
import { quantitiesIn, type MissionReport } from "./page/missionReport.js";
import { element, rounded, svgDocument, text } from "./svg/markup.js";
import { COLOURS } from "./svg/palette.js";
import { groundLayer, scaleBar } from "./svg/siteLayers.js";
import { Viewport } from "./svg/viewport.js";

const [WIDTH, MARGIN, KEY_HEIGHT] = [900, 12, 56];

/** The client's picture: the deck along its long axis, with what was sealed, found and left. It keeps its scale at any size. */
export function builtSvg(report: MissionReport): string {
  const { site, settings, driven } = report;
  const frame = deckFrameOf(site);
  const place = (point: Point) => toPicture(point, frame);
  const width = WIDTH - 2 * MARGIN;
  const box = { left: MARGIN, top: MARGIN, width, height: clamp((width * frame.height) / frame.width, 40, 620) };
  const viewport = new Viewport(
    { minX: -frame.width / 2, minY: -frame.height / 2, maxX: frame.width / 2, maxY: frame.height / 2 },
    box,
  );
  const bead = Math.max(1.5, viewport.pixels(settings.beadWidth));
  const quantities = quantitiesIn(report);
  const kinds = [
    { name: "Found", colour: COLOURS.foundCrack, pixels: bead + 4, lines: driven?.cracks?.found ?? [] },
    { name: "Sealed before", colour: COLOURS.surveyedCrack, pixels: bead, lines: site.done ?? [] },
    { name: "Left", colour: COLOURS.openCrack, pixels: 1.5, lines: quantities.filter(isLeft).map(({ line }) => line) },
    {
      name: driven ? "Sealed" : "To seal",
      colour: COLOURS.crack,
      pixels: bead,
      lines: quantities.flatMap(({ line, reason }) => (reason ? [] : [line])),
    },
  ].filter(({ lines }) => lines.length > 0);
  const pathOf = (lines: readonly Polyline[]) => lines.map((line) => viewport.linePath(line.map(place))).join("");
  const keyY = box.top + box.height + KEY_HEIGHT / 2 + 6;
  const { degrees, label } = frame.arrow;
  return svgDocument(
    WIDTH,
    box.top + box.height + KEY_HEIGHT,
    driven ? "The deck as built" : "The deck as planned",
    groundLayer(
      { ...site, ground: mapRegion(site.ground, place), obstacles: mapRegion(site.obstacles, place) },
      viewport,
    ),
    ...kinds.flatMap(({ name, colour, pixels, lines }, at) => [
      element("path", { d: pathOf(lines), fill: "none", stroke: colour, "stroke-width": pixels }),
      element("path", { d: `M${MARGIN + 130 * at} ${rounded(keyY - 4)}h20`, stroke: colour, "stroke-width": 4 }),
      text(name, { x: MARGIN + 130 * at + 28, y: keyY, fill: COLOURS.ink }),
    ]),
    scaleBar(viewport, { x: WIDTH - 260, y: keyY }),
    element("path", {
      d: "M0 -14 6 12 0 7 -6 12Z",
      transform: `translate(${WIDTH - 44} ${rounded(keyY - 5)}) rotate(${rounded(degrees)})`,
    }),
    text(label, { x: WIDTH - 24, y: keyY, "font-weight": 700 }),
  );
}

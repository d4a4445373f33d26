import type { Point } from "../../geometry/point.js";
import { mapRegion } from "../../geometry/region.js";
import { drawBeads } from "../../report/browser/drawBeads.js";
import { drawRobot } from "../../report/browser/drawRobot.js";
import type { Layer, Painter } from "../../report/browser/painter.js";
import { toPicture } from "../../report/deckFrame.js";
import { COLOURS, paler, robotColour } from "../../report/svg/palette.js";
import type { DeckDocument } from "../documents.js";
import type { Link } from "./link.js";
import { isOut } from "./words.js";

/** The report's colours would dazzle on a dark lane. The legend in console.css has the same. */
const NIGHT = {
  deck: "#273140",
  edge: "#8794a6",
  obstacle: "#11161d",
  open: "#ff6b81",
  cured: "#d5deea",
  keepOut: "#ff5a5a",
};

/** What the map shows. The corners of the keep-out that is being drawn are in the map frame, like all else. */
export interface Scene extends Link {
  readonly chosen?: string;
  readonly corners?: readonly Point[];
}

type Deck = NonNullable<DeckDocument["deck"]>;
type Place = <Some extends Point>(point: Some) => Some;

/** From the bottom up. `sceneNow` is asked whenever one is drawn. */
export function liveLayers(sceneNow: () => Scene): Layer[] {
  const layer = (id: string, draw: (painter: Painter, scene: Scene, deck: Deck, place: Place) => void): Layer => ({
    id,
    begin(painter) {
      const scene = sceneNow();
      const deck = scene.deck?.deck;
      if (deck) draw(painter, scene, deck, (point) => ({ ...point, ...toPicture(point, deck.frame) }));
    },
  });
  return [
    layer("deck", drawDeck),
    { ...layer("routes", drawRoutes), opacity: 0.4 },
    layer("work", drawWork),
    layer("robots", drawRobots),
  ];
}

function drawDeck(painter: Painter, _: Scene, { ground, obstacles, cracks, depot }: Deck, place: Place): void {
  painter.region(mapRegion(obstacles, place), NIGHT.obstacle, NIGHT.edge, 0.6);
  painter.region(mapRegion(ground, place), NIGHT.deck, NIGHT.edge, 1.4);
  for (const line of cracks) painter.line(line.map(place), NIGHT.open, 1.5 * painter.pixel);
  if (depot) painter.badge("D", place(depot), COLOURS.ink);
}

function drawRoutes(painter: Painter, { routes, status }: Scene, _: Deck, place: Place): void {
  for (const { name, line } of routes?.routes ?? []) {
    const index = status?.robots.findIndex((robot) => robot.name === name) ?? -1;
    if (index >= 0 && line.length > 0) painter.line(line.map(place), paler(robotColour(index), 0.3), painter.pixel);
  }
}

function drawWork(painter: Painter, { work }: Scene, { robot: { beadWidth }, cureTime }: Deck, place: Place): void {
  if (!work) return;
  const [beads, wetFrom] = [work.beads.map((bead) => bead.map(place)), work.now - cureTime];
  painter.dots(work.seen.map(place), NIGHT.open, 2 * painter.pixel);
  drawBeads(painter, beads, -Infinity, Infinity, { colour: NIGHT.cured, beadWidth });
  if (cureTime > 0) drawBeads(painter, beads, wetFrom, Infinity, { colour: COLOURS.wetBead, beadWidth });
  work.keepOuts.forEach(({ region }, index) => {
    painter.region(mapRegion(region, place), `${NIGHT.keepOut}44`, NIGHT.keepOut, 2);
    painter.badge(`K${index + 1}`, place(region[0].outer[0]), COLOURS.fault);
  });
}

function drawRobots(painter: Painter, { status, chosen, corners = [] }: Scene, deck: Deck, place: Place): void {
  status?.robots.forEach((robot, index) => {
    const { name, position, heading = 0, nozzle, mode } = robot;
    if (!position) return;
    const drawn = {
      ...place(position),
      heading: heading - deck.frame.turn,
      number: index + 1,
      colour: robotColour(index),
      isOut: isOut(robot),
      isFilling: mode === "fill",
      nozzle: nozzle && { ...place(nozzle.place), isOpen: nozzle.isOpen },
    };
    drawRobot(painter, drawn, deck.robot);
    const ring = Math.max(deck.robot.bodyRadius, 8 * painter.pixel) + 6 * painter.pixel;
    if (name === chosen) painter.disc(drawn, ring, "transparent", COLOURS.paper, 3);
  });
  if (corners.length === 0) return;
  const outer = corners.map(place);
  painter.region([{ outer, holes: [] }], `${NIGHT.keepOut}44`, COLOURS.paper, 2);
  for (const corner of outer) painter.disc(corner, 6 * painter.pixel, COLOURS.paper);
}

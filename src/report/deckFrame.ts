import { least } from "../geometry/least.js";
import { add, boundsOf, cross, rotate, scale, subtract, type Point } from "../geometry/point.js";
import type { Site } from "../model/site.js";

/** A deck is turned only if that lets it be drawn so many times as large in a picture of this shape. */
const [LEAST_GAIN, USUAL_SHAPE] = [1.15, 2.5];
const STEP = Math.PI / 360;

/** How a deck lies in a picture. Places there count from its middle, since a canvas draws in single precision. */
export interface DeckFrame {
  /** The middle, in the map frame. */
  readonly origin: Point;
  /** From the map's x axis to the picture's, in radians. */
  readonly turn: number;
  readonly width: number;
  readonly height: number;
  /** An arrow to the north, or along the map's y where the survey has no north. `degrees` is clockwise from up. */
  readonly arrow: { readonly degrees: number; readonly label: string };
}

export const toPicture = (place: Point, { origin, turn }: DeckFrame): Point => rotate(subtract(place, origin), -turn);

export const fromPicture = (place: Point, { origin, turn }: DeckFrame): Point => add(origin, rotate(place, turn));

/** Lays a deck along its long axis. The picture holds the `places` too, which for a faulty track may be off the deck. */
export function deckFrameOf({ ground, georeference }: Site, places: readonly Point[] = []): DeckFrame {
  const corners = ground.flatMap(({ outer }) => outer);
  const outline = corners.filter((_, at) => at % Math.ceil(corners.length / 500) === 0);
  const boundsAt = (points: readonly Point[], turn: number) => boundsOf(points.map((point) => rotate(point, -turn)));
  const sizeAt = (turn: number) => {
    const { minX, minY, maxX, maxY } = boundsAt(outline, turn);
    return { turn, height: maxY - minY, room: Math.max(maxX - minX, USUAL_SHAPE * (maxY - minY)) };
  };
  const sizes = Array.from({ length: 360 }, (_, step) => sizeAt((step - 179) * STEP));
  const [flattest, upright] = [least(sizes, ({ height }) => height), sizeAt(0)];
  const turn = LEAST_GAIN * flattest.room < upright.room || 2 * flattest.height < upright.height ? flattest.turn : 0;

  const { minX, minY, maxX, maxY } = boundsAt([...corners, ...places], turn);
  const { alongX = { x: 1, y: 0 }, alongY = { x: 0, y: 1 } } = georeference?.tangent ?? {};
  const north = rotate(scale({ x: -alongY.x, y: alongX.x }, cross(alongX, alongY)), -turn);
  return {
    origin: rotate({ x: (minX + maxX) / 2, y: (minY + maxY) / 2 }, turn),
    turn,
    width: maxX - minX,
    height: maxY - minY,
    arrow: {
      degrees: (180 * Math.atan2(north.x, north.y)) / Math.PI,
      label: georeference && georeference.crs !== "local" ? "N" : "y",
    },
  };
}

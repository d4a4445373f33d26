import { scale, type Bounds, type Point } from "../geometry/point.js";
import { ringsOf, type Region } from "../geometry/region.js";
import { InputError } from "../model/inputError.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";

export interface Survey {
  readonly site: Site;
  /** For the user: which reading was taken, and what was dropped or added. */
  readonly notes: string[];
}

/** What one file or message is read for. The main survey gives everything; a second file gives one thing. */
export type Use = "survey" | "outline" | "obstacles";

/** One file or message being read. */
export interface Reading {
  /** For messages: a path, or words such as "The crack grid". */
  readonly name: string;
  readonly use: Use;
  readonly settings: Settings;
  readonly notes: string[];
  /** The items of the `roles` setting that no shape has matched so far. */
  readonly idleRules?: Set<string>;
}

/** The system of a layer that is in metres by its nature, such as a ROS map. The `crs` setting does not apply to it. */
export const MAP_FRAME = "map frame";

/** Beside an outline, a polygon smaller than this is more likely a thing on the deck than the deck again. */
export const LEAST_DECK_M2 = 25;

export const NO_FEATURES: Features = { decks: [], obstacles: [], crackPoints: new Float64Array() };

export type Transform = (point: Point) => Point;

/** From pixels to metres, for a file that does not place them itself. */
export function byResolution({ name, settings }: Reading): Transform {
  if (settings.resolution) return (pixel) => scale(pixel, settings.resolution);
  throw new InputError(
    `${name} does not say how large a pixel is on the deck. Pass --resolution in metres a pixel, ` +
      "such as --resolution 0.01; an image may also be placed by a map YAML, GeoTIFF tags or a world file.",
  );
}

/** A parsed file, still in its own coordinates. */
export interface Layer {
  readonly name: string;
  /** The coordinate system or unit that the file names, in the words of the `crs` setting. */
  readonly crs?: string;
  readonly bounds: Bounds;
  /** Whether it spans a deck. If not, its small size is no sign that it is in degrees. */
  readonly hasDeck: boolean;
  /** Whether its coordinates, if they are degrees, are rounded to about a metre. */
  readonly isRounded?: () => boolean;
  readonly place: (toMap: Transform) => Features;
}

/** What a layer holds, in metres in the map frame. */
export interface Features extends Pick<
  Site,
  "crackPoints" | "crackLines" | "crackWidths" | "crackIds" | "noSeal" | "zones" | "done"
> {
  readonly decks: Region;
  readonly obstacles: Region;
  /** Of a mask: the whole picture, on the deck and off it. */
  readonly picture?: Region;
  /** Whether nothing in the file or the settings says that the decks are decks. */
  readonly isGuessed?: boolean;
}

/** A place for a message, to the millimetre or, for degrees, the centimetre. */
export function placeText({ x, y }: Point, decimals = 3): string {
  return `(${Number(x.toFixed(decimals))}, ${Number(y.toFixed(decimals))})`;
}

export const percentText = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

export const cornerCount = (region: Region): number => ringsOf(region).reduce((count, { length }) => count + length, 0);

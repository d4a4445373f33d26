import type { Bounds, Point } from "../geometry/point.js";
import type { PointCloud } from "../geometry/pointCloud.js";
import type { Polyline } from "../geometry/polyline.js";
import { ringsOf, type Region } from "../geometry/region.js";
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
}

/** The system of a layer that is in metres by its nature, such as a ROS map. The `crs` setting does not apply to it. */
export const MAP_FRAME = "map frame";

export type Transform = (point: Point) => Point;

/** A parsed file, still in its own coordinates. */
export interface Layer {
  readonly name: string;
  /** The coordinate system or unit that the file names, in the words of the `crs` setting. */
  readonly crs?: string;
  readonly bounds: Bounds;
  /** Whether it spans a deck. If not, its small size is no sign that it is in degrees. */
  readonly hasDeck: boolean;
  readonly place: (toMap: Transform) => Features;
}

/** What a layer holds, in metres in the map frame. */
export interface Features {
  readonly decks: Region;
  readonly obstacles: Region;
  readonly crackPoints: PointCloud;
  readonly crackLines?: readonly Polyline[];
  /** Of a mask: the whole picture, on the deck and off it. */
  readonly picture?: Region;
}

/** A place for a message, to the millimetre or, for degrees, the centimetre. */
export function placeText({ x, y }: Point, decimals = 3): string {
  return `(${Number(x.toFixed(decimals))}, ${Number(y.toFixed(decimals))})`;
}

export const percentText = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

export const cornerCount = (region: Region): number => ringsOf(region).reduce((count, { length }) => count + length, 0);

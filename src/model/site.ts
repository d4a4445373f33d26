import type { PointCloud } from "../geometry/pointCloud.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Region } from "../geometry/region.js";

/** Crack lines are sampled this far apart, in metres, to give a site's crack points. */
export const CRACK_SAMPLE_SPACING = 0.02;

/** What a survey found, in metres in the map frame. Plain data: it can be sent to a worker. */
export interface Site {
  /** The deck less its obstacles. */
  readonly ground: Region;
  /** What stands on the deck, for drawing. Already taken out of `ground`. */
  readonly obstacles: Region;
  /** Every point to fill: the centres of crack pixels, or samples of crack lines. Some may lie off the ground. */
  readonly crackPoints: PointCloud;
  /** The cracks' centre lines. Every survey gives them; a site that has none is planned from its points. */
  readonly crackLines?: readonly Polyline[];
  /** Whether the lines were traced from the points, as for a mask, and so do not show all of them. */
  readonly isTraced?: boolean;
  /** The width of each of `crackLines`, where the survey gives it. Absent if it gives none. */
  readonly crackWidths?: readonly (number | undefined)[];
  /** The survey's own coordinate system, where it names one. */
  readonly georeference?: Georeference;
}

/** What is laid over a survey, and may be lifted again. */
export interface Layers {
  readonly keepOuts?: Region;
  readonly wrecks?: readonly Wreck[];
}

/** A robot that is out of the mission, and the line on which its centre may stand. */
export interface Wreck {
  readonly name: string;
  readonly line: Polyline;
}

export interface Georeference {
  /** The map frame's coordinate system: an EPSG code such as "EPSG:32618", or a PROJ string. */
  readonly crs: string;
  /** Whether the survey gave longitude and latitude, which were projected into `crs`. */
  readonly geographic: boolean;
}

/** One site's ground with another's cracks. */
export const withCracksOf = (cracked: Site, { ground, obstacles, georeference }: Site): Site => ({
  ...cracked,
  ground,
  obstacles,
  georeference,
});

import type { PointCloud } from "../geometry/pointCloud.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Region } from "../geometry/region.js";
import type { Georeference } from "./georeference.js";

/** Crack lines are sampled this far apart, in metres, to give a site's crack points. */
export const CRACK_SAMPLE_SPACING = 0.02;

/** In metres. A greater width was meant in another unit. */
export const WIDEST_CRACK = 0.5;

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
  /** The survey's own name for each, likewise. */
  readonly crackIds?: readonly (string | undefined)[];
  /** Joints and markings: robots drive over them, but no bead touches them. */
  readonly noSeal?: Region;
  readonly zones?: readonly Zone[];
  /** The beads of earlier nights. */
  readonly done?: readonly Polyline[];
  /** Whether only what is to be sealed is left of its cracks; see `paidWork`. */
  readonly isRuled?: boolean;
  /** The survey's own coordinate system, where it names one. */
  readonly georeference?: Georeference;
}

/** What is laid over a survey, and may be lifted again. */
export interface Layers {
  readonly keepOuts?: Region;
  readonly wrecks?: readonly Wreck[];
  readonly deferred?: Deferred;
}

/** A robot that is out of the mission, and the line on which its centre may stand. */
export interface Wreck {
  readonly name: string;
  readonly line: Polyline;
}

/** What a deadline leaves for another night. */
export interface Deferred {
  readonly cracks: readonly Polyline[];
  readonly ground: Region;
}

/** A part of the deck by which quantities are split. */
export interface Zone {
  readonly name: string;
  readonly region: Region;
}

/** One of a site's crack lines. Lines with one id are one crack. */
export interface Crack {
  readonly line: Polyline;
  readonly id?: string;
  readonly width?: number;
}

type Cracked = Pick<Site, "crackLines" | "crackWidths" | "crackIds">;

export const cracksOf = ({ crackLines = [], crackWidths, crackIds }: Cracked): Crack[] =>
  crackLines.map((line, at) => ({ line, id: crackIds?.[at], width: crackWidths?.[at] }));

/** The keys of a site that has these cracks. */
export const crackKeys = (cracks: readonly Crack[]): Cracked => ({
  crackLines: cracks.map(({ line }) => line),
  crackWidths: cracks.some(({ width }) => width) ? cracks.map(({ width }) => width) : undefined,
  crackIds: cracks.some(({ id }) => id) ? cracks.map(({ id }) => id) : undefined,
});

/** One site with another's cracks. */
export const withCracksOf = (cracked: Site, site: Site): Site => {
  const { crackPoints, crackLines, crackWidths, crackIds, isTraced } = cracked;
  return { ...site, crackPoints, crackLines, crackWidths, crackIds, isTraced };
};

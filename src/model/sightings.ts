import type { Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import type { RigidMotion } from "../geometry/rigidMotion.js";
import type { Crack } from "./site.js";

/** The map of what robots have seen, or a change to it. A crack is a chain of knots. The lists are flat, as they are long. */
export interface Sightings {
  /** The number, x and y of each knot that is new or has moved. Knots are numbered from 0, in the order that they came. */
  readonly knots: readonly number[];
  /** The numbers of two knots that follow each other on a crack, pair after pair. */
  readonly links: readonly number[];
  /** The x and y of each new place from which a detector has looked. */
  readonly viewpoints: readonly number[];
  /** The number and the width of each knot that has been measured anew. */
  readonly widths?: readonly number[];
  /** Who saw the knots from number `from` on for the first time, and when on the tracks' clock. */
  readonly finders?: readonly Finder[];
  /** In the whole map alone: what the survey was last found to be off by. */
  readonly placement?: RigidMotion;
}

export interface Finder {
  readonly from: number;
  readonly robot: string;
  readonly t: number;
}

/** A line in one look, with its crack's width where the detector measures that. */
export type SeenLine = Polyline & { readonly width?: number };

/** A piece of crack as it is known after a mission. */
export interface KnownCrack extends Crack, Partial<Pick<Finder, "robot" | "t">> {
  readonly status: "surveyed" | "moved" | "found" | "not_seen";
}

/** How what the robots saw compares with the survey. */
export interface CrackFindings {
  /** Where the survey's cracks truly lie, less where it has them: at the middle of those seen, and as a turn in radians. */
  readonly offset: Point;
  readonly turn?: number;
  /** Every crack once, where it is now taken to lie. */
  readonly known?: readonly KnownCrack[];
  /** The survey's cracks, where it has them. */
  readonly surveyed: readonly Polyline[];
  /** Seen, and not in the survey. */
  readonly found: readonly Polyline[];
  /** Seen more than half a bead from where the survey has them. */
  readonly moved: readonly Polyline[];
  /** In the survey, and not seen by detectors that came near. */
  readonly notSeen: readonly Polyline[];
}

export const offsetText = ({ x, y }: Point, turn = 0): string =>
  `The cracks lie ${x.toFixed(2)} m along x and ${y.toFixed(2)} m along y from where the survey has them` +
  `${turn ? `, and are turned by ${((180 * turn) / Math.PI).toFixed(2)}°` : ""}.`;

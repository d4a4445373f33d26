import type { Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";

/** The map of what robots have seen, or a change to it. A crack is a chain of knots. The lists are flat, as they are long. */
export interface Sightings {
  /** The number, x and y of each knot that is new or has moved. Knots are numbered from 0, in the order that they came. */
  readonly knots: readonly number[];
  /** The numbers of two knots that follow each other on a crack, pair after pair. */
  readonly links: readonly number[];
  /** The x and y of each new place from which a detector has looked. */
  readonly viewpoints: readonly number[];
}

/** How what the robots saw compares with the survey. */
export interface CrackFindings {
  /** Where the survey's cracks truly lie, less where it has them. */
  readonly offset: Point;
  /** The survey's cracks, where it has them. */
  readonly surveyed: readonly Polyline[];
  /** Seen, and not in the survey. */
  readonly found: readonly Polyline[];
  /** Seen more than half a bead from where the survey has them. */
  readonly moved: readonly Polyline[];
  /** In the survey, and not seen by detectors that came near. */
  readonly notSeen: readonly Polyline[];
}

export const offsetText = ({ x, y }: Point): string =>
  `The cracks lie ${x.toFixed(2)} m along x and ${y.toFixed(2)} m along y from where the survey has them.`;

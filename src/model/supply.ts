import type { Point } from "../geometry/point.js";

/** A robot refills and charges within this many metres of the depot. */
export const DEPOT_RADIUS = 3;

/** In metres of way: what a refill costs besides its trip, as someone must attend it. */
export const REFILL_CHARGE = 15;

/** What one robot has to work with at its start. */
export interface Supply {
  /** What it can lay before a refill, and after one. Infinite for no limit. */
  readonly litres: number;
  readonly capacity: number;
  /** Where it first set out from. This is its depot, unless the settings name one. */
  readonly home?: Point;
  /** Whether it is to go to the depot and do no work. */
  readonly rests?: boolean;
  /** How many metres it has driven since it last sealed. */
  readonly sinceSealing?: number;
}

export const fullTank = ({ tankVolume }: { readonly tankVolume: number }): Supply => ({
  litres: tankVolume || Infinity,
  capacity: tankVolume || Infinity,
});

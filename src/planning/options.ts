import type { Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Region } from "../geometry/region.js";
import type { Route } from "../model/route.js";

export interface PlanProgress {
  readonly stage: string;
  /** From 0 to 1. */
  readonly share: number;
}

export interface PlanOptions {
  /** Where the robots stand, in the fleet's order. Default: the setting `startPoses`; with neither, each robot starts on its route. */
  readonly starts?: readonly Point[];
  /** Where the robots go back to under `returnHome`, in the fleet's order. Default: `starts`. */
  readonly homes?: readonly Point[];
  /** Ground that needs no more sensing. */
  readonly sensed?: Region;
  /** Beads that have been laid. No stroke goes over them again. */
  readonly sealed?: readonly Polyline[];
  /**
   * Routes from an earlier plan of the same work, in the fleet's order and without transit legs. They are scheduled
   * anew in place of a search, if that keeps every promise.
   */
  readonly routes?: readonly Route[];
  readonly onProgress?: (progress: PlanProgress) => void;
  /** Ends the search early; the best plan so far is returned. */
  readonly signal?: AbortSignal;
}

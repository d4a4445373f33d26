import type { Point } from "../geometry/point.js";
import type { PointCloud } from "../geometry/pointCloud.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Region } from "../geometry/region.js";
import type { Route, Stroke, Waypoint } from "../model/route.js";
import type { Deferred } from "../model/site.js";
import type { Supply } from "../model/supply.js";

export interface PlanProgress {
  readonly stage: string;
  /** From 0 to 1. */
  readonly share: number;
}

/** In seconds on the plan's clock: when every robot must be home, and when the last stroke must be laid. */
export interface Deadline {
  readonly homeBy: number;
  readonly sealBy: number;
}

export interface PlanOptions {
  /** Default: what `reopenBy` and `cureTime` leave. */
  readonly deadline?: Deadline;
  /** What the plan of `routes` or `drafts` left out for its deadline. */
  readonly deferred?: Deferred;
  /** Where the robots stand, in the fleet's order. Default: the setting `startPoses`; with neither, each robot starts on its route. */
  readonly starts?: readonly Point[];
  /** With `wheels`: which way each faces at its start. One that is not known is the planner's choice. */
  readonly headings?: readonly (number | undefined)[];
  /** For robots that are under way: what each drives first, up to its start. The plan keeps clear of these. */
  readonly leads?: readonly (readonly Waypoint[])[];
  /** Where the robots go back to under `returnHome`, in the fleet's order. Default: `starts`. */
  readonly homes?: readonly Point[];
  /** Ground that needs no more sensing. */
  readonly sensed?: Region;
  /** Beads that have been laid. No stroke goes over them again. */
  readonly sealed?: readonly Polyline[];
  /** Those of them that have not cured. A point's time is when it was laid, on the plan's clock. */
  readonly wet?: readonly Stroke[];
  /** In the fleet's order. Default: full tanks. */
  readonly supplies?: readonly Supply[];
  /**
   * Routes from an earlier plan of the same work, in the fleet's order and without transit legs. They are scheduled
   * anew in place of a search, if that keeps every promise.
   */
  readonly routes?: readonly Route[];
  /** Such routes, when the work has changed a little since. The search mends and betters them, and begins no new ones. */
  readonly drafts?: readonly Route[];
  /** By how many metres cracks may be wider than their points show. Routes keep that much of the nozzle's reach in hand. */
  readonly crackSpread?: number;
  /** Where cracks are likely to go on. Routes pass these with time to fill, but no stroke is laid. */
  readonly likelyCracks?: PointCloud;
  /** Told of the moves that each search has made: a measure of work that is the same on any machine. */
  readonly onMoves?: (moves: number) => void;
  readonly onProgress?: (progress: PlanProgress) => void;
  /** Ends the search early; the best plan so far is returned. */
  readonly signal?: AbortSignal;
}

import type { FreeSpace } from "../../geometry/freeSpace.js";
import type { Point } from "../../geometry/point.js";
import type { PointCloud } from "../../geometry/pointCloud.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import type { SearchRecord } from "../../model/plan.js";
import type { Route } from "../../model/route.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";

/** A robot, with where it stands and where it must go at the end, if those are given. */
export interface PlacedRobot extends Robot {
  readonly start?: Point;
  readonly home?: Point;
  /** What the search may have it lay before a refill and after one, and where it refills. Absent for no limit. */
  readonly tank?: { readonly litres: number; readonly capacity: number; readonly depot?: Point };
}

/** The work on one connected part of the deck, about a local origin, with the tracking margin already applied. */
export interface Problem {
  /** Where a robot's centre may be: one polygon, which may have holes. */
  readonly space: FreeSpace;
  /** The site's ground, and how far a centre stays from its edges. `space` is a millimetre or two stricter. */
  readonly ground: Region;
  readonly clearance: number;
  /** All of this must be sensed. Each point of it lies at least 3 cm within the sensor's reach from `space`. */
  readonly groundToSense: Region;
  /** All of these must be filled. */
  readonly crackPoints: PointCloud;
  /**
   * How near a fill leg must pass to each crack point. It is `nozzleRadius`, but for points outside `space`. A robot
   * with wheels cannot straddle those, and the farthest leave it a few millimetres of the nozzle's true reach.
   */
  readonly crackReach: Float64Array;
  /** The lines along which the nozzles seal those points. */
  readonly beadLines: readonly Polyline[];
  /** What each of those takes. Empty if no tank can run dry. */
  readonly beadLitres: readonly number[];
  readonly sensorRadius: number;
  readonly nozzleRadius: number;
  /** The robots that work here; at least one. */
  readonly robots: readonly PlacedRobot[];
  readonly settings: Settings;
  /** Whether each route is a trip, which must seal what it does now. */
  readonly keepsLoads?: boolean;
}

/** A problem, and a route for each of its robots that the search may begin with. */
export interface Draft {
  readonly problem: Problem;
  readonly routes: readonly Route[];
  /** See `RefineTask.focus`. */
  readonly focus?: readonly Point[];
}

/** Route `i` is for robot `i` of the problem. There may be fewer routes than robots. */
export interface Solution {
  readonly routes: readonly Route[];
  readonly record: SearchRecord;
}

/** How a search hears that it should stop and return the best that it has. */
export interface SearchControl {
  readonly shouldStop: () => boolean;
}

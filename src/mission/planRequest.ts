import type { Point } from "../geometry/point.js";
import type { PointCloud } from "../geometry/pointCloud.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Unreachable } from "../model/assessment.js";
import type { Plan } from "../model/plan.js";
import type { Route } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";

/** All that `answerPlanRequest` needs. Plain data: it can be sent to a worker. */
export interface PlanRequest {
  /** A request makes all earlier ones void. */
  readonly id: number;
  /** Why a plan is needed, for the log. */
  readonly reason: string;
  /** The crack points are those still open. */
  readonly site: Site;
  /** Crack points that were only just within the nozzle's reach. */
  readonly doubtfulPoints: PointCloud;
  /** These name only the robots that can work. */
  readonly settings: Settings;
  readonly starts?: readonly Point[];
  readonly homes?: readonly Point[];
  /** Routes that only lack transit legs, when the robots turn out to stand elsewhere. */
  readonly routes?: readonly Route[];
  /** Where robots have been; the ground within `sensedRadius` of these is sensed. */
  readonly trails: readonly Polyline[];
  readonly sensedRadius: number;
  /** For each robot that is out of the mission, the line on which its centre may stand. */
  readonly wrecks: readonly Polyline[];
}

/** Plain data too. */
export interface PlanAnswer {
  /** Absent when nothing within reach is left to do. */
  readonly plan?: Plan;
  readonly unreachable: readonly Unreachable[];
}

import type { Point } from "../../geometry/point.js";
import type { PointCloud } from "../../geometry/pointCloud.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Figures, Unreachable } from "../../model/assessment.js";
import type { Plan } from "../../model/plan.js";
import type { Route, Stroke } from "../../model/route.js";
import type { Sightings } from "../../model/sightings.js";
import type { Layers, Site, Wreck } from "../../model/site.js";
import type { Supply } from "../../model/supply.js";
import type { Settings } from "../../settings/schema.js";
import type { Commitment } from "../fleet/commitment.js";
import type { Swath } from "../record/workRecord.js";

/** All that `answerPlanRequest` needs. Plain data: it can be sent to a worker. */
export interface PlanRequest extends Layers {
  /** A request makes all earlier ones void. */
  readonly id: number;
  /** Why a plan is needed, for the log. */
  readonly reason: string;
  /** The crack points are those still open. */
  readonly site: Site;
  /** Crack points that were within the nozzle's reach by less than `doubt` metres. */
  readonly doubtfulPoints: PointCloud;
  readonly doubt: number;
  readonly heedsDoubts: boolean;
  /** These name only the robots that can work, and have the tracking margin that is in force. */
  readonly settings: Settings;
  readonly starts?: readonly Point[];
  /** For a fleet that drives on meanwhile. Each robot's start is then the end of its commitment. */
  readonly commitments?: readonly Commitment[];
  /** Whether the routes after the commitments are to be mended and bettered, in place of a new search. */
  readonly revises?: boolean;
  /** What robots have seen, once a detector has been heard. */
  readonly sightings?: Sightings;
  readonly homes?: readonly Point[];
  /** Routes that only lack transit legs, when the robots turn out to stand elsewhere. */
  readonly routes?: readonly Route[];
  /** What robots have sensed. There is none before the fleet sets out. */
  readonly swaths: readonly Swath[];
  /** Where they drove filling. */
  readonly filled: readonly Polyline[];
  /** The beads that they have laid. */
  readonly sealed: readonly Polyline[];
  /** See `PlanOptions`. */
  readonly wet?: readonly Stroke[];
  readonly supplies?: readonly Supply[];
  readonly wrecks: readonly Wreck[];
}

/** Plain data too. */
export interface PlanAnswer {
  /** Absent when nothing within reach is left to do. */
  readonly plan?: Plan;
  readonly unreachable: readonly Unreachable[];
  /** What was found undone, once the fleet has set out. */
  readonly undone?: Pick<Figures, "unsensedM2" | "unfilledPoints">;
  /** Robots that were made obstacles, as they could not make way for each other. */
  readonly shutIn?: readonly string[];
  /** The survey's steady offset, where there are sightings. */
  readonly offset?: Point;
  /** The seconds that the counted work takes on an ordinary core. The same request always gives the same. */
  readonly workS?: number;
}

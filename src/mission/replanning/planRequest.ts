import type { Point } from "../../geometry/point.js";
import type { PointCloud } from "../../geometry/pointCloud.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import type { Figures, Unreachable } from "../../model/assessment.js";
import type { Plan } from "../../model/plan.js";
import type { Route, Stroke } from "../../model/route.js";
import type { Sightings } from "../../model/sightings.js";
import type { Deferred, Layers, Site, Wreck } from "../../model/site.js";
import type { Supply } from "../../model/supply.js";
import type { Deadline } from "../../planning/options.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { Commitment } from "../fleet/commitment.js";
import type { SurveyPlace } from "../record/withSightings.js";
import type { Swath } from "../record/workRecord.js";
import type { Left } from "../status.js";

/** One robot that a plan is to be made for. The robots of a request all have a start, a commitment or a route, or none has. */
export interface RequestedRobot extends Robot {
  readonly start?: Point;
  /** At its start, if it has wheels and that is known. */
  readonly heading?: number;
  /** For a robot that drives on meanwhile. Its start is then the end of its commitment. */
  readonly commitment?: Commitment;
  /** One that only lacks transit legs, when the robots turn out to stand elsewhere. */
  readonly route?: Route;
  readonly supply: Supply;
  /** Where it is to go in place of working. */
  readonly goal?: "home" | "depot";
}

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
  /** These have the tracking margin that is in force. Their fleet is the whole one: `robots` are those that can drive. */
  readonly settings: Settings;
  readonly robots: readonly RequestedRobot[];
  readonly deadline?: Deadline;
  /** See `Fleet.awaiting`. */
  readonly awaiting?: "homecoming" | "work";
  /** All ground that any survey has shown, if obstacles have taken some of it since. */
  readonly formerGround?: Region;
  /** Whether the routes after the commitments are to be mended and bettered, in place of a new search. */
  readonly revises?: boolean;
  /** What robots have seen, once a detector has been heard. */
  readonly sightings?: Sightings;
  /** What robots have sensed. There is none before the fleet sets out. */
  readonly swaths: readonly Swath[];
  /** Where they drove filling. */
  readonly filled: readonly Polyline[];
  /** The beads that they have laid. */
  readonly sealed: readonly Polyline[];
  /** See `PlanOptions`. */
  readonly wet?: readonly Stroke[];
  readonly wrecks: readonly Wreck[];
}

/** Plain data too. */
export interface PlanAnswer {
  /** Absent when nothing within reach is left to do. */
  readonly plan?: Plan;
  readonly unreachable: readonly Unreachable[];
  /** Whether the robots have nothing more to do, but the mission is to wait for one that is out. */
  readonly isWaiting?: boolean;
  /** A revision does not look at this. */
  readonly left?: readonly Left[];
  /** What does not fit before the deadline, if the request had one. */
  readonly deferred?: Deferred;
  /** What was found undone, once the fleet has set out. */
  readonly undone?: Pick<Figures, "unsensedM2" | "unfilledPoints">;
  /** Robots that were made obstacles: they could not make way for each other, or could not get to the depot. */
  readonly shutIn?: readonly string[];
  readonly stranded?: readonly string[];
  /** Where the survey lies, if there are sightings. */
  readonly place?: SurveyPlace;
  /** The seconds that the counted work takes on an ordinary core. The same request always gives the same. */
  readonly workS?: number;
}

export const isCommitted = ({ robots }: PlanRequest): boolean => robots.some(({ commitment }) => commitment);

/** Something of each robot, if they all have it. */
export function ofEach<Value>(
  { robots }: PlanRequest,
  valueOf: (robot: RequestedRobot, index: number) => Value | undefined,
): Value[] | undefined {
  const values = robots.map(valueOf).filter((value) => value !== undefined);
  return values.length === robots.length ? values : undefined;
}

/** The same request, with some robots that stand made obstacles. */
export function withObstacleRobots(
  request: PlanRequest,
  { shutIn = [], stranded = [] }: Partial<PlanAnswer>,
): PlanRequest {
  const names = [...shutIn, ...stranded];
  const added = request.robots.flatMap(({ name, start }) =>
    start && names.includes(name) ? { name, line: [start] } : [],
  );
  const robots = request.robots.filter(({ name }) => !added.some((wreck) => wreck.name === name));
  return { ...request, robots, wrecks: [...request.wrecks, ...added] };
}

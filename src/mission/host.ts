import type { Plan } from "../model/plan.js";
import type { Waypoint } from "../model/route.js";
import type { StrokeMark, StrokeOrder } from "../model/strokeOrders.js";
import type { JournalRecord } from "./record/journal.js";
import type { MergeJob } from "./record/surveys.js";
import type { Order } from "../model/orders.js";
import type { PlanRequest } from "./replanning/planRequest.js";
import type { MissionState } from "./states.js";
import type { Notice } from "./status.js";

/** A mission's way out to the world. These are called from within its methods, and must not call back into it. */
export interface MissionHost {
  /** A robot's new path, with times from the plan's start, and its strokes. An empty one withdraws the last. */
  sendPath(robot: string, waypoints: readonly Waypoint[], strokes: StrokeOrder): void;
  /** The same order again, with points that have been moved onto their cracks. Without this, a new plan moves them. */
  sendStrokes?(robot: string, strokes: StrokeOrder): void;
  /** How much of its strokes the mission has on record. A robot that starts up later must get the latest. */
  sendStrokeMark(robot: string, mark: StrokeMark): void;
  sendOrder(robot: string, order: Order): void;
  /** Run `answerPlanRequest`, then call `receivePlan` or `planFailed`. There is one request at a time. */
  requestPlan(request: PlanRequest): void;
  /** The latest request needs no answer any more. */
  cancelPlan(): void;
  /** Run `mergeSurveys`, then call `receiveMerge` or `mergeFailed`. One job at a time. Without this, they merge in place. */
  requestMerge?(job: MergeJob): void;
  notify(notice: Notice): void;
  /** Keep all of these or none. An error thrown here, such as for a full disk, is reported and pauses the mission. */
  record?(records: readonly JournalRecord[]): void;
  /** A plan now stands, for the robots that can work. */
  planAdopted?(plan: Plan): void;
  stateChanged?(state: MissionState): void;
}

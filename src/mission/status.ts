import type { Point } from "../geometry/point.js";
import type { Unreachable } from "../model/assessment.js";
import type { TaskMode } from "./orders.js";

/**
 * "waiting" for a survey, "planning" for the first time, "ready" for `start`. A mission stays "running" or "paused"
 * while it replans. It ends "complete", "incomplete" (work within reach is left, and touching up fails) or "aborted".
 */
export type MissionState =
  "waiting" | "planning" | "ready" | "running" | "paused" | "complete" | "incomplete" | "aborted";

export const hasEnded = (state: MissionState): boolean =>
  state === "complete" || state === "incomplete" || state === "aborted";

/** Why a robot was taken out of the mission and made an obstacle. */
export type Trouble = "silent" | "stuck" | "straying";

/** "unseen": no pose yet. "stale": its poses are overdue. "holding": giving way. "done": at its path's end. */
export type RobotCondition = "unseen" | "standing" | "working" | "holding" | "stale" | "done" | Trouble;

export interface RobotStatus {
  readonly name: string;
  readonly condition: RobotCondition;
  readonly mode: TaskMode;
  readonly position: Point | undefined;
  /** The robot that it gives way to, while holding. */
  readonly waitingFor: string | undefined;
  readonly progressM: number;
  readonly pathLengthM: number;
  readonly offTrackM: number;
  /** Infinity while unseen. */
  readonly poseAgeS: number;
  readonly droppedPoses: number;
}

export interface MissionStatus {
  readonly state: MissionState;
  /** Whether the fleet is stopping for a new plan, or waiting for one. */
  readonly replanning: boolean;
  /** What keeps the mission from going on, for the operator; empty when nothing does. */
  readonly problem: string;
  /** Distance driven, as a share of that and the distance still planned. */
  readonly progress: number;
  readonly crackPoints: number;
  readonly filledPoints: number;
  readonly timeLeftS: number;
  /** Plans made since the fleet first moved. */
  readonly replans: number;
  readonly unreachable: readonly Unreachable[];
  readonly robots: readonly RobotStatus[];
}

/** The answer to an operator's command, shaped like std_srvs/Trigger's. */
export interface Reply {
  readonly success: boolean;
  readonly message: string;
}

/** A line for the log. Repeated warnings are already throttled. */
export interface Notice {
  readonly level: "info" | "warning" | "error";
  readonly message: string;
}

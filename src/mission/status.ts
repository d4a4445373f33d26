import type { Point } from "../geometry/point.js";
import type { Unreachable } from "../model/assessment.js";
import type { TaskMode } from "../model/orders.js";
import type { MissionState } from "./states.js";

/** Why a robot was taken out of the mission and made an obstacle. */
export type Trouble = "silent" | "stuck" | "straying";

/** What a robot stands for: at the depot, or short of a bead that has yet to cure. */
export type Errand = "refilling" | "charging" | "curing";

/** "unseen": no pose yet. "stale": its poses are overdue. "holding": giving way. "done": at its path's end. */
export type RobotCondition = "unseen" | "standing" | "working" | "holding" | "stale" | "done" | Errand | Trouble;

export interface RobotStatus {
  readonly name: string;
  readonly condition: RobotCondition;
  readonly mode: TaskMode;
  readonly position: Point | undefined;
  /** For a robot that reports it. */
  readonly nozzle: { readonly place: Point; readonly isOpen: boolean } | undefined;
  /** The robot that it gives way to, while holding. */
  readonly waitingFor: string | undefined;
  readonly progressM: number;
  readonly pathLengthM: number;
  readonly offTrackM: number;
  /** Infinity while unseen. */
  readonly poseAgeS: number;
  readonly droppedPoses: number;
  /** The litres that it can still lay; infinite for no limit. */
  readonly litres: number;
  /** From 0 to 1, for a robot that reports it. */
  readonly charge: number | undefined;
}

export interface MissionStatus {
  readonly state: MissionState;
  /** Whether a new plan is needed or being made. The fleet may drive on meanwhile. */
  readonly replanning: boolean;
  /** What keeps the mission from going on, or which promise it has broken; empty when there is nothing to tell. */
  readonly problem: string;
  /** Why the latest survey was set aside; empty when it was not. */
  readonly surveyError: string;
  /** Says that `tracking_margin` is too small for what is measured, and what would do; empty while it is not. */
  readonly marginWarning: string;
  /** Distance driven, as a share of that and the distance still planned. Only a survey that adds work sets it back. */
  readonly progress: number;
  readonly crackPoints: number;
  readonly filledPoints: number;
  readonly timeLeftS: number;
  /** Plans made since the fleet first moved. */
  readonly replans: number;
  /** The seconds that robots with work have stood for want of a plan, added up. */
  readonly planWaitS: number;
  /** Where the cracks are measured to lie, less where the survey has them. */
  readonly surveyOffset: Point;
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

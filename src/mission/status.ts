import type { Point } from "../geometry/point.js";
import type { Unreachable } from "../model/assessment.js";
import type { TaskMode } from "../model/orders.js";
import type { MissionState } from "./states.js";

/** What a robot stands for: at the depot, or short of a bead that has yet to cure. */
export type Awaited = "refilling" | "charging" | "curing";

/**
 * "unseen": no pose yet. "stale": its poses are overdue. "holding": giving way. "done": at its path's end. "stalled":
 * told to drive, and not moving. For those from "stopped" on, see fleet/robotState.ts.
 */
export type RobotCondition =
  | ("unseen" | "standing" | "working" | "holding" | "stale" | "done" | "stalled" | Awaited)
  | ("stopped" | "held" | "withdrawn" | "kept_out" | "unfit" | "silent" | "stuck" | "straying");

export interface RobotStatus {
  readonly name: string;
  readonly condition: RobotCondition;
  /** A sentence on why it stands; empty when there is nothing to tell. */
  readonly reason: string;
  readonly mode: TaskMode;
  readonly position: Point | undefined;
  /** With `wheels`. */
  readonly heading?: number;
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
  /** The share of the work within reach that is done. Only a survey, or bead that is struck, sets it back. */
  readonly progress: number;
  readonly crackPoints: number;
  readonly filledPoints: number;
  readonly timeLeftS: number;
  /** Until `reopen_by`; infinite without it. */
  readonly closureLeftS: number;
  /** Plans made since the fleet first moved. */
  readonly replans: number;
  /** The seconds that robots with work have stood for want of a plan, added up. */
  readonly planWaitS: number;
  /** Where the cracks are measured to lie, less where the survey has them. */
  readonly surveyOffset: Point;
  readonly unreachable: readonly Unreachable[];
  /** The work that the fleet cannot or is not to do, as of the latest plan. */
  readonly left: readonly Left[];
  readonly speedShare: number;
  readonly robots: readonly RobotStatus[];
}

/**
 * "go_home": its robots were sent home. "cut_off": an obstacle that came later has closed the way to it. "wreck": a
 * robot that is out covers it or bars the way. "no_robot": it is on a part of the deck that never had one. "not_paid":
 * the pay rule leaves it out. "deferred": it does not fit before `reopen_by`.
 */
export const LEFT_REASONS = [
  "go_home",
  "keep_out",
  "cut_off",
  "wreck",
  "no_robot",
  "out_of_reach",
  "not_paid",
  "deferred",
] as const;

/** What the mission never took on. */
export const NO_WORK: readonly Left["reason"][] = ["out_of_reach", "not_paid", "deferred"];

/** Crack to seal and ground to sense. */
export interface Left {
  readonly reason: (typeof LEFT_REASONS)[number];
  readonly crackM: number;
  readonly groundM2: number;
}

/** The answer to an operator's command, shaped like std_srvs/Trigger's. */
export interface Reply {
  readonly success: boolean;
  readonly message: string;
}

export const done = (message: string): Reply => ({ success: true, message });
export const refused = (message: string): Reply => ({ success: false, message });

/** A line for the log. Repeated warnings are already throttled. */
export interface Notice {
  readonly level: "info" | "warning" | "error";
  readonly message: string;
  /** For the record's events: what sort of thing has happened (by default the level), and to which robot. */
  readonly kind?: string;
  readonly robot?: string;
}

/** A notice as the record keeps it. */
export interface MissionEvent {
  /** In seconds: on the host's clock, and since the fleet first set out. */
  readonly time: number;
  readonly t: number;
  readonly level: Notice["level"];
  readonly kind: string;
  readonly text: string;
  readonly robot?: string;
  readonly place?: Point;
}

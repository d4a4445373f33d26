import type { Point } from "../../geometry/point.js";
import type { RigidMotion } from "../../geometry/rigidMotion.js";
import type { Plan } from "../../model/plan.js";
import type { Sightings } from "../../model/sightings.js";
import type { Deferred, Site, Wreck } from "../../model/site.js";
import type { StateName } from "../fleet/robotState.js";
import type { MissionState } from "../states.js";
import type { Left, MissionEvent } from "../status.js";
import type { BeadEntry } from "./beadRecord.js";
import type { GroundLayer } from "./groundLayers.js";
import type { TrailPoint } from "./trail.js";

/** How a robot came to a point of its trail. "jump": by a way unknown, which counts for no work. */
export type Arrival = "jump" | "transit" | "explore" | "fill";

/** How things stood at the latest plan. A report is judged by this. */
export interface Outlook {
  /** Plans made since the fleet first moved. */
  readonly replans: number;
  /** Where the robots that could drive were. */
  readonly starts?: readonly Point[];
  readonly wrecks: readonly Wreck[];
  readonly deferred?: Deferred;
  readonly left: readonly Left[];
}

/** Replayed in order, these give back a mission's progress. */
export type JournalRecord =
  /**
   * With `fresh`, a new mission begins and earlier records count no more. With `kept`, the site is all surveys so far;
   * see `JoinedSurveys`. With neither, as in format 3, it has yet to be merged with them.
   */
  | { readonly kind: "survey"; readonly site: Site; readonly fresh: boolean; readonly kept?: readonly number[] }
  | ({ readonly kind: "layer" } & GroundLayer)
  /** Under their parameters' names, each time that a planner starts. */
  | { readonly kind: "settings"; readonly values: Readonly<Record<string, unknown>> }
  /** See `RecordClock`. */
  | { readonly kind: "clock"; readonly startedAt: number }
  /** The plan on which the fleet set out. */
  | { readonly kind: "plan"; readonly plan: Plan }
  | ({ readonly kind: "outlook" } & Outlook)
  | { readonly kind: "event"; readonly event: MissionEvent }
  /** Those of a robot's states that a restart keeps. */
  | { readonly kind: "robot"; readonly robot: string; readonly states: readonly StateName[] }
  /** See `StateMachine.isHeld`, `WorkRecord.allowance` and `MissionRecord.progress`. */
  | {
      readonly kind: "state";
      readonly state: MissionState;
      readonly held?: boolean;
      readonly allowance?: number;
      readonly progress?: number;
    }
  /** The line on which a robot stands, and would be a wreck if it fell silent. Empty while it drives its trail. */
  | { readonly kind: "wreck"; readonly robot: string; readonly line: readonly Point[] }
  | ({ readonly kind: "home"; readonly robot: string } & Point)
  | ({ readonly kind: "trail"; readonly robot: string } & TrailPoint)
  | ({ readonly kind: "bead"; readonly robot: string } & BeadEntry)
  | ({ readonly kind: "seen" } & Sightings)
  /** See `CrackRecord.placement`. */
  | ({ readonly kind: "offset" } & RigidMotion)
  /** "refill": its tank was filled at `t`. "dry": no bead that it has laid since `t` counts. */
  | { readonly kind: "refill" | "dry"; readonly robot: string; readonly t: number }
  /** The records before this one tell of no beads: all that they have filled counts as sealed. */
  | { readonly kind: "unaimed" };

import type { Point } from "../../geometry/point.js";
import type { Sightings } from "../../model/sightings.js";
import type { Site } from "../../model/site.js";
import type { MissionState } from "../states.js";
import type { BeadEntry } from "./beadRecord.js";

/** How a robot came to a point of its trail. "jump": by a way unknown, which counts for no work. */
export type Arrival = "jump" | "transit" | "explore" | "fill";

/** Replayed in order, these give back a mission's progress. */
export type JournalRecord =
  /** With `fresh`, a new mission begins and earlier records count no more. */
  | { readonly kind: "survey"; readonly site: Site; readonly fresh: boolean }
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
  | ({ readonly kind: "trail"; readonly robot: string; readonly t: number; readonly arrival: Arrival } & Point)
  | ({ readonly kind: "bead"; readonly robot: string } & BeadEntry)
  | ({ readonly kind: "seen" } & Sightings)
  /** See `CrackRecord.offset`. */
  | ({ readonly kind: "offset" } & Point)
  /** "refill": its tank was filled at `t`. "dry": it has laid nothing since `t`, whatever its beads say. */
  | { readonly kind: "refill" | "dry"; readonly robot: string; readonly t: number }
  /** The records before this one tell of no beads: all that they have filled counts as sealed. */
  | { readonly kind: "unaimed" };

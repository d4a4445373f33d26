import type { Point } from "../geometry/point.js";
import type { Site } from "../model/site.js";
import type { MissionState } from "./status.js";

/** How a robot came to a point of its trail. "jump": by a way unknown, which counts for no work. */
export type Stroke = "jump" | "transit" | "explore" | "fill";

/** Replayed in order, these give back a mission's progress. */
export type JournalRecord =
  /** With `fresh`, a new mission begins and earlier records count no more. */
  | { readonly kind: "survey"; readonly site: Site; readonly fresh: boolean }
  | { readonly kind: "state"; readonly state: MissionState }
  /** The line on which a robot that is out of the mission may stand; empty once it has rejoined. */
  | { readonly kind: "wreck"; readonly robot: string; readonly line: readonly Point[] }
  | ({ readonly kind: "home"; readonly robot: string } & Point)
  | ({ readonly kind: "trail"; readonly robot: string; readonly t: number; readonly stroke: Stroke } & Point);

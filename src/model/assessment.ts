import type { Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Layers } from "./site.js";

/** What the verifier measures on a set of tracks. */
export interface Figures {
  /** Robots that have waypoints. */
  readonly robots: number;
  readonly lengthM: number;
  readonly fillLengthM: number;
  /** When the last robot finishes. */
  readonly taskTimeS: number;
  /** When the first robot finishes. */
  readonly shortestTaskS: number;
  /** Length + α × task time. */
  readonly cost: number;
  readonly groundM2: number;
  /** Reachable ground that no route senses. */
  readonly unsensedM2: number;
  /** All ground that is sensed, as a share of the whole deck. Absent under `job: fill`, and in mid-mission. */
  readonly sensedShare?: number;
  readonly reachableCrackPoints: number;
  readonly unfilledPoints: number;
  readonly sensingConflicts: number;
  readonly sharedFillM: number;
  /** Between centres; null with fewer than two robots. */
  readonly closestRobotsM: number | null;
  /** From a centre to an edge or obstacle; null when no robot has waypoints. */
  readonly edgeClearanceM: number | null;
  readonly hurriedLegs: number;
  /** Explore legs that cut across a fill leg finished earlier. Counted, but not a fault. */
  readonly wetCrossings: number;
  readonly fillRuns: number;
  readonly waypoints: number;
  readonly turningDeg: number;
  /** Absent for tracks that have no strokes. */
  readonly sealing?: SealingFigures;
}

export interface SealingFigures {
  readonly strokes: number;
  readonly sealedM: number;
  readonly litres: number;
  /** Reachable crack points that lie further than half a bead from every stroke. */
  readonly unsealedPoints: number;
  /** Reachable crack that lies only under the round ends of beads, as between dashes. */
  readonly gapsM?: number;
  readonly offCrackM: number;
  readonly sealedTwiceM: number;
  /** With `wheels`: the bead that they run over while it is wet. A figure, and no fault. */
  readonly runOverM?: number;
  readonly refills: number;
  /** The most that a robot lays between two refills. */
  readonly mostLitresOnOneTank: number;
  /** When the last stroke is laid, and when it has cured by `cure_time`. */
  readonly lastStrokeS: number;
  readonly curedAtS?: number;
  /** When all has cured and no robot drives any more. Those in `toFetch` are out, and must be taken off the deck first. */
  readonly reopensAtS: number;
  readonly toFetch?: readonly string[];
}

export type FaultKind =
  | "unsensed_m2"
  | "unfilled_points"
  | "sensing_conflicts"
  | "shared_fill_m"
  | "closest_robots_m"
  | "edge_clearance_m"
  | "hurried_legs"
  | "unsealed_points"
  | "gaps_m"
  | "off_crack_m"
  | "sealed_twice_m"
  | "beyond_reach"
  | "outside_fill"
  | "dry_fill_runs"
  | "longest_bare_fill_m"
  | "sealed_too_fast"
  | "nozzle_too_fast"
  | "turned_too_fast"
  | "most_on_one_tank_m"
  | "refills_away_from_depot"
  | "wet_crossings"
  | "on_no_seal_m"
  | "reopens_late";

/** A broken promise: at most one of each kind. */
export interface Fault {
  readonly kind: FaultKind;
  /** One sentence for the user. */
  readonly message: string;
  /** Where it happens, worst first; a long list is cut short. */
  readonly places: readonly Point[];
}

export const isWorkLeft = ({ kind }: Fault): boolean =>
  ["unsensed_m2", "unfilled_points", "unsealed_points"].includes(kind);

export const isCollision = ({ kind }: Fault): boolean => kind === "closest_robots_m" || kind === "edge_clearance_m";

/** A patch of ground or a piece of crack that no robot can serve. */
export interface Unreachable extends Point {
  readonly kind: "ground" | "crack";
  /** Square metres of ground, or the number of crack points. */
  readonly amount: number;
  readonly reason: string;
}

/** What bears on the verdict for tracks, besides the survey and the settings. A file of driven tracks keeps it. */
export interface Terms extends Layers {
  /** Where the robots had to start. A deck on which none stands is then unreachable, not a fault. */
  readonly starts?: readonly Point[];
  /** Beads that were laid before. */
  readonly sealed?: readonly Polyline[];
  /** Surveyed cracks that are not there, and that `seal_unseen` has sealed all the same. */
  readonly unseen?: readonly Polyline[];
  /** Whether robots drove the tracks, and so may have been stopped anywhere. */
  readonly isDriven?: boolean;
  /** Whether the tracks follow on from an earlier plan, or span several. */
  readonly isReplanned?: boolean;
  /** The margin that the robots kept, where a mission has widened the setting. */
  readonly trackingMargin?: number;
  /** By how many metres the poses that steered the robots may have been wrong. Default 0. */
  readonly poseError?: number;
  /** Whether the tracks are made of the robots' own reports, and so have the errors of those. */
  readonly isMeasured?: boolean;
}

export interface Assessment {
  readonly figures: Figures;
  readonly faults: readonly Fault[];
  readonly unreachable: readonly Unreachable[];
  /** With `wheels`: the pieces of wet bead that they run over. */
  readonly runOver?: readonly Polyline[];
  /** For driven tracks, and for a plan that defers work. */
  readonly terms?: Terms;
}

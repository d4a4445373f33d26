export const STOP_KINDS = ["emergency_stop", "protective_stop"] as const;

/** Named as the robot's topics are. */
export type StopKind = (typeof STOP_KINDS)[number];

/** In seconds: how long after a protective stop is lifted its robot goes on. */
export const PROTECTIVE_DELAY = 2;

/** Why a follower keeps its robot still, whatever the orders say. */
export const HALTS = [...STOP_KINDS, "carried", "bumped"] as const;

export type Halt = (typeof HALTS)[number];

/** In seconds: how often a follower repeats its status. */
export const STATUS_PERIOD = 0.25;

/** What a follower says of itself, on every change and as a heartbeat. */
export interface FollowerStatus {
  /** An emergency stop, a bump or being carried lasts until it is over and an IDLE has come since. */
  readonly halt: Halt | undefined;
  /** Whether a base takes its velocity commands. */
  readonly isBaseListening: boolean;
  /** Those of its settings that a plan relies on, by name, as text. */
  readonly settings: Readonly<Record<string, string>>;
}

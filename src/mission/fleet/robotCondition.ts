import type { RobotCondition } from "../status.js";
import type { FleetRobot } from "./fleetRobot.js";
import type { StateName } from "./robotState.js";

/** A robot that is told to drive, and gains nothing for this many seconds, is not shown as working. */
const STALL_TIME = 3;

/** What follows the robot's name. */
const WORDS: Partial<Record<StateName, string>> = {
  emergency_stop: "is stopped by its emergency stop. Once that is lifted, release the robot",
  protective_stop: "is stopped by its protective stop",
  bumped: "turned suddenly, and may have hit something. Look at it, then release it",
  withdrawn: "is withdrawn",
  held: "is held until it is released",
  kept_out: "stands inside a keep-out. Move the robot or the keep-out",
  silent: "sends no poses",
  carried: "was carried. Release it once everyone is clear of it",
  straying: "is off its path, or off the deck",
  stranded: "cannot get to the depot. Clear its way",
  stuck: "is stuck",
  plugged_in: "is still charging. Unplug it, or call serviced",
};

/** Those that the mission's `problem` tells of, as someone may not know of them and must act. */
const CALLS: readonly (StateName | undefined)[] = [
  "emergency_stop",
  "bumped",
  "kept_out",
  "carried",
  "stranded",
  "unfit",
];

export function conditionOf(robot: FleetRobot, now: number): RobotCondition {
  const { feed, state, assignment, order } = robot;
  const { shownAs } = state;
  if (shownAs && (shownAs !== "silent" || robot.line.length > 0)) return shownAs;
  if (!feed.position) return "unseen";
  if (!feed.isFresh(now)) return "stale";
  if (order.mode !== "idle") return isStalled(robot, now) ? "stalled" : "working";
  if (robot.awaits) return robot.awaits;
  if (assignment?.isDone) return "done";
  return assignment?.isHolding && assignment.blocker ? "holding" : "standing";
}

/** A sentence on why a robot stands; empty if it works, or waits in the ordinary way of things. */
export function reasonOf(robot: FleetRobot, now: number, cause = robot.state.cause): string {
  const { name, follower } = robot;
  if (cause === "unfit") return `${name} cannot be driven as planned: ${robot.fault}.`;
  if (cause) return WORDS[cause] ? `${name} ${WORDS[cause]}.` : "";
  if (!isStalled(robot, now)) return "";
  const hint = follower.isKnown ? "Look at its base and its wheels" : "No follower has reported for it";
  return `${name} is told to drive, and does not move. ${hint}.`;
}

export const callsForSomeone = (robot: FleetRobot, now: number): boolean =>
  CALLS.includes(robot.state.cause) || isStalled(robot, now);

const isStalled = ({ assignment }: FleetRobot, now: number): boolean => (assignment?.stalledFor(now) ?? 0) > STALL_TIME;

import type { Settings } from "../../settings/schema.js";
import type { Fleet } from "../fleet/fleet.js";
import type { FleetRobot } from "../fleet/fleetRobot.js";

/** Why a plan is needed, and how it is to be made. */
export interface Need {
  readonly reason: string;
  /**
   * "stop": the fleet stands for a new search. "search": it drives on meanwhile. "revise": it drives on, and its routes
   * are only mended and bettered.
   */
  readonly kind: "stop" | "search" | "revise";
  /** Whether a revision is worth a line in the log. Most come by the second, while cracks are being found. */
  readonly isTold?: boolean;
}

// The needs here are read off the fleet as it is now, and so cannot be missed or forgotten as an event could.

/** Why it is not safe for any robot to drive on the paths that the fleet holds, if it is not. */
export function reasonToStop(fleet: Fleet, margin: number, now: number): string | undefined {
  if (margin > fleet.plannedMargin) return "the tracking margin is too small";
  if (!fleet.isUnderWay) {
    return !fleet.isInPlace(now) && fleet.settledPlaces(now)
      ? "robots do not stand where their paths begin"
      : undefined;
  }
  const robot = fleet.robots.find((robot) => (robot.state.isOut || !robot.assignment) && !robot.isPlannedFor);
  return robot && `${robot.name} ${changeOf(robot) ?? "is not where it was left"}`;
}

/** Why the paths of a fleet that is under way will not get the work done, if they will not. */
export function needUnderWay(fleet: Fleet): Need | undefined {
  for (const robot of fleet.robots) {
    const change = changeOf(robot);
    if (change) return { reason: `${robot.name} ${change}`, kind: "search" };
  }
  if (fleet.isOverrun) return { reason: "the work in hand no longer fits before reopen_by", kind: "search" };
  const low = fleet.robots.find(({ runsLow }) => runsLow);
  if (low) return { reason: `${low.name} runs low on sealant`, kind: "revise", isTold: true };
  const { finds, isUrgent } = fleet.guard;
  return finds.length > 0 || isUrgent ? { reason: "robots have seen cracks", kind: "revise" } : undefined;
}

/** Why a fleet that is free to drive has done all that it can on its paths, if it has. */
export function reasonToTouchUp(fleet: Fleet, { stuckTimeout }: Settings, now: number): string | undefined {
  if (fleet.isDone) return "all paths are driven, to see whether anything was missed";
  return fleet.standstill(now) >= stuckTimeout ? "robots block each other" : undefined;
}

const GOALS = { home: "is sent home", depot: "needs the depot" };

function changeOf({ state, assignment, feed, plannedGoal }: FleetRobot): string | undefined {
  if (state.isOut)
    return assignment && !assignment.isDone ? `is ${state.shownAs?.replace("_", " ") ?? "out"}` : undefined;
  if (state.goal && state.goal !== plannedGoal) return GOALS[state.goal];
  return feed.position && (!assignment || state.goal !== plannedGoal) ? "can work" : undefined;
}

import type { Settings } from "../../settings/schema.js";
import type { Fleet } from "../fleet/fleet.js";
import type { FleetRobot } from "../fleet/fleetRobot.js";

/**
 * Why the paths that the fleet holds will not do any more, if they will not. It is read off the fleet as it is now, and
 * so cannot be missed or forgotten as an event could.
 */
export function reasonToReplan(fleet: Fleet, margin: number, now: number): string | undefined {
  if (margin > fleet.plannedMargin) return "the tracking margin is too small";
  if (!fleet.isUnderWay) {
    return !fleet.isInPlace(now) && fleet.settledPlaces(now)
      ? "robots do not stand where their paths begin"
      : undefined;
  }
  for (const robot of fleet.robots) {
    const change = changeOf(robot);
    if (change) return `${robot.name} ${change}`;
  }
  return undefined;
}

/** Why a fleet that is free to drive has done all that it can on its paths, if it has. */
export function reasonToTouchUp(fleet: Fleet, { stuckTimeout }: Settings, now: number): string | undefined {
  if (fleet.isDone) return "all paths are driven, to see whether anything was missed";
  return fleet.standstill(now) >= stuckTimeout ? "robots block each other" : undefined;
}

function changeOf(robot: FleetRobot): string | undefined {
  const { outage, assignment, feed } = robot;
  if (!outage) return !assignment && feed.position ? "can work" : undefined;
  if (assignment && !assignment.isDone) return `is ${outage.trouble}`;
  return robot.isPlannedFor ? undefined : "is not where it was left";
}

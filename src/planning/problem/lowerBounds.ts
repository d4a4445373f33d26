import { regionArea } from "../../geometry/region.js";
import type { LowerBounds } from "../../model/plan.js";
import { fleetOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { Problem } from "./problem.js";

/**
 * A route of length L senses at most 2rL + πr², which bounds the length; at best all robots share that length at
 * their top speeds, which bounds the time.
 */
export function lowerBounds(problems: readonly Problem[], settings: Settings): LowerBounds {
  const fleet = fleetOf(settings);
  const radius = settings.sensorRadius;
  const area = problems.reduce((sum, { groundToSense }) => sum + regionArea(groundToSense), 0);
  const lengthM = Math.max(0, (area - fleet.length * Math.PI * radius ** 2) / (2 * radius));
  const fleetSpeed = fleet.reduce((sum, robot) => sum + Math.max(robot.exploreSpeed, robot.fillSpeed), 0);
  return { lengthM, timeS: lengthM / fleetSpeed };
}

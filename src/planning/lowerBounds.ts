import { regionArea } from "../geometry/region.js";
import type { LowerBounds } from "../model/plan.js";
import type { Problem } from "./problem.js";

/**
 * A route of length L senses at most 2rL + πr², which bounds the length; at best all robots share that length at
 * their top speeds, which bounds the time.
 */
export function lowerBounds(problems: readonly Problem[]): LowerBounds {
  let [lengthM, timeS] = [0, 0];
  for (const { groundToSense, robots, settings } of problems) {
    const radius = settings.sensorRadius;
    const length = Math.max(0, (regionArea(groundToSense) - robots.length * Math.PI * radius ** 2) / (2 * radius));
    const fleetSpeed = robots.reduce((sum, robot) => sum + Math.max(robot.exploreSpeed, robot.fillSpeed), 0);
    lengthM += length;
    timeS = Math.max(timeS, length / fleetSpeed);
  }
  return { lengthM, timeS };
}

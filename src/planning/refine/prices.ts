import type { RefineTask } from "./task.js";

/** A second of an early robot's time still costs this share of a second of the mean robot's. */
export const LEAST_TIME_PRICE = 0.1;

/** What a metre of filling is charged on top of its length and time, so that the nozzle opens only for cracks. */
export function sealantCharge({ robots, settings }: RefineTask): number {
  const secondsSavedByFilling = Math.max(0, ...robots.map((robot) => 1 / robot.exploreSpeed - 1 / robot.fillSpeed));
  return 0.05 + settings.alpha * secondsSavedByFilling;
}

import { plannedAcceleration } from "../../motion/braking.js";
import { cornerCut, cornerDelay, cornerSpeed } from "../../motion/corners.js";
import type { RefineTask } from "./task.js";

/** A second of an early robot's time still costs this share of a second of the mean robot's. */
export const LEAST_TIME_PRICE = 0.1;
/** A second of a late robot's time costs at most this × α: any more, and it would rather leave work undone. */
export const MOST_TIME_PRICE = 1.5;

/** What a metre of filling is charged on top of its length and time, so that the nozzle opens only for cracks. */
export function sealantCharge({ robots, settings }: RefineTask): number {
  const secondsSavedByFilling = Math.max(0, ...robots.map((robot) => 1 / robot.exploreSpeed - 1 / robot.fillSpeed));
  return 0.05 + settings.alpha * secondsSavedByFilling;
}

export interface MetreCosts {
  readonly explore: number;
  readonly fill: number;
}

/** In a large fleet the latest few robots bear the cost of time, not each robot a little. */
const ROBOTS_SHARING_TIME = 3;

/** What a metre of route typically costs. Penalties are set against these, so they hold for any α and speeds. */
export function metreCosts(task: RefineTask): MetreCosts {
  const { robots, settings } = task;
  const costPerSecond = settings.alpha / Math.min(robots.length, ROBOTS_SHARING_TIME);
  return {
    explore: 1 + costPerSecond / meanSpeed(task, "exploreSpeed"),
    fill: 1 + sealantCharge(task) + costPerSecond / meanSpeed(task, "fillSpeed"),
  };
}

export const meanSpeed = ({ robots }: RefineTask, speed: "exploreSpeed" | "fillSpeed"): number =>
  robots.reduce((sum, robot) => sum + robot[speed], 0) / robots.length;

/** The seconds that a lone corner costs under an acceleration limit, by its turn and by how many of its legs fill. */
export function turnDelayOf(task: RefineTask): (turn: number, fillLegs: number) => number {
  const { settings } = task;
  const speeds = [meanSpeed(task, "exploreSpeed"), meanSpeed(task, "fillSpeed")];
  const acceleration = plannedAcceleration(settings);
  return (turn, fillLegs) => {
    const [first, second] = [speeds[fillLegs > 0 ? 1 : 0], speeds[fillLegs > 1 ? 1 : 0]];
    const stands = fillLegs === 1 && settings.nozzleSwitchTime > 0;
    const fastest = cornerSpeed(turn, cornerCut(fillLegs > 0, settings), acceleration);
    const speed = stands ? 0 : Math.min(fastest, first, second);
    return cornerDelay(turn, speed, first, acceleration) + cornerDelay(turn, speed, second, acceleration);
  };
}

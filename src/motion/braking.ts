import type { Settings } from "../settings/schema.js";

/** Stands in for "no limit", in m/s², and keeps the arithmetic finite. */
const BRISK = 50;
/** The share of the acceleration limit that a route may ask for. The rest is kept for corrections. */
const PLANNED_SHARE = 0.95;

export const accelerationOf = ({ accelerationLimit }: Settings): number => accelerationLimit || BRISK;

export const plannedAcceleration = (settings: Settings): number => PLANNED_SHARE * accelerationOf(settings);

export const brakingDistance = (speed: number, settings: Settings): number =>
  speed ** 2 / (2 * plannedAcceleration(settings));

/** How far a robot at `speed` may roll on from the pose that makes the mission tell it to stop. */
export const stoppingDistance = (speed: number, settings: Settings): number =>
  speed * settings.reactionTime + brakingDistance(speed, settings);

/** How far a robot at `speed` may roll on once its poses or its orders have stopped coming. */
export const blindDistance = (speed: number, settings: Settings): number =>
  speed * Math.max(settings.poseTimeout, settings.heartbeatTimeout) + stoppingDistance(speed, settings);

import type { Settings } from "../settings/schema.js";

/** Stands in for "no limit", in m/s², and keeps the arithmetic finite. */
const BRISK = 50;

export const accelerationOf = ({ accelerationLimit }: Settings): number => accelerationLimit || BRISK;

export const brakingDistance = (speed: number, settings: Settings): number =>
  speed ** 2 / (2 * accelerationOf(settings));

/** How far a robot at `speed` may roll on from the pose that makes the mission tell it to stop. */
export const stoppingDistance = (speed: number, settings: Settings): number =>
  speed * settings.reactionTime + brakingDistance(speed, settings);

import { direction, distance, dot, type Point } from "../geometry/point.js";
import type { Route } from "../model/route.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";

/** How far a robot may cut a corner, in metres, even with no tracking margin. */
const LEAST_CORNER_CUT = 0.002;
/** A gap drawn 3a long stays a full gap, whichever way it rounds. In metres. */
const DABBING_SLACK = 1e-6;

/** Seconds from rest to rest, with no waits. */
export function drivingTime(route: Route, robot: Robot, settings: Settings): number {
  const switches = route.filter((_, index) => nozzleSwitchesAt(route, index)).length;
  return legTimes(route, robot, settings).reduce((sum, time) => sum + time, switches * settings.nozzleSwitchTime);
}

export const nozzleSwitchesAt = (route: Route, index: number): boolean =>
  (route[index].mode === "fill") !== (index > 0 && route[index - 1].mode === "fill");

/** Seconds for each leg, with the robot at rest at both ends of the route and wherever the nozzle needs time. */
export function legTimes(route: Route, robot: Robot, settings: Settings): number[] {
  const lengths = route.slice(1).map((to, index) => distance(route[index], to));
  const limits = speedLimits(route, lengths, robot, settings);
  const acceleration = settings.accelerationLimit;
  if (acceleration === 0) return lengths.map((length, leg) => length / limits[leg]);

  const speeds = route.map((corner, index) => {
    if (index === 0 || index === lengths.length) return 0;
    if (settings.nozzleSwitchTime > 0 && nozzleSwitchesAt(route, index)) return 0;
    return Math.min(
      limits[index - 1],
      limits[index],
      cornerSpeed(route[index - 1], corner, route[index + 1], settings),
    );
  });
  const reachable = (speed: number, leg: number) => Math.sqrt(speed * speed + 2 * acceleration * lengths[leg]);
  for (let leg = 0; leg < lengths.length; leg++) {
    speeds[leg + 1] = Math.min(speeds[leg + 1], reachable(speeds[leg], leg));
  }
  for (let leg = lengths.length - 1; leg >= 0; leg--) {
    speeds[leg] = Math.min(speeds[leg], reachable(speeds[leg + 1], leg));
  }
  return lengths.map((length, leg) => {
    const [entry, exit] = [speeds[leg], speeds[leg + 1]];
    const peak = Math.min(limits[leg], Math.sqrt(acceleration * length + (entry * entry + exit * exit) / 2));
    return length === 0 ? 0 : (length + ((peak - entry) ** 2 + (peak - exit) ** 2) / (2 * acceleration)) / peak;
  });
}

/**
 * The fastest way through a corner; infinite on a straight line or with no acceleration limit. Omni wheels need not
 * turn the body, so the robot rounds the corner on the arc that cuts it by half the tracking margin.
 */
export function cornerSpeed(before: Point, corner: Point, after: Point, settings: Settings): number {
  const cosineOfHalfTurn = Math.sqrt(Math.max(0, 1 + dot(direction(before, corner), direction(corner, after))) / 2);
  if (settings.accelerationLimit === 0 || cosineOfHalfTurn >= 1) return Infinity;
  const cut = Math.max(LEAST_CORNER_CUT, settings.trackingMargin / 2);
  return Math.sqrt((settings.accelerationLimit * cut * cosineOfHalfTurn) / (1 - cosineOfHalfTurn));
}

/** No dabbing: a gap under 3a between two fill runs is held to the fill speed. */
function speedLimits(route: Route, lengths: readonly number[], robot: Robot, settings: Settings): number[] {
  const limits = lengths.map(() => robot.exploreSpeed);
  let gapStart = 0;
  let gapLength = Infinity;
  lengths.forEach((length, leg) => {
    if (route[leg].mode !== "fill") {
      gapLength += length;
      return;
    }
    if (gapLength < 3 * settings.nozzleRadius - DABBING_SLACK) {
      limits.fill(Math.min(robot.fillSpeed, robot.exploreSpeed), gapStart, leg);
    }
    limits[leg] = robot.fillSpeed;
    gapStart = leg + 1;
    gapLength = 0;
  });
  return limits;
}

import type { Route } from "../model/route.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { plannedAcceleration } from "./braking.js";
import { bendAt, cornerCut, cornerSpeed, roundingDistance, speedInReach, turnsOf } from "./corners.js";
import { MeasuredPath } from "./measuredPath.js";
import { runsByLeg, speedOn } from "./runs.js";

/** Seconds from rest to rest, with no waits. */
export function drivingTime(route: Route, robot: Robot, settings: Settings): number {
  const switches = route.filter((_, index) => nozzleSwitchesAt(route, index)).length;
  return legTimes(route, robot, settings).reduce((sum, time) => sum + time, switches * settings.nozzleSwitchTime);
}

/** The least that a wait before a leg costs, in seconds: braking, starting again, and working the nozzle. */
export function leastWait(fills: boolean, robot: Robot, settings: Settings): number {
  const speed = fills ? robot.fillSpeed : robot.exploreSpeed;
  const braking = settings.accelerationLimit > 0 ? speed / plannedAcceleration(settings) : 0;
  return braking + (fills ? 2 * settings.nozzleSwitchTime : 0);
}

export const nozzleSwitchesAt = (route: Route, index: number): boolean =>
  (route[index].mode === "fill") !== (index > 0 && route[index - 1].mode === "fill");

/** Seconds for each leg, with the robot at rest at both ends of the route and wherever the nozzle switches slowly. */
export const legTimes = (route: Route, robot: Robot, settings: Settings): number[] =>
  baseTimes(route, robot, settings).map((seconds, leg) => route[leg].seconds ?? seconds);

/** The same for the base alone, which waits for no stroke. */
export function baseTimes(route: Route, robot: Robot, settings: Settings): number[] {
  if (route.length < 2) return [];
  const path = new MeasuredPath(route);
  const runs = runsByLeg(route, settings);
  const limits = runs.map((run) => speedOn(run, robot));
  if (settings.accelerationLimit === 0) return limits.map((limit, leg) => path.legLength(leg) / limit);

  const [acceleration, turns] = [plannedAcceleration(settings), turnsOf(path)];
  const speeds = route.map((_, corner) => {
    if (corner === 0 || corner === limits.length) return 0;
    if (settings.nozzleSwitchTime > 0 && nozzleSwitchesAt(route, corner)) return 0;
    const cut = cornerCut(runs[corner - 1].fills || runs[corner].fills, settings);
    const speed = cornerSpeed(bendAt(path, turns, corner, cut), cut, acceleration);
    return Math.min(limits[corner - 1], limits[corner], speed);
  });
  const keepInReach = (to: number, from: number) => {
    const way = path.legLength(Math.min(from, to)) - roundingDistance(turns[from], speeds[from], acceleration);
    speeds[to] = Math.min(speeds[to], speedInReach(turns[to], speeds[from], way, acceleration));
  };
  for (let leg = 0; leg <= path.lastLeg; leg++) keepInReach(leg + 1, leg);
  for (let leg = path.lastLeg; leg >= 0; leg--) keepInReach(leg, leg + 1);

  const roundings = speeds.map((speed, corner) => roundingDistance(turns[corner], speed, acceleration));
  // Parabolas that a short leg has no room for spill onto the legs beside it.
  const spills = limits.map((_, leg) => Math.max(0, roundings[leg] + roundings[leg + 1] - path.legLength(leg)) / 2);
  return limits.map((limit, leg) => {
    const [length, entry, exit] = [path.legLength(leg), speeds[leg], speeds[leg + 1]];
    const first = entry && roundings[leg] + (spills[leg - 1] ?? 0);
    const last = exit && roundings[leg + 1] + (spills[leg + 1] ?? 0);
    const straight = length - first - last;
    if (straight <= 0) return length && (2 * length) / (entry + exit);
    const peak = Math.min(limit, Math.sqrt(acceleration * straight + (entry ** 2 + exit ** 2) / 2));
    const straightTime = (straight + ((peak - entry) ** 2 + (peak - exit) ** 2) / (2 * acceleration)) / peak;
    return straightTime + (first && first / entry) + (last && last / exit);
  });
}

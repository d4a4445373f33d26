import { distance } from "../geometry/point.js";
import { withoutWaits, type Route } from "../model/route.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { brakingDistance } from "./braking.js";
import { MeasuredPath } from "./measuredPath.js";

/** A gap drawn 3a long stays a full gap, whichever way it rounds. In metres. */
const ROUNDING = 1e-6;
/** The longest time between two poses, in seconds, that lets a robot roll through a switch of the nozzle. */
const POSE_INTERVAL = 0.1;

/** Legs in a row that are driven with the nozzle open, or with it shut. */
export interface Run {
  readonly firstLeg: number;
  /** The leg after its last. */
  readonly endLeg: number;
  readonly fills: boolean;
  /** The 3a rule: a short gap between fill runs is held to the fill speed, or dabbing would beat filling. */
  readonly isShortGap: boolean;
}

/** The most by which a robot that rolls into a fill run opens its nozzle early, or one that rolls out shuts it late. */
export const switchingDistance = (fillSpeed: number, settings: Settings): number =>
  brakingDistance(fillSpeed, settings) + fillSpeed * (settings.modeDelay + POSE_INTERVAL);

/** The shortest gap between fill runs that is not short. A plan that is to be driven allows for rolling switches. */
export const shortestGap = (settings: Settings): number =>
  3 * settings.nozzleRadius + (settings.trackingMargin > 0 ? 2 * switchingDistance(settings.fillSpeed, settings) : 0);

/** `sinceFill` is how far the robot has driven since it last filled: the way to the first fill run may end a gap too. */
export function runsOf(route: Route, settings: Settings, sinceFill = Infinity): Run[] {
  const runs: Run[] = [];
  const fillsOn = (leg: number) => route[leg].mode === "fill";
  for (let leg = 0, firstLeg = 0, length = sinceFill; leg < route.length - 1; leg++) {
    length += distance(route[leg], route[leg + 1]);
    const [endLeg, fills] = [leg + 1, fillsOn(leg)];
    const isLast = endLeg === route.length - 1;
    if (!isLast && fillsOn(endLeg) === fills) continue;
    const isGap = !fills && !isLast;
    runs.push({ firstLeg, endLeg, fills, isShortGap: isGap && length < shortestGap(settings) - ROUNDING });
    [firstLeg, length] = [endLeg, 0];
  }
  return runs;
}

/** The run that each leg belongs to. */
export const runsByLeg = (route: Route, settings: Settings): Run[] =>
  runsOf(route, settings).flatMap((run) => new Array<Run>(run.endLeg - run.firstLeg).fill(run));

export const speedOn = ({ fills, isShortGap }: Run, { exploreSpeed, fillSpeed }: Robot): number =>
  fills ? fillSpeed : isShortGap ? Math.min(fillSpeed, exploreSpeed) : exploreSpeed;

/** A run between two distances along the path. */
export interface MeasuredRun {
  readonly start: number;
  readonly end: number;
  readonly fills: boolean;
  readonly speed: number;
}

/** The plan's waits are left out: who waits for whom is settled as the robots drive. */
export function measuredRunsOf(waypoints: Route, robot: Robot, settings: Settings, sinceFill: number): MeasuredRun[] {
  const route = withoutWaits(waypoints);
  const { marks } = new MeasuredPath(route);
  return runsOf(route, settings, sinceFill).map((run) => ({
    start: marks[run.firstLeg],
    end: marks[run.endLeg],
    fills: run.fills,
    speed: speedOn(run, robot),
  }));
}

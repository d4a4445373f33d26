import type { Point } from "../geometry/point.js";
import type { Robot } from "../settings/fleet.js";
import { isFill, SLACK, totalLength, type TrackLeg, type Run } from "./legs.js";
import type { Tolerance } from "./tolerance.js";

/** How much too early, in seconds, rounding may make one leg and all of a robot's legs together. */
const LEG_TIME_SLACK = 0.01;
const TRACK_TIME_SLACK = 0.25;

/**
 * Where one robot is due sooner than its speeds allow. Many small gains count as one more, as does a start before 0.
 * A gap between fill runs that is shorter than `leastGap` is held to the fill speed.
 */
export function hurriedLegs(
  runs: readonly Run[],
  speeds: Omit<Robot, "name">,
  leastGap: number,
  tolerance: Tolerance,
): Point[] {
  const slowed = dabbingGaps(runs, leastGap - tolerance.metres);
  const start = runs[0].legs[0].from;
  const places: Point[] = start.t < 0 ? [start] : [];
  let gained = 0;
  for (const leg of runs.flatMap(({ legs }) => legs)) {
    const speed = isFill(leg) || slowed.has(leg) ? speeds.fillSpeed : speeds.exploreSpeed;
    const gain =
      (leg.length - tolerance.metres) / (speed * tolerance.speed) - (leg.to.t - leg.from.t) - tolerance.seconds;
    if (gain > LEG_TIME_SLACK) places.push(leg.from);
    gained += Math.max(0, gain);
  }
  return gained > TRACK_TIME_SLACK ? [...places, start] : places;
}

/** Dabbing would otherwise fill a crack at the explore speed. */
function dabbingGaps(runs: readonly Run[], leastGap: number): Set<TrackLeg> {
  const gaps: TrackLeg[][] = [];
  for (const { mode, legs } of runs) {
    if (mode === "fill") gaps.push([]);
    else for (const leg of legs) gaps.at(-1)?.push(leg);
  }
  return new Set(gaps.slice(0, -1).flatMap((gap) => (totalLength(gap) < leastGap - SLACK ? gap : [])));
}

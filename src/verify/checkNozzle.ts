import { distance, magnitude, rotate, subtract, type Point } from "../geometry/point.js";
import type { TimedPoint, Track, Waypoint } from "../model/route.js";
import { headingBetween } from "../model/wheels.js";
import type { Settings } from "../settings/schema.js";
import { placeBetween, SLACK } from "./legs.js";
import type { Tolerance } from "./tolerance.js";

/** A move may be this many times as fast as its limit, and moves in a row may gain this many seconds beyond that. */
const SPEED_SLACK = 1.05;
export const TIME_SLACK = 0.02;

/** Where one robot's nozzle breaks each of its limits. */
export interface NozzleCheck {
  readonly beyondReach: readonly Point[];
  readonly outsideFill: readonly Point[];
  readonly sealedTooFast: readonly Point[];
  readonly movedTooFast: readonly Point[];
}

export interface Sample extends TimedPoint {
  /** From the robot's centre to the nozzle, in the robot's own frame. */
  readonly arm: Point;
}

export function checkNozzle(track: Track, settings: Settings, tolerance: Tolerance): NozzleCheck {
  const { waypoints, strokes = [] } = track;
  const spells = fillSpells(waypoints, TIME_SLACK + tolerance.seconds);
  let spell = 0;
  const outsideFill = strokes.flatMap((stroke) => {
    while (spell < spells.length && spells[spell].until < stroke[stroke.length - 1].t) spell++;
    return spell === spells.length || stroke[0].t < spells[spell].from ? stroke[0] : [];
  });
  const samples = armsOf(track);
  return {
    beyondReach: samples.filter(({ arm }) => magnitude(arm) > settings.nozzleRadius + SLACK + tolerance.metres),
    outsideFill,
    sealedTooFast: strokes.flatMap((stroke) => tooFast(stroke, distance, settings.sealSpeed, tolerance)),
    movedTooFast: tooFast(samples, (from, to) => distance(from.arm, to.arm), settings.nozzleSpeed, tolerance),
  };
}

/** The open nozzle at each corner of its strokes and of its base's way. */
export function armsOf({ waypoints, strokes = [] }: Track): Sample[] {
  const samples: Sample[] = [];
  let passed = 0;
  const sample = ({ x, y }: Point, t: number) => {
    const [from, to] = [waypoints[Math.max(0, passed - 1)], waypoints[Math.min(passed, waypoints.length - 1)]];
    const { heading = 0 } = headingBetween(from, to, to.t > from.t ? (t - from.t) / (to.t - from.t) : 0);
    samples.push({ x, y, t, arm: rotate(subtract({ x, y }, placeBetween(from, to, t)), -heading) });
  };
  for (const stroke of strokes) {
    stroke.forEach((point, at) => {
      // Between the corners of both, base and nozzle move evenly, so the arm is longest at one of them.
      for (; passed < waypoints.length && waypoints[passed].t < point.t; passed++) {
        if (at > 0) sample(placeBetween(stroke[at - 1], point, waypoints[passed].t), waypoints[passed].t);
      }
      sample(point, point.t);
    });
  }
  return samples;
}

/** When the robot fills without a break, with slack at both ends. */
function fillSpells(waypoints: readonly Waypoint[], slack: number): { from: number; until: number }[] {
  const spells: { from: number; until: number }[] = [];
  waypoints.slice(1).forEach((to, leg) => {
    if (waypoints[leg].mode !== "fill") return;
    const [from, until, last] = [waypoints[leg].t - slack, to.t + slack, spells.at(-1)];
    if (last && last.until >= from) last.until = until;
    else spells.push({ from, until });
  });
  return spells;
}

/** A limit of 0 is none. */
export function tooFast<Moment extends TimedPoint>(
  moments: readonly Moment[],
  wayBetween: (from: Moment, to: Moment) => number,
  limit: number,
  tolerance: Tolerance,
) {
  let gained = 0;
  return moments.filter((to, at) => {
    if (at === 0 || limit === 0) return false;
    const from = moments[at - 1];
    const least = wayBetween(from, to) / (limit * SPEED_SLACK);
    gained = Math.max(0, gained + least - (to.t - from.t));
    const isTooFast = gained > TIME_SLACK + tolerance.seconds + tolerance.metres / limit;
    if (isTooFast) gained = 0;
    return isTooFast;
  });
}

import { distance, lerp, magnitude } from "../../geometry/point.js";
import type { Track, Waypoint } from "../../model/route.js";
import { nozzleLimits } from "../../motion/nozzle.js";
import type { Settings } from "../../settings/schema.js";
import { armsOf } from "../../verify/checkNozzle.js";

/** The share of `turn_rate`, and of what the nozzle's speed leaves over, that a plan uses. The rest corrects errors. */
const PLANNED_SHARE = 0.8;
/** Radians for each metre: a follower turns by its place on the path, so it must not turn on the spot. */
const MOST_PER_METRE = 4;
/** In m/s²: a base that turns as it drives is pushed aside by its own lag, in step with speed times rate. */
const MOST_SWERVE = 0.9;

/** A place on a track, with the radians by which the robot could have turned since the track began. */
export interface TurnMark extends Waypoint {
  readonly leg: number;
  readonly budget: number;
}

/** The track's waypoints, and a mark between them wherever the nozzle changes how fast the body may turn. */
export function turnMarksOf(track: Track, settings: Settings): TurnMark[] {
  const { waypoints } = track;
  const { againstBody } = nozzleLimits(settings);
  const arms = againstBody < Infinity ? armsOf(track) : [];
  /** From the sample before `next` to that one. The body's turning moves the nozzle against it too. */
  const rateUntil = (next: number) => {
    const [from, to] = [arms[next - 1], arms[next]];
    if (!from || !to) return Infinity;
    const spare = againstBody - distance(from.arm, to.arm) / (to.t - from.t);
    return spare > 0 ? spare / Math.max(magnitude(from.arm), magnitude(to.arm)) : 0;
  };
  const marks: TurnMark[] = waypoints.slice(0, 1).map((start) => ({ ...start, leg: 0, budget: 0 }));
  let next = 0;
  waypoints.slice(1).forEach((to, leg) => {
    const from = waypoints[leg];
    const speed = distance(from, to) / (to.t - from.t) || 0;
    const driven = Math.min(MOST_PER_METRE * speed, MOST_SWERVE / speed);
    const reach = (mark: Waypoint, leg: number) => {
      const last = marks[marks.length - 1];
      const rate = Math.min(driven, PLANNED_SHARE * Math.min(settings.turnRate, rateUntil(next)));
      marks.push({ ...mark, leg, budget: last.budget + rate * (mark.t - last.t) });
    };
    for (; next < arms.length && arms[next].t < to.t; next++) {
      const { t } = arms[next];
      if (t <= marks[marks.length - 1].t) continue;
      reach({ ...lerp(from, to, (t - from.t) / (to.t - from.t)), t, mode: from.mode }, leg);
    }
    reach(to, leg + 1);
  });
  return marks;
}

/** The same marks, with one more at each whole number of steps of the budget. Those are returned by themselves too. */
export function withSteps(marks: readonly TurnMark[], step: number): { all: TurnMark[]; steps: TurnMark[] } {
  const [all, steps] = [marks.slice(0, 1), marks.slice(0, 1)];
  marks.slice(1).forEach((to, at) => {
    const from = marks[at];
    for (let budget = steps.length * step; budget < to.budget; budget = steps.length * step) {
      const share = (budget - from.budget) / (to.budget - from.budget);
      const mark = { ...from, ...lerp(from, to, share), t: from.t + share * (to.t - from.t), budget };
      steps.push(mark);
      all.push(mark);
    }
    all.push(to);
  });
  return { all, steps };
}

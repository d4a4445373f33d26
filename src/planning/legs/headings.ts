import { BeadDots } from "../../model/beadDots.js";
import type { Track, Waypoint } from "../../model/route.js";
import { hasWheels, turnBetween } from "../../model/wheels.js";
import { nozzleLimits } from "../../motion/nozzle.js";
import type { Settings } from "../../settings/schema.js";
import { TIME_SLACK } from "../../verify/checkNozzle.js";
import type { Scene } from "../scene.js";
import { turnMarksOf, withSteps, type TurnMark } from "./turnSteps.js";
import { HEADING_STEP, HEADINGS, WheelCosts, wrapped } from "./wheelCosts.js";

/** In metres: between two dots of a bead, and the bead that one step of turning must save. */
const [DOT_SPACING, TURN_COST] = [0.04, 0.0002];
/** Headings are averaged over this many steps to each side, as a base cannot change its rate at once. */
const SMOOTHING = 2;
/** In radians: how far the headings of the waypoints may stray from those that were chosen. */
const TOLERANCE = 0.012;

/**
 * Turns each robot so that its wheels pass beside wet beads. No place or time changes, so this comes after the timing,
 * which tells what is wet when.
 */
export function withHeadings(tracks: readonly Track[], { settings, wet, headings }: Scene): Track[] {
  if (!hasWheels(settings)) return [...tracks];
  const costs = new WheelCosts(new BeadDots(tracks, wet, DOT_SPACING), settings);
  return tracks.map((track, robot) => {
    if (track.waypoints.length === 0) return track;
    const { all, steps } = withSteps(turnMarksOf(track, settings), HEADING_STEP);
    const chosen = smoothed(cheapestHeadings(all, steps, costs, headings?.[robot]));
    const headingAt = ({ budget }: TurnMark) => {
      const step = Math.min(budget / HEADING_STEP, chosen.length - 1);
      const [before, after] = [chosen[Math.floor(step)], chosen[Math.ceil(step)]];
      return before + (step % 1) * (after - before);
    };
    return { ...track, waypoints: fewestWaypoints(all, all.map(headingAt), toleranceOf(settings)) };
  });
}

/** A straighter turn must not take a nozzle that is at its limit beyond it. */
const toleranceOf = (settings: Settings): number =>
  Math.min(TOLERANCE, (nozzleLimits(settings).againstBody * TIME_SLACK) / (3 * settings.nozzleRadius));

/** A heading for each step, by dynamic programming: from one step to the next it changes by one step at most. */
function cheapestHeadings(all: readonly TurnMark[], steps: readonly TurnMark[], wheels: WheelCosts, start?: number) {
  const first = Math.round((start ?? 0) / HEADING_STEP);
  let costs = new Float64Array(HEADINGS).fill(start === undefined ? 0 : Infinity);
  costs[wrapped(first)] = 0;
  let next = new Float64Array(HEADINGS);
  const turns = new Int8Array(steps.length * HEADINGS);
  let step = 0;
  all.slice(1).forEach((to, at) => {
    const from = all[at];
    // A step's heading stands for the way on both sides of it.
    if (step + 1 < steps.length && from.budget + to.budget >= (2 * step + 1) * HEADING_STEP) {
      step++;
      for (let heading = 0; heading < HEADINGS; heading++) {
        const right = costs[wrapped(heading - 1)] + TURN_COST;
        const left = costs[wrapped(heading + 1)] + TURN_COST;
        next[heading] = Math.min(costs[heading], right, left);
        turns[step * HEADINGS + heading] = next[heading] === costs[heading] ? 0 : right <= left ? 1 : -1;
      }
      [costs, next] = [next, costs];
    }
    wheels.add(costs, from, to);
  });
  const chosen = steps.map(() => costs.indexOf(Math.min(...costs)));
  for (let at = step; at > 0; at--) chosen[at - 1] = chosen[at] - turns[at * HEADINGS + wrapped(chosen[at])];
  return chosen.map((heading) => (start ?? chosen[0] * HEADING_STEP) + (heading - chosen[0]) * HEADING_STEP);
}

/** A moving mean. Mirrored through the first heading, it keeps that one, and turns no faster than they do. */
function smoothed(headings: readonly number[]): number[] {
  const at = (step: number): number =>
    step < 0 ? 2 * headings[0] - at(-step) : headings[Math.min(step, headings.length - 1)];
  return headings.map((_, step) => {
    let sum = 0;
    for (let other = step - SMOOTHING; other <= step + SMOOTHING; other++) sum += at(other);
    return sum / (2 * SMOOTHING + 1);
  });
}

/** The track's own waypoints, and enough marks between them for each leg to turn evenly, and by less than a right angle. */
function fewestWaypoints(marks: readonly TurnMark[], headings: readonly number[], tolerance: number): Waypoint[] {
  const kept = marks.map(({ leg }, at) => leg !== marks[at - 1]?.leg);
  const split = (first: number, last: number) => {
    const [from, to, turn] = [marks[first], marks[last], headings[last] - headings[first]];
    let [farthest, greatest] = [Math.abs(turn) > Math.PI / 2 ? (first + last) >> 1 : first, tolerance];
    for (let at = first + 1; at < last; at++) {
      const off = Math.abs(headings[first] + (turn * (marks[at].t - from.t)) / (to.t - from.t) - headings[at]);
      if (off > greatest) [farthest, greatest] = [at, off];
    }
    if (farthest === first) return;
    kept[farthest] = true;
    split(first, farthest);
    split(farthest, last);
  };
  const own = [...kept.keys()].filter((at) => kept[at]);
  own.slice(1).forEach((last, at) => split(own[at], last));
  return marks.flatMap(({ x, y, t, mode }, at) =>
    kept[at] ? { x, y, t, mode, heading: turnBetween(0, headings[at]) } : [],
  );
}

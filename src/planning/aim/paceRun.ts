import { add, capped, clamp, distance, lerp, subtract, type Point } from "../../geometry/point.js";
import type { TimedPoint } from "../../model/route.js";
import { isNozzleLimited, nozzleLimits } from "../../motion/nozzle.js";
import type { TimedPath } from "../../motion/timedPath.js";
import type { Settings } from "../../settings/schema.js";
import type { LegStroke, NozzlePoint } from "../leg.js";
import type { Visit } from "./orderTargets.js";
import { tautString, type Slot } from "./tautString.js";

/** Where the nozzle last was against the body, and how many seconds it has had to move since. */
export interface Arm {
  readonly offset: Point;
  readonly spare: number;
}

/** A place at which the base turns or changes its pace, with the run's leg that leaves it. */
interface Corner extends TimedPoint {
  readonly leg: number;
}

/** One fill run with its strokes, on a clock that begins with the run. */
export interface PacedRun {
  readonly corners: readonly Corner[];
  readonly strokes: readonly LegStroke[];
  readonly arm: Arm;
}

const SEARCH_STEPS = 12;
/** In seconds. */
const INSTANT = 1e-6;
/** In metres. */
const [REACH_ROUNDING, GREATEST_BEND] = [0.001, 0.025];

/**
 * Times the nozzle as early as its limits and windows allow, and the base as steadily as that lets it. `base` has the
 * times of a base that waits for nothing. They are its measure of progress here, so its top speed is a slope of 1.
 */
export function paceRun(base: TimedPath, visits: readonly Visit[], arm: Arm, settings: Settings): PacedRun {
  const { slots, last } = earliestSlots(base, visits, arm, settings);
  const duration = base.corners[base.lastLeg + 1].t;
  const ending = { t: last.t + duration - last.progress, low: duration, high: duration };
  const isSlowed = ending.t > duration + INSTANT;
  const own = base.corners.map(({ x, y, t }, leg) => ({ x, y, t, leg }));
  const corners = isSlowed ? slowed(base, own, [{ t: 0, low: 0, high: 0 }, ...slots, ending]) : own;
  const strokes = strokesOf(visits, slots, corners, settings);
  return { corners, strokes, arm: { offset: last.offset, spare: last.spare + ending.t - last.t } };
}

/** For each visit its time, and the progress that the base may then have made. */
function earliestSlots(base: TimedPath, visits: readonly Visit[], arm: Arm, settings: Settings) {
  const { overDeck, againstBody } = nozzleLimits(settings);
  const topSpeed = base.corners.reduce(
    (most, { t }, at) => (at > 0 ? Math.max(most, base.legLength(at - 1) / (t - base.corners[at - 1].t)) : 0),
    0,
  );
  const deadlines = visits.map(({ closes }) => base.timeAt(closes));
  for (let at = visits.length - 2; at >= 0; at--) deadlines[at] = Math.min(deadlines[at], deadlines[at + 1]);
  const slots: Slot[] = [];
  let last = { t: 0, progress: 0, ...arm };
  let release = 0;
  visits.forEach((visit, at) => {
    const way = at > 0 ? distance(visits[at - 1], visit) : Infinity;
    const offsetAt = (progress: number) => subtract(visit, base.pointAt(base.distanceAt(progress)));
    const gantryTime = (progress: number) => {
      if (againstBody === Infinity) return 0;
      const [from, to] = [base.distanceAt(last.progress), base.distanceAt(progress)];
      // An open nozzle cannot take the short way while the base turns a corner.
      const turns = visit.isSealedTo && base.legAt(from) !== base.legAt(to);
      return (turns ? way + to - from : distance(offsetAt(progress), last.offset)) / againstBody - last.spare;
    };
    const sealTime = visit.isSealedTo ? way / overDeck : 0;
    const secondsTo = (progress: number) => Math.max(progress - last.progress, sealTime, gantryTime(progress));
    release = Math.max(release, base.timeAt(visit.opens));
    const earliest = Math.max(release, last.progress);
    const progressIn = (seconds: number) => clamp(last.progress + seconds, earliest, Math.max(earliest, deadlines[at]));
    let progress = progressIn(sealTime);
    if (gantryTime(progress) > Math.max(sealTime, progress - last.progress)) {
      progress = leastBetween(earliest, progressIn(gantryTime(progress)), secondsTo);
    }
    const seconds = secondsTo(progress);
    // Where the nozzle's own speed is what counts, the base must be just where it was taken to be, at both ends.
    const isTight =
      againstBody < Infinity &&
      Math.min(way, 2 * settings.nozzleRadius) > (againstBody - topSpeed) * (seconds + last.spare);
    if (isTight && at > 0) slots[at - 1] = { t: last.t, low: last.progress, high: last.progress };
    last = { t: last.t + seconds, progress, offset: offsetAt(progress), spare: 0 };
    const isPinned = isTight || at === 0 || at === visits.length - 1;
    slots.push({
      t: last.t,
      low: isPinned ? progress : release,
      high: isPinned ? progress : Math.max(progress, deadlines[at]),
    });
  });
  return { slots, last };
}

/** Ternary search on a convex cost. Of equals it takes the later. */
function leastBetween(low: number, high: number, costOf: (value: number) => number): number {
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const third = (high - low) / 3;
    if (costOf(low + third) < costOf(high - third)) high -= third;
    else low += third;
  }
  return high;
}

/** The run's own corners, and one more wherever the base changes its pace. */
function slowed(base: TimedPath, own: readonly Corner[], slots: readonly Slot[]): Corner[] {
  const bends = tautString(slots);
  const corners = [own[0]];
  let next = 1;
  bends.slice(1).forEach((to, before) => {
    const from = bends[before];
    for (; next <= base.lastLeg && own[next].t < to.value + INSTANT; next++) {
      const share = (own[next].t - from.value) / (to.value - from.value || 1);
      corners.push({ ...own[next], t: from.t + Math.min(1, share) * (to.t - from.t) });
    }
    if (before < bends.length - 2 && to.t < corners[corners.length - 1].t + INSTANT) return;
    const nearCorner = own.slice(next - 1, next + 1).findLast(({ t }) => Math.abs(t - to.value) < INSTANT);
    const { x, y } = nearCorner ?? base.pointAt(base.distanceAt(to.value));
    corners.push({ x, y, t: to.t, leg: next - 1 });
  });
  return corners;
}

/**
 * Both ends of a move are in reach, but not its middle if the base rounds a corner meanwhile. A nozzle that has the speed
 * bends its stroke a little for that, and any other shuts.
 */
function strokesOf(visits: readonly Visit[], slots: readonly Slot[], base: readonly Corner[], settings: Settings) {
  const strokes: NozzlePoint[][] = [];
  let next = 0;
  visits.forEach(({ x, y, corner, isSealedTo }, at) => {
    const [from, to] = [strokes.at(-1)?.at(-1), { x, y, t: slots[at].t, corner }];
    let goesOn = isSealedTo;
    for (; next < base.length && base[next].t < to.t; next++) {
      const place = from && lerp(from, to, (base[next].t - from.t) / (to.t - from.t));
      const excess = place && goesOn ? distance(place, base[next]) - settings.nozzleRadius : 0;
      if (!place || excess <= REACH_ROUNDING) continue;
      goesOn = excess <= GREATEST_BEND && !isNozzleLimited(settings);
      const bend = add(base[next], capped(subtract(place, base[next]), settings.nozzleRadius));
      if (goesOn) strokes[strokes.length - 1].push({ ...bend, t: base[next].t });
    }
    if (goesOn) strokes[strokes.length - 1].push(to);
    else strokes.push([to]);
  });
  return strokes;
}

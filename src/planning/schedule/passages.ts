import { INSTANT, type Step } from "./steps.js";
import type { Bookings } from "./bookings.js";

/** A robot enters a contested place at least this long after the other has left it, in seconds. */
export const HEADWAY = 0.02;

/** The earliest way to drive one step within one of the spells in which it is free. */
export interface Passage {
  readonly enter: number;
  readonly arrive: number;
  readonly freeUntil: number;
  /** The robot that must pass first, if this one waits. */
  readonly behind?: number;
  readonly previous?: Passage;
}

/** The least that a wait costs before this step, in seconds: braking, starting again, and working the nozzle. */
export type LeastWait = (step: Step) => number;

/** The ways to drive a step after any of `before`, earliest first: safe-interval path planning along a fixed path. */
export function passagesOf(
  step: Step,
  before: readonly Passage[],
  bookings: Bookings,
  leastWait: LeastWait,
): Passage[] {
  const passages: Passage[] = [];
  const pass = (freeFrom: number, freeUntil: number, behind?: number) => {
    let best: Passage | undefined;
    for (const previous of before) {
      const waits = freeFrom > previous.arrive;
      const enter = waits ? Math.max(freeFrom, previous.arrive + leastWait(step)) : previous.arrive;
      const arrive = enter + step.duration;
      if (enter > previous.freeUntil || arrive > freeUntil || arrive >= (best?.arrive ?? Infinity)) continue;
      best = { enter, arrive, freeUntil, behind: waits ? behind : undefined, previous };
    }
    if (best) passages.push(best);
  };
  const clashes = bookings.clashes(step, "booked");
  let freeFrom = 0;
  let behind: number | undefined;
  for (const { enter, leave, robot } of clashes.length > 1 ? clashes.toSorted((a, b) => a.enter - b.enter) : clashes) {
    if (enter - HEADWAY > freeFrom) pass(freeFrom, enter - HEADWAY, behind);
    if (leave + HEADWAY <= freeFrom) continue;
    freeFrom = leave + HEADWAY;
    behind = robot;
  }
  pass(freeFrom, Infinity, behind);
  return passages;
}

/** The passages that lead up to `last`, one a step. */
export function passagesUpTo(last: Passage): Passage[] {
  const passages: Passage[] = [];
  for (let passage = last; passage.previous; passage = passage.previous) passages.push(passage);
  return passages.reverse();
}

/**
 * When to enter each step. The earliest times creep along behind a slower robot, so each wait is joined to the one
 * before it, or taken before the nozzle opens, where the free spells allow. The last step ends no later for that.
 */
export function entryTimes(steps: readonly Step[], passages: readonly Passage[]): number[] {
  const enters = passages.map(({ enter }) => enter);
  const waitBefore = (index: number) =>
    enters[index] - (index > 0 ? enters[index - 1] + steps[index - 1].duration : (passages[0].previous?.arrive ?? 0));
  for (let index = passages.length - 1; index > 0; index--) {
    const wait = waitBefore(index);
    if (wait <= INSTANT) continue;
    let target = index;
    for (let earlier = index - 1; earlier >= 0; earlier--) {
      if (enters[earlier] + wait > (passages[earlier].previous?.freeUntil ?? 0)) break;
      const opensNozzle = steps[earlier].mode === "fill" && (earlier === 0 || steps[earlier - 1].mode !== "fill");
      if (waitBefore(earlier) > INSTANT || (opensNozzle && steps[index].mode === "fill")) {
        target = earlier;
        break;
      }
    }
    for (let moved = target; moved < index; moved++) enters[moved] += wait;
  }
  return enters;
}

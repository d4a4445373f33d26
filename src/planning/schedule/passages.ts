import type { Step } from "./steps.js";
import type { Bookings } from "./bookings.js";

/** A robot enters a contested place at least this long after the other has left it, in seconds. */
export const HEADWAY = 0.02;
/** Of the spells between other robots' bookings, only the first few are tried, and the time after the last. */
const MOST_PASSAGES = 8;

/** The earliest way to drive one step within one of the spells in which it is free. */
export interface Passage {
  readonly enter: number;
  readonly arrive: number;
  readonly freeUntil: number;
  /** The robot that must pass first, if this one waits. */
  readonly behind?: number;
  readonly previous?: Passage;
}

/** The ways to drive a step after any of `before`, earliest first: safe-interval path planning along a fixed path. */
export function passagesOf(step: Step, before: readonly Passage[], bookings: Bookings, leastWait: number): Passage[] {
  const passages: Passage[] = [];
  const pass = (freeFrom: number, freeUntil: number, behind?: number) => {
    let best: Passage | undefined;
    for (const previous of before) {
      const waits = freeFrom > previous.arrive;
      const enter = waits ? Math.max(freeFrom, previous.arrive + leastWait) : previous.arrive;
      const arrive = enter + step.leg.seconds;
      if (enter > previous.freeUntil || arrive > freeUntil || arrive >= (best?.arrive ?? Infinity)) continue;
      best = { enter, arrive, freeUntil, behind: waits ? behind : undefined, previous };
    }
    if (best) passages.push(best);
  };
  const clashes = bookings.clashes(step, before[0].arrive - HEADWAY);
  let freeFrom = 0;
  let behind: number | undefined;
  for (const { enter, leave, robot } of clashes.sort((a, b) => a.enter - b.enter)) {
    if (enter - HEADWAY > freeFrom && passages.length < MOST_PASSAGES) pass(freeFrom, enter - HEADWAY, behind);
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

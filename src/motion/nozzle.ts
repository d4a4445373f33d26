import { distance, type Point } from "../geometry/point.js";
import { sharesWithin } from "../geometry/segment.js";
import { footprintOf } from "../model/wheels.js";
import type { Settings } from "../settings/schema.js";
import type { MeasuredPath } from "./measuredPath.js";

/** The distances along a path between which a robot has a place within its nozzle's reach. */
export interface Window {
  readonly opens: number;
  readonly closes: number;
}

/** In metres a second: of the open nozzle over the deck, and of the nozzle against the body. */
export const nozzleLimits = ({ sealSpeed, nozzleSpeed }: Settings) => ({
  overDeck: sealSpeed || Infinity,
  againstBody: nozzleSpeed || Infinity,
});

/** Whether a base may ever have to slow for its nozzle. */
export const isNozzleLimited = ({ sealSpeed, nozzleSpeed }: Settings): boolean => sealSpeed > 0 || nozzleSpeed > 0;

/** Routes keep the whole tracking margin. The nozzle uses half of it, so that a robot need not stop where they just reach. */
export const workingReach = ({ nozzleRadius, trackingMargin }: Settings): number => nozzleRadius - trackingMargin / 2;

/** In metres: the least by which a window reaches beyond its point. */
export const LEAST_SPARE = 0.003;
/** In metres: how far an open nozzle keeps from a wheel that it could touch. */
const WHEEL_SPARE = 0.04;

/** When a place is sealed from about `along`: while it is in reach, and not before the front wheels are past it. */
export function sealingWindow(path: MeasuredPath, place: Point, along: number, reach: number, settings: Settings) {
  const window = windowAt(path, place, along, reach);
  const inner = footprintOf(settings).inner - WHEEL_SPARE;
  if (inner >= reach) return window;
  const within = Math.min(reach, Math.max(inner, distance(place, path.pointAt(along)) + LEAST_SPARE));
  return { opens: windowAt(path, place, along, within).opens, closes: window.closes };
}

/** The window about `along`. It is just that one distance if the place is not in reach from there. */
function windowAt(path: MeasuredPath, place: Point, along: number, reach: number): Window {
  const { corners, marks, lastLeg } = path;
  const own = path.legAt(along);
  if (distance(path.pointAt(along, own), place) >= reach) return { opens: along, closes: along };
  let [first, last] = [own, own];
  while (first > 0 && distance(corners[first], place) < reach) first--;
  while (last < lastLeg && distance(corners[last + 1], place) < reach) last++;
  const crossing = (leg: number, end: 0 | 1) =>
    marks[leg] + path.legLength(leg) * sharesWithin(reach, place, corners[leg], corners[leg + 1])[end];
  return { opens: Math.min(along, crossing(first, 0)), closes: Math.max(along, crossing(last, 1)) };
}

/** In metres a second. A nozzle without limits still moves straight between two commands, and must follow the crack. */
export const FASTEST_SEALING = 3;

/** A centre that is planned to pass this near a stroke may cross it as driven. */
export const wetGap = ({ trackingMargin }: Settings): number => trackingMargin + 0.03;
/** A mission halts a robot whose path comes this near a wet stroke. */
export const haltingGap = ({ trackingMargin }: Settings): number => trackingMargin / 2 + 0.01;

/**
 * In nozzle radii of path. A robot may cross a wet stroke within 2a of where it seals. Gates keep well within that,
 * a plan waits beyond the second figure, and the mission halts beyond the third: so never where its plan drives on.
 */
export const NEAR_OWN_SEALING = { planned: 1.2, waited: 1.6, driven: 1.8 };
/** In metres. A robot that stands beside a wet stroke may drive this far to get clear, if it does not cross it. */
export const STEPPING_OFF = 0.15;

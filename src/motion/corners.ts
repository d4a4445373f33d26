// Omni wheels need not turn the body, so a robot rounds a corner on a parabola: a constant acceleration takes it from
// one leg's velocity to the next's. A change of velocity Δv at acceleration a cuts the corner by Δv² ÷ 8a.
import { clamp, distance } from "../geometry/point.js";
import type { Settings } from "../settings/schema.js";
import type { MeasuredPath } from "./measuredPath.js";

/** In metres. A crack at the kerb leaves the nozzle no margin, so corners are hardly cut while filling. */
const FILL_CUT = 0.003;
/** In metres. A wider margin is there for localisation, and is not spent on speed. */
const GREATEST_CUT = 0.02;
/** Corners are weighed together over at most this many metres, and up to this many at a time. */
const BEND_LENGTH = 1;
const MOST_BEND_CORNERS = 40;

/** How far a robot may cut a corner, in metres. */
export const cornerCut = (fills: boolean, { trackingMargin }: Settings): number =>
  fills ? FILL_CUT : clamp(trackingMargin / 2, FILL_CUT, GREATEST_CUT);

/** Infinite on a straight line. */
export const cornerSpeed = (turn: number, cut: number, acceleration: number): number =>
  Math.sqrt(8 * acceleration * cut) / turn;

/** How far before a corner the parabola begins, and how far after it ends. */
export const roundingDistance = (turn: number, speed: number, acceleration: number): number =>
  (speed ** 2 * turn) / (2 * acceleration);

/**
 * The greatest speed at a corner, given the speed and the turn at the other end of its leg. Only the part of the leg
 * between the two parabolas serves to change speed.
 */
export function speedInReach(
  turn: number,
  other: { speed: number; turn: number },
  length: number,
  acceleration: number,
) {
  const squared = (other.speed ** 2 * (1 - other.turn) + 2 * acceleration * length) / (1 + turn);
  return Math.sqrt(Math.max(squared, other.speed ** 2));
}

/** The seconds that a long leg at `legSpeed` loses to a corner at one of its ends, which is taken at `speed`. */
export const cornerDelay = (turn: number, speed: number, legSpeed: number, acceleration: number): number =>
  ((legSpeed - speed) * (legSpeed - speed + speed * turn)) / (2 * acceleration * legSpeed);

/** At each corner, the change of the unit heading: about the angle in radians, and 2 for a reversal. */
export function turnsOf(path: MeasuredPath): Float64Array {
  const turns = new Float64Array(path.corners.length);
  for (let leg = 0, before = -1; leg <= path.lastLeg; leg++) {
    if (path.legLength(leg) === 0) continue;
    if (before >= 0) turns[leg] = distance(path.headingOf(before), path.headingOf(leg));
    before = leg;
  }
  return turns;
}

/**
 * A corner's turn, with a share of each neighbour's whose parabola overlaps its own: all of it at the same place, and
 * none at a parabola's length. So short legs along an arc give the arc's speed, √(a × radius).
 */
export function bendAt({ marks }: MeasuredPath, turns: Float64Array, corner: number, cut: number): number {
  let [bend, sum, moment] = [turns[corner], turns[corner], 0];
  for (let [back, ahead] = [corner - 1, corner + 1]; bend > 0 && ahead - back <= MOST_BEND_CORNERS;) {
    const behind = back > 0 ? marks[corner] - marks[back] : Infinity;
    const before = ahead < marks.length - 1 ? marks[ahead] - marks[corner] : Infinity;
    const way = Math.min(behind, before);
    if (way >= Math.min(BEND_LENGTH, (8 * cut) / bend)) break;
    const turn = turns[behind < before ? back-- : ahead++];
    sum += turn;
    moment += turn * way;
    bend = sum / (1 + moment / (8 * cut));
  }
  return bend;
}

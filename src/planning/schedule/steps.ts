import type { Point } from "../../geometry/point.js";
import { lengthOf, legBetween, splitLeg, type Leg } from "../leg.js";

/** A robot may wait this often along a leg, in metres. */
export const STEP_LENGTH = 0.2;

/** A short leg of one robot, which it holds from `enter` to `leave`. Any wait is spent at its end. */
export class Step {
  /** "wanted" is still to be timed; "dropped" will never be driven. */
  state: "wanted" | "booked" | "dropped" = "wanted";
  enter = NaN;
  leave = NaN;
  /** Another robot's step that was last found to want the place where this one ends. */
  rival: Step | undefined;
  readonly from: Point;
  readonly to: Point;
  /** The middle. */
  readonly x: number;
  readonly y: number;
  /** A stand is where a robot waits between drives. */
  readonly isStand: boolean;

  constructor(
    readonly robot: number,
    readonly leg: Leg,
  ) {
    ({ from: this.from, to: this.to } = leg);
    this.x = (leg.from.x + leg.to.x) / 2;
    this.y = (leg.from.y + leg.to.y) / 2;
    this.isStand = leg.purpose === "wait";
  }
}

export const standAt = (robot: number, place: Point): Step => new Step(robot, legBetween(place, place, "wait"));

/** One search tries the same sealing legs again and again, and their strokes are dear to cut. */
const known = new WeakMap<Leg, readonly Leg[]>();

export function stepsOf(legs: readonly Leg[], robot: number): Step[] {
  return legs.flatMap((leg) => {
    const count = Math.max(Math.ceil(lengthOf(leg) / STEP_LENGTH), Number(leg.seconds > 0 || leg.purpose === "seal"));
    if (count === 0) return [];
    const pieces =
      known.get(leg) ??
      splitLeg(
        leg,
        Array.from({ length: count - 1 }, (_, at) => (at + 1) / count),
      );
    if (leg.purpose === "seal") known.set(leg, pieces);
    return pieces.map((piece) => new Step(robot, piece));
  });
}

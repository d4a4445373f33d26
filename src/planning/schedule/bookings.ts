import { cellKey } from "../../geometry/buckets.js";
import { distance, norm, type Point } from "../../geometry/point.js";
import { distanceToSegment } from "../../geometry/segment.js";
import { standAt, STEP_LENGTH, type Step } from "./steps.js";

/** How much nearer than they stood, in metres, robots parked close together may come: a way out needs some width. */
export const BERTH_SLACK = 0.0005;
const LOOK_UP_EFFORT = 30;
const NO_STEPS: readonly Step[] = [];

/** Work is counted in steps compared, not by the clock, so that a search ends alike on every machine. */
export interface Effort {
  spent: number;
}

/** Every robot's steps by place: those booked for a time, and those still wanted. */
export class Bookings {
  private readonly buckets = new Map<number, Step[]>();
  /** Steps whose middles are farther apart than this cannot clash. */
  private readonly range: number;

  /** `berths` lists the robots' starts, and their homes: places that may lie nearer each other than `separation`. */
  constructor(
    readonly separation: number,
    private readonly berths: readonly (readonly (Point | undefined)[])[],
    private readonly effort: Effort,
  ) {
    this.range = separation + STEP_LENGTH;
  }

  add(step: Step): void {
    const key = cellKey(Math.floor(step.x / this.range), Math.floor(step.y / this.range));
    const bucket = this.buckets.get(key);
    if (bucket) bucket.push(step);
    else this.buckets.set(key, [step]);
  }

  /** Other robots' steps, in the given state, that must not be held at the same time as this one. */
  clashes(step: Step, state: "wanted" | "booked", most = Infinity): readonly Step[] {
    const column = Math.floor(step.x / this.range);
    const row = Math.floor(step.y / this.range);
    this.effort.spent += LOOK_UP_EFFORT;
    let found: Step[] | undefined;
    for (let around = 4; around < 13; around++) {
      const bucket = this.buckets.get(cellKey(column + (around % 3) - 1, row + (((around / 3) | 0) % 3) - 1));
      if (!bucket) continue;
      this.effort.spent += bucket.length;
      for (const other of bucket) {
        if (other.robot === step.robot || other.state !== state || !this.clash(step, other)) continue;
        if ((found ??= []).push(other) >= most) return found;
      }
    }
    return found ?? NO_STEPS;
  }

  /** From when no other robot's booking touches this step's place; infinite when one stands there. */
  freeFrom(step: Step): number {
    return this.clashes(step, "booked").reduce((latest, { leave }) => Math.max(latest, leave), 0);
  }

  /** Whether another robot still wants to pass where this step ends. */
  isEndWanted(step: Step): boolean {
    if (step.rival?.state !== "wanted") step.rival = this.clashes(standAt(step.robot, step.to), "wanted", 1).at(0);
    return step.rival !== undefined;
  }

  clash(one: Step, other: Step): boolean {
    const apart = norm(one.x - other.x, one.y - other.y);
    if (apart >= this.range) return false;
    const bothMove = !one.isStand && !other.isStand;
    if (bothMove && apart < Math.max(this.separation, STEP_LENGTH)) return true;
    // Steps this far apart cannot cross, so one of them is nearest to the other at an end.
    const gap = Math.min(gapFromEnds(one, other), gapFromEnds(other, one));
    return gap < this.separation && gap < this.leastGap(one, other) && gap < this.leastGap(other, one);
  }

  /** A robot that leaves or enters its berth may pass a neighbour, who stands in its own, as near as the berths are. */
  private leastGap(step: Step, stand: Step): number {
    let least = this.separation;
    if (!stand.isStand) return least;
    for (const places of this.berths) {
      const [own, other] = [places[step.robot], places[stand.robot]];
      const isInBerth = own && other && distance(other, stand.to) === 0;
      if (isInBerth && Math.min(distance(own, step.from), distance(own, step.to)) < this.separation) {
        least = Math.min(least, distance(own, stand.to) - BERTH_SLACK);
      }
    }
    return least;
  }
}

const gapFromEnds = (step: Step, { from, to }: Step): number =>
  Math.min(distanceToSegment(step.from, from, to), distanceToSegment(step.to, from, to));

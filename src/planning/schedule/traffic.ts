import { distance, type Point } from "../../geometry/point.js";
import { distanceBetweenSegments } from "../../geometry/segment.js";
import { STEP_LENGTH, type Step } from "./steps.js";

/** How much nearer than they stood, in metres, robots parked close together may come: a way out needs some width. */
export const BERTH_SLACK = 0.0005;
/** A robot this near its start or home, in metres, is standing in it. */
const BERTH_RADIUS = 0.1;
const NO_STEPS: readonly Step[] = [];

/** Every robot's steps by place: those booked for a time, and those still wanted. */
export class Traffic {
  private readonly buckets = new Map<number, Step[]>();
  /** Steps whose middles are farther apart than this cannot clash. */
  private readonly range: number;

  /** `berths` lists the robots' starts, and their homes: places that may lie nearer each other than `separation`. */
  constructor(
    readonly separation: number,
    private readonly berths: readonly (readonly Point[])[],
  ) {
    this.range = separation + STEP_LENGTH;
  }

  add(step: Step): void {
    const key = keyOf(Math.floor(middleX(step) / this.range), Math.floor(middleY(step) / this.range));
    const bucket = this.buckets.get(key);
    if (bucket) bucket.push(step);
    else this.buckets.set(key, [step]);
  }

  /** Other robots' steps, in the given state, that must not be held at the same time as this one. */
  clashes(step: Step, state: "wanted" | "booked"): readonly Step[] {
    const x = middleX(step);
    const y = middleY(step);
    const column = Math.floor(x / this.range);
    const row = Math.floor(y / this.range);
    let found: Step[] | undefined;
    for (let around = 0; around < 9; around++) {
      const bucket = this.buckets.get(keyOf(column + (around % 3) - 1, row + ((around / 3) | 0) - 1));
      for (const other of bucket ?? NO_STEPS) {
        if (other.robot === step.robot || other.state !== state) continue;
        if ((middleX(other) - x) ** 2 + (middleY(other) - y) ** 2 > this.range * this.range) continue;
        if (this.clash(step, other)) (found ??= []).push(other);
      }
    }
    return found ?? NO_STEPS;
  }

  /** From when no other robot's booking touches this step's place; infinite when one stands there. */
  freeFrom(step: Step): number {
    return this.clashes(step, "booked").reduce((latest, { leave }) => Math.max(latest, leave), 0);
  }

  isWanted(step: Step): boolean {
    return this.clashes(step, "wanted").length > 0;
  }

  clash(one: Step, other: Step): boolean {
    const gap = distanceBetweenSegments(one.from, one.to, other.from, other.to);
    return gap < this.separation && gap < this.leastGap(one, other) && gap < this.leastGap(other, one);
  }

  /** A robot that leaves or enters its berth may pass a neighbour, who stands in its own, as near as the berths are. */
  private leastGap(step: Step, stand: Step): number {
    let least = this.separation;
    if (stand.kind !== "stand") return least;
    for (const places of this.berths) {
      const own = places[step.robot];
      const isInBerth = distance(places[stand.robot], stand.to) < BERTH_RADIUS;
      if (isInBerth && Math.min(distance(own, step.from), distance(own, step.to)) < this.separation) {
        least = Math.min(least, distance(own, stand.to) - BERTH_SLACK);
      }
    }
    return least;
  }
}

const middleX = ({ from, to }: Step): number => (from.x + to.x) / 2;
const middleY = ({ from, to }: Step): number => (from.y + to.y) / 2;

/** Wraps round, to stay a small integer; far steps that share a bucket are told apart by their distance. */
const keyOf = (column: number, row: number): number => ((column & 0x7fff) << 15) | (row & 0x7fff);

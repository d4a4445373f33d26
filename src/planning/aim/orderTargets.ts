import { distance, type Point } from "../../geometry/point.js";
import { least } from "../../geometry/least.js";
import type { Window } from "../../motion/nozzle.js";

/** A corner of a bead line, with the window in which its robot reaches it, from the start of the run. */
export interface Target extends Point, Window {
  /** Neighbours on one line have numbers that differ by 1. */
  readonly corner: number;
}

/** A target in its turn. With `isSealedTo`, the nozzle comes to it with the valve open. */
export interface Visit extends Target {
  readonly isSealedTo: boolean;
}

/** In metres of the base's way. A stroke is left this early for another, so that the base need not stop for the jump. */
const SPARE_WAY = 0.15;
/** In metres of the base's way. A longer wait for the next target would pour sealant on one spot. */
const LONGEST_WAIT = 0.25;
/** In metres. The valve stays open from the end of one line to that of another this near. */
const LONGEST_JOINT = 0.05;

/**
 * The order in which one run's targets are sealed: earliest deadline first, but a stroke goes on for as long as no other
 * target would drop out of reach. The base never has to drive back. `nozzle` is where the nozzle is at the start.
 */
export function orderTargets(targets: readonly Target[], nozzle: Point): Visit[] {
  const sequence = new Sequence(targets);
  for (let urgent = sequence.urgent; urgent; urgent = sequence.urgent)
    sequence.sealFrom(sequence.startFor(urgent, nozzle));
  return sequence.visits;
}

interface Start {
  readonly target: Target;
  /** Which way along its line: 1 or −1. */
  readonly step: number;
}

class Sequence {
  readonly visits: Visit[] = [];
  private readonly all: ReadonlyMap<number, Target>;
  private readonly left: Map<number, Target>;
  /** The last is the first to close. */
  private readonly byDeadline: Target[];
  private readonly lineEnds: readonly Start[];
  /** How far the base must have come for the visits so far. */
  private along = 0;

  constructor(targets: readonly Target[]) {
    this.all = new Map(targets.map((target) => [target.corner, target]));
    this.left = new Map(this.all);
    this.byDeadline = targets.toSorted((a, b) => b.closes - a.closes);
    const endsOf = (step: number) =>
      targets.filter(({ corner }) => !this.all.has(corner - step)).map((target) => ({ target, step }));
    this.lineEnds = [...endsOf(1), ...endsOf(-1)];
  }

  get urgent(): Target | undefined {
    const { byDeadline, left } = this;
    while (byDeadline.length > 0 && !left.has(byDeadline[byDeadline.length - 1].corner)) byDeadline.pop();
    return byDeadline.at(-1);
  }

  /** An end of the piece about the urgent target that is in reach in time. One that leaves no stub behind is best. */
  startFor(urgent: Target, nozzle: Point): Start {
    const ends = [1, -1].map((step) => {
      let [target, before] = [urgent, this.left.get(urgent.corner - step)];
      while (before && before.opens <= urgent.closes) [target, before] = [before, this.left.get(before.corner - step)];
      return { target, step, leavesStub: before !== undefined };
    });
    const from = this.visits.at(-1) ?? nozzle;
    const wayTo = (target: Target) => distance(from, target) + Math.max(0, target.opens - this.along);
    return least(ends, ({ target, leavesStub }) => (leavesStub ? 1e3 + target.closes : wayTo(target)));
  }

  sealFrom(start: Start): void {
    let isSealedTo = this.rejoin(start.target.corner - start.step, false, start.target);
    for (let next: Start | undefined = start; next; next = this.after(next), isSealedTo = true) {
      this.visit(next.target, isSealedTo);
      this.left.delete(next.target.corner);
      start = next;
    }
    this.rejoin(start.target.corner + start.step, true, start.target);
  }

  private after({ target, step }: Start): Start | undefined {
    const onward = this.left.get(target.corner + step);
    const next = onward
      ? { target: onward, step }
      : this.lineEnds.find((end) => this.left.has(end.target.corner) && distance(end.target, target) <= LONGEST_JOINT);
    const { urgent, along } = this;
    if (!next || !urgent || next.target.opens > Math.min(urgent.closes, along + LONGEST_WAIT)) return undefined;
    const leadsThere = this.leadsTo(next, urgent);
    return leadsThere || next.target.opens <= Math.max(along, urgent.closes - SPARE_WAY) ? next : undefined;
  }

  private leadsTo({ target, step }: Start, urgent: Target): boolean {
    let on: Target | undefined = target;
    while (on && on !== urgent && on.opens <= urgent.closes) on = this.left.get(on.corner + step);
    return on === urgent;
  }

  /** Visits a sealed target again if it is still in reach, so that two strokes on one line leave no gap. */
  private rejoin(corner: number, isSealedTo: boolean, neighbour: Target): boolean {
    const target = this.left.has(corner) ? undefined : this.all.get(corner);
    const fits =
      target &&
      Math.max(target.opens, neighbour.opens, this.along) <= Math.min(target.closes, this.urgent?.closes ?? Infinity);
    if (fits) this.visit(target, isSealedTo);
    return fits === true;
  }

  private visit(target: Target, isSealedTo: boolean): void {
    const { x, y, corner, opens, closes } = target;
    this.along = Math.max(this.along, opens);
    this.visits.push({ x, y, corner, opens, closes, isSealedTo });
  }
}

import { add, distance } from "../../geometry/point.js";
import { segmentsOf, type Polyline } from "../../geometry/polyline.js";
import { distanceBetweenSegments, distanceToSegment } from "../../geometry/segment.js";
import type { Settings } from "../../settings/schema.js";
import type { Assignment } from "./assignment.js";

/** The way is cleared in steps between these lengths, in metres. */
const LONGEST_STEP = 0.32;
const SHORTEST_STEP = 0.005;
/** Robots may come this much nearer than planned. It exceeds the shortest step plus an assignment's arrival tolerance. */
const SLACK = 0.02;

/**
 * Right of way by order of passage (after RMTRACK: Čáp, Gregoire and Frazzoli, 2016). A robot may enter a place once
 * every robot that the plan has near it earlier is measured to have moved on. The way so cleared stays clear, whatever
 * the delays. And the robot that is furthest behind the plan waits for no one, so there is no deadlock.
 */
export class RightOfWay {
  private readonly plannedGap: number;

  constructor(
    private readonly assignments: readonly Assignment[],
    private readonly settings: Settings,
    private readonly wrecks: readonly Polyline[] = [],
  ) {
    this.plannedGap = 2 * (settings.bodyRadius + settings.trackingMargin);
  }

  /** Moves `own.clearTo` on to its horizon, or as far as the others allow. */
  clearWay(own: Assignment, horizon = own.horizon): void {
    const { path, fence } = own;
    own.clearTo = Math.max(own.clearTo, own.progress);
    const nearestEnd = Math.min(own.clearTo + SHORTEST_STEP, path.length);
    if (own.blocker && own.blocker !== own && this.blocks(own.blocker, own, strideOf(own, nearestEnd))) return;
    own.blocker = undefined;
    let step = LONGEST_STEP;
    while (own.clearTo < Math.min(horizon, fence, path.length)) {
      const end = Math.min(own.clearTo + step, fence, path.marks[path.legAt(own.clearTo) + 1]);
      const stride = strideOf(own, end);
      const blocker = this.assignments.find((other) =>
        other === own ? this.mayErrIntoOthers(own, end) : this.blocks(other, own, stride),
      );
      if (!blocker) own.clearTo = end;
      else if (step > SHORTEST_STEP) step /= 2;
      else {
        own.blocker = blocker;
        return;
      }
    }
  }

  /** Holding a stopping distance early can close a ring of robots that wait for each other; those creep on. */
  loosenRings(now: number): void {
    for (const own of this.assignments.filter((own) => this.waitsForItself(own))) own.creep(now);
  }

  /** The order of passage holds for robots on their paths. For one that is off its path, measured places decide. */
  robotsInDanger(): Set<Assignment> {
    const endangered = new Set<Assignment>();
    for (const stray of this.assignments) {
      if (stray.tracker.offTrack <= this.settings.trackingMargin + SLACK / 2) continue;
      for (const other of this.assignments.filter((other) => other !== stray)) {
        if (this.closesIn(stray, other)) endangered.add(stray);
        if (this.closesIn(other, stray)) endangered.add(other);
      }
    }
    return endangered;
  }

  /** Whether `other` has yet to pass, before `own` does, a place near its next stride. */
  private blocks(other: Assignment, own: Assignment, { from, to, end, t }: Stride): boolean {
    const due = other.path.distanceAt(t);
    if (due <= other.progress && other.formerPaths.length === 0) return false;
    const forks = this.mayMeet(own, end, other) ? forksOf(other, other.progress, other.clearTo) : [];
    if (forks.some((fork) => this.closeIn([from, to], fork))) return true;
    if (due <= other.progress) return false;
    // Robots parked side by side are planned nearer than the rest.
    const gap = Math.min(this.plannedGap, distance(to, other.path.pointAt(due)));
    return other.path.comesNear(other.progress, due, from, to, gap - SLACK);
  }

  /**
   * Whether a robot that has missed its path, and heeds only the mode, would drive into a way that is another's. It then
   * blocks itself, and so creeps until its poses show which path it has.
   */
  private mayErrIntoOthers(own: Assignment, end: number): boolean {
    const forks = forksOf(own, own.clearTo, end);
    if (forks.length === 0) return false;
    const taken = this.assignments
      .filter((other) => other !== own && this.mayMeet(own, end, other))
      .flatMap(({ path, formerPaths, progress, clearTo }) =>
        [path, ...formerPaths].map((way) => way.piece(progress, Math.max(progress, clearTo))),
      );
    return forks.some((fork) => [...taken, ...this.wrecks].some((way) => this.closeIn(fork, way)));
  }

  /** A quick test, on whichever paths they are: whether `own`, by `end`, can come near the way cleared for `other`. */
  private mayMeet(own: Assignment, end: number, other: Assignment): boolean {
    const ways = end - own.progress + Math.max(0, other.clearTo - other.progress) + 4 * this.settings.strayDistance;
    return distance(own.tracker.position, other.tracker.position) < ways + this.plannedGap;
  }

  /** Whether the first way comes too near the second, and nearer than it begins. */
  private closeIn(way: Polyline, other: Polyline): boolean {
    const theirs = segmentsOf([other[0], ...other]);
    const atFirst = Math.min(...theirs.map((leg) => distanceToSegment(way[0], ...leg)));
    // Part of the margin is given up, so that a robot has room to show which path it has.
    const limit = Math.min(
      2 * this.settings.bodyRadius + this.settings.trackingMargin / 2,
      atFirst - SHORTEST_STEP / 10,
    );
    return segmentsOf(way).some((leg) => theirs.some((their) => distanceBetweenSegments(...leg, ...their) < limit));
  }

  private waitsForItself(own: Assignment): boolean {
    let waiting: Assignment | undefined = own;
    for (let links = 0; links < this.assignments.length && waiting?.isHolding; links++) {
      waiting = waiting.blocker;
      if (waiting === own) return true;
    }
    return false;
  }

  private closesIn(mover: Assignment, { tracker: { position } }: Assignment): boolean {
    const now = distance(mover.tracker.position, position);
    if (now > this.plannedGap + mover.stoppingDistance) return false;
    const limit = Math.min(2 * this.settings.bodyRadius + this.settings.trackingMargin, now - SHORTEST_STEP);
    const end = Math.max(mover.progress, Math.min(mover.progress + mover.stoppingDistance, mover.clearTo));
    const way = mover.path.piece(mover.progress, end).map((point) => add(point, mover.tracker.offset));
    return segmentsOf(way).some(([from, to]) => distanceToSegment(position, from, to) < limit);
  }
}

/** A robot's way from where it is cleared to, up to `end` metres along its path, where the plan has it at `t`. */
const strideOf = ({ path, clearTo }: Assignment, end: number) => ({
  from: path.pointAt(clearTo),
  to: path.pointAt(end),
  end,
  t: path.timeAt(end),
});
type Stride = ReturnType<typeof strideOf>;

/** The pieces of a robot's former paths that part from its present one between two distances. */
const forksOf = ({ path, formerPaths }: Assignment, from: number, to: number): Polyline[] =>
  formerPaths
    .filter((former) => distance(former.pointAt(to), path.pointAt(to)) > SLACK / 2)
    .map((former) => former.piece(from, Math.max(from, to)));

import { add, distance } from "../../geometry/point.js";
import { segmentsOf } from "../../geometry/polyline.js";
import { distanceToSegment } from "../../geometry/segment.js";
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
  ) {
    this.plannedGap = 2 * (settings.bodyRadius + settings.trackingMargin);
  }

  /** Moves `own.clearTo` on to its horizon, or as far as the others allow. */
  clearWay(own: Assignment): void {
    const { path, horizon } = own;
    own.clearTo = Math.max(own.clearTo, own.progress);
    const nearestEnd = Math.min(own.clearTo + SHORTEST_STEP, path.length);
    if (own.blocker && this.blocks(own.blocker, own, nearestEnd)) return;
    own.blocker = undefined;
    let step = LONGEST_STEP;
    while (own.clearTo < horizon) {
      const end = Math.min(own.clearTo + step, path.marks[path.legAt(own.clearTo) + 1]);
      const blocker = this.assignments.find((other) => other !== own && this.blocks(other, own, end));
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

  /** Whether `other` has yet to pass, before `own` does, a place near its own way from `clearTo` to `end`. */
  private blocks(other: Assignment, own: Assignment, end: number): boolean {
    const due = other.path.distanceAt(own.path.timeAt(end));
    if (due <= other.progress) return false;
    const [from, to] = [own.path.pointAt(own.clearTo), own.path.pointAt(end)];
    // Robots parked side by side are planned nearer than the rest.
    const gap = Math.min(this.plannedGap, distance(to, other.path.pointAt(due)));
    return other.path.comesNear(other.progress, due, from, to, gap - SLACK);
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

import { add, distance } from "../geometry/point.js";
import { segmentsOf } from "../geometry/polyline.js";
import { distanceToSegment } from "../geometry/segment.js";
import type { Settings } from "../settings/schema.js";
import type { Pilot } from "./pilot.js";

/** The way is cleared in steps between these lengths, in metres. */
const LONGEST_STEP = 0.32;
const SHORTEST_STEP = 0.005;
/** Robots may come this much nearer than planned. It exceeds the shortest step plus a pilot's arrival tolerance. */
const SLACK = 0.02;

/**
 * Right of way by order of passage (after RMTRACK: Čáp, Gregoire and Frazzoli, 2016). A robot may enter a place once
 * every robot that the plan has near it earlier is measured to have moved on. The way so cleared stays clear, whatever
 * the delays. And the robot that is furthest behind the plan waits for no one, so there is no deadlock.
 */
export class Traffic {
  private readonly plannedGap: number;

  constructor(
    private readonly pilots: readonly Pilot[],
    private readonly settings: Settings,
  ) {
    this.plannedGap = 2 * (settings.bodyRadius + settings.trackingMargin);
  }

  /** Moves `pilot.clearTo` on to its horizon, or as far as the others allow. */
  clearWay(pilot: Pilot): void {
    const { course, horizon } = pilot;
    pilot.clearTo = Math.max(pilot.clearTo, pilot.progress);
    const nearestEnd = Math.min(pilot.clearTo + SHORTEST_STEP, course.length);
    if (pilot.blocker && this.blocks(pilot.blocker, pilot, nearestEnd)) return;
    pilot.blocker = undefined;
    let step = LONGEST_STEP;
    while (pilot.clearTo < horizon) {
      const end = Math.min(pilot.clearTo + step, course.marks[course.legAt(pilot.clearTo) + 1]);
      const blocker = this.pilots.find((other) => other !== pilot && this.blocks(other, pilot, end));
      if (!blocker) pilot.clearTo = end;
      else if (step > SHORTEST_STEP) step /= 2;
      else {
        pilot.blocker = blocker;
        return;
      }
    }
  }

  /** Holding a stopping distance early can close a ring of robots that wait for each other; those creep on. */
  loosenRings(now: number): void {
    for (const pilot of this.pilots.filter((pilot) => this.waitsForItself(pilot))) pilot.creep(now);
  }

  /** The order of passage holds for robots on their paths. For one that is off its path, measured places decide. */
  robotsInDanger(): Set<Pilot> {
    const endangered = new Set<Pilot>();
    for (const stray of this.pilots) {
      if (stray.tracker.offTrack <= this.settings.trackingMargin + SLACK / 2) continue;
      for (const other of this.pilots.filter((other) => other !== stray)) {
        if (this.closesIn(stray, other)) endangered.add(stray);
        if (this.closesIn(other, stray)) endangered.add(other);
      }
    }
    return endangered;
  }

  /** Whether `other` has yet to pass, before `pilot` does, a place near the pilot's way from `clearTo` to `end`. */
  private blocks(other: Pilot, pilot: Pilot, end: number): boolean {
    const due = other.course.distanceAt(pilot.course.timeAt(end));
    if (due <= other.progress) return false;
    const [from, to] = [pilot.course.pointAt(pilot.clearTo), pilot.course.pointAt(end)];
    // Robots parked side by side are planned nearer than the rest.
    const gap = Math.min(this.plannedGap, distance(to, other.course.pointAt(due)));
    return other.course.comesNear(other.progress, due, from, to, gap - SLACK);
  }

  private waitsForItself(pilot: Pilot): boolean {
    let waiting: Pilot | undefined = pilot;
    for (let links = 0; links < this.pilots.length && waiting?.isHolding; links++) {
      waiting = waiting.blocker;
      if (waiting === pilot) return true;
    }
    return false;
  }

  private closesIn(mover: Pilot, { tracker: { position } }: Pilot): boolean {
    const now = distance(mover.tracker.position, position);
    if (now > this.plannedGap + mover.stoppingDistance) return false;
    const limit = Math.min(2 * this.settings.bodyRadius + this.settings.trackingMargin, now - SHORTEST_STEP);
    const end = Math.max(mover.progress, Math.min(mover.progress + mover.stoppingDistance, mover.clearTo));
    const way = mover.course.piece(mover.progress, end).map((point) => add(point, mover.tracker.offset));
    return segmentsOf(way).some(([from, to]) => distanceToSegment(position, from, to) < limit);
  }
}

import { cellKey } from "../../geometry/buckets.js";
import { distance, norm, type Point } from "../../geometry/point.js";
import { distanceToSegment } from "../../geometry/segment.js";
import { BERTH_SLACK, type Effort } from "../ways/ways.js";
import { standAt, STEP_LENGTH, type Step } from "./steps.js";

const LOOK_UP_EFFORT = 30;

/** The steps whose middles lie in one square. */
interface Cell {
  wanted: Step[];
  /** A list for each robot that has any, in order of time. */
  readonly booked: Step[][];
}

/** Every robot's steps by place: those booked for a time, and those still wanted. */
export class Bookings {
  private readonly cells = new Map<number, Cell>();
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

  want(step: Step): void {
    this.cellOf(step).wanted.push(step);
  }

  /** Each robot books its steps in order of time. */
  book(step: Step): void {
    step.state = "booked";
    const { booked } = this.cellOf(step);
    const own = booked.find(([{ robot }]) => robot === step.robot);
    if (own) own.push(step);
    else booked.push([step]);
  }

  /** Other robots' bookings that must not be held at the same time as this step, and are left after `since`. */
  clashes(step: Step, since: number | readonly number[] = 0): Step[] {
    const found: Step[] = [];
    for (const { booked } of this.cellsAbout(step)) {
      for (const steps of booked) {
        const { robot } = steps[0];
        const earliest = robot === step.robot ? Infinity : typeof since === "number" ? since : since[robot];
        for (let at = steps.length - 1; at >= 0 && steps[at].leave > earliest; at--, this.effort.spent++) {
          if (this.clash(step, steps[at])) found.push(steps[at]);
        }
      }
    }
    return found;
  }

  /** Other robots' steps that are still wanted, and clash with this one. */
  rivals(step: Step, most = Infinity): Step[] {
    const found: Step[] = [];
    for (const cell of this.cellsAbout(step)) {
      if (cell.wanted[0]?.state !== "wanted") cell.wanted = cell.wanted.filter(({ state }) => state === "wanted");
      this.effort.spent += cell.wanted.length;
      for (const other of cell.wanted) {
        if (other.robot === step.robot || other.state !== "wanted" || !this.clash(step, other)) continue;
        if (found.push(other) >= most) return found;
      }
    }
    return found;
  }

  /** From when no other robot's booking touches this step's place, if that is after `since`. Infinite when one stands there. */
  freeFrom(step: Step, since = 0): number {
    return this.clashes(step, since).reduce((latest, { leave }) => Math.max(latest, leave), 0);
  }

  /** Whether another robot still wants to pass where this step ends. */
  isEndWanted(step: Step): boolean {
    if (step.rival?.state !== "wanted") step.rival = this.rivals(standAt(step.robot, step.to), 1).at(0);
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

  private cellOf({ x, y }: Step): Cell {
    const key = cellKey(Math.floor(x / this.range), Math.floor(y / this.range));
    const cell = this.cells.get(key) ?? { wanted: [], booked: [] };
    this.cells.set(key, cell);
    return cell;
  }

  /** Its own comes first. */
  private cellsAbout({ x, y }: Step): Cell[] {
    const [column, row] = [Math.floor(x / this.range), Math.floor(y / this.range)];
    this.effort.spent += LOOK_UP_EFFORT;
    const cells: Cell[] = [];
    for (let around = 4; around < 13; around++) {
      const cell = this.cells.get(cellKey(column + (around % 3) - 1, row + (((around / 3) | 0) % 3) - 1));
      if (cell) cells.push(cell);
    }
    return cells;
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

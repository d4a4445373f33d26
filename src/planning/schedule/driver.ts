import type { Point } from "../../geometry/point.js";
import type { Route, Waypoint } from "../../model/route.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { entryTimes, passagesOf, passagesUpTo, type Passage } from "./passages.js";
import { standAt, stepsOf, waypointsOf, type Step } from "./steps.js";
import type { Traffic } from "./traffic.js";

/** A refuge is a place that no other robot still wants to pass. */
export type Goal = "first refuge" | "last refuge" | "as far as it can";

/**
 * One robot while its schedule is made. What it has booked ends in a stand that it may keep for ever, so the bookings
 * of all robots are free of contact at every stage, however many steps are left.
 */
export class Driver {
  /** The steps that are still to be timed. */
  ahead: Step[] = [];
  /** The robot whose stand ended the last try to advance; none if the way was open to its end. */
  blocker: number | undefined;
  /** The robots that it has waited for or made way for. */
  readonly met = new Set<number>();
  private readonly driven: Step[] = [];
  private current: Step;

  constructor(
    readonly index: number,
    readonly robot: Robot,
    start: Point,
    private readonly traffic: Traffic,
    private readonly settings: Settings,
  ) {
    this.current = this.bookStand(start, 0);
  }

  get stand(): Step {
    return this.current;
  }

  get place(): Point {
    return this.current.to;
  }

  get hasMoved(): boolean {
    return this.driven.length > 0;
  }

  get waypoints(): Waypoint[] {
    return waypointsOf(this.driven.at(0)?.from ?? this.place, this.driven);
  }

  /** Puts a route before or after the steps ahead, and returns its steps. */
  want(route: Route, when: "first" | "last"): Step[] {
    const steps = stepsOf(route, this.index, this.robot, this.settings);
    for (const step of steps) this.traffic.add(step);
    this.ahead = when === "first" ? [...steps, ...this.ahead] : [...this.ahead, ...steps];
    return steps;
  }

  dropAhead(): void {
    for (const step of this.ahead.splice(0)) step.state = "dropped";
  }

  /** For a robot that may start anywhere and has not moved. */
  startAt(place: Point): void {
    this.current.state = "dropped";
    this.current = this.bookStand(place, 0);
  }

  /** Books the earliest drive to the goal that gives way to all bookings so far. False if there is none. */
  advance(goal: Goal): boolean {
    const reached: Passage[][] = [];
    let passages: Passage[] = [{ enter: 0, arrive: this.current.enter, freeUntil: Infinity }];
    this.blocker = undefined;
    for (const step of this.ahead) {
      passages = passagesOf(step, passages, this.traffic, this.leastWait);
      if (passages.length === 0) {
        this.blocker = this.traffic.clashes(step, "booked").find(({ leave }) => leave === Infinity)?.robot;
        break;
      }
      if (goal === "first refuge" && this.bookTo(step, passages, goal)) return true;
      reached.push(passages);
    }
    if (goal === "first refuge") return false;
    return reached.findLastIndex((ways, index) => this.bookTo(this.ahead[index], ways, goal)) >= 0;
  }

  private readonly leastWait = ({ mode }: Step): number => {
    const { accelerationLimit, nozzleSwitchTime } = this.settings;
    const speed = mode === "fill" ? this.robot.fillSpeed : this.robot.exploreSpeed;
    return (accelerationLimit > 0 ? speed / accelerationLimit : 0) + (mode === "fill" ? 2 * nozzleSwitchTime : 0);
  };

  private bookTo(last: Step, ways: readonly Passage[], goal: Goal): boolean {
    const stand = standAt(this.index, last.to);
    if (goal !== "as far as it can" && this.traffic.isWanted(stand)) return false;
    const freeFrom = this.traffic.freeFrom(stand);
    const way = ways.find(({ arrive }) => arrive >= freeFrom);
    if (!way) return false;

    const passages = passagesUpTo(way);
    const steps = this.ahead.splice(0, passages.length);
    const enters = entryTimes(steps, passages);
    this.current.leave = enters[0];
    steps.forEach((step, index) => {
      step.state = "booked";
      step.enter = enters[index];
      step.leave = enters.at(index + 1) ?? way.arrive;
      this.driven.push(step);
    });
    for (const { behind } of passages) if (behind !== undefined) this.met.add(behind);
    this.current = this.bookStand(last.to, way.arrive);
    return true;
  }

  private bookStand(place: Point, from: number): Step {
    const stand = standAt(this.index, place);
    stand.state = "booked";
    stand.enter = from;
    stand.leave = Infinity;
    this.traffic.add(stand);
    return stand;
  }
}

import type { Point } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import type { Route, Track, Waypoint } from "../../model/route.js";
import { plannedAcceleration } from "../../motion/braking.js";
import { shortestGap } from "../../motion/runs.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { entryTimes, passagesOf, passagesUpTo, type Passage } from "./passages.js";
import { standAt, stepsOf, trackOf, type Step } from "./steps.js";
import type { Bookings } from "./bookings.js";

/** A refuge is a place that no other robot still wants to pass. */
export type Goal = "first refuge" | "last refuge" | "as far as it can";

const isFill = ({ mode }: Step): boolean => mode === "fill";

/**
 * One robot while its schedule is made. What it has booked ends in a stand that it may keep for ever, so the bookings
 * of all robots are free of contact at every stage, however many steps are left.
 */
export class Itinerary {
  /** The steps that are still to be timed. */
  ahead: Step[] = [];
  /** The robots that it has waited for or made way for. */
  readonly met = new Set<number>();
  /** All that it has booked, in order, but for its last stand. */
  readonly held: Step[] = [];
  private current: Step;
  private lastDuty: Step | undefined;
  /** What the last try to advance found, until the steps ahead change: how many are open, and the stand after them. */
  private outlook: { readonly open: number; readonly blockade?: Step } | undefined;

  constructor(
    readonly index: number,
    readonly robot: Robot,
    start: Point,
    private readonly bookings: Bookings,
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

  /** The robot whose stand ended the last try to advance; none if the way was open to its end. */
  get blocker(): number | undefined {
    return this.outlook?.blockade?.robot;
  }

  get hasMoved(): boolean {
    return this.held.length > 0;
  }

  /** Whether any of the steps ahead must be driven. The others only make way. */
  get hasDuties(): boolean {
    return this.lastDuty?.state === "wanted";
  }

  get track(): Track {
    const driven = this.held.filter(({ isStand }) => !isStand);
    return trackOf(this.robot.name, driven.at(0)?.from ?? this.place, driven);
  }

  /** Books the way by which the robot comes to its start. It has been cleared for that way, so no other may go first. */
  arriveBy(lead: readonly Waypoint[]): void {
    const route = lead.map((corner, leg) => ({ ...corner, seconds: (lead.at(leg + 1)?.t ?? corner.t) - corner.t }));
    for (const step of stepsOf(route, this.index, this.robot, { ...this.settings, nozzleSwitchTime: 0 })) {
      step.state = "booked";
      step.enter = 0;
      step.leave = this.current.enter += step.duration;
      this.bookings.add(step);
    }
  }

  /** Adds a route that must be driven. */
  assign(route: Route): void {
    this.lastDuty = this.want(route, "last").at(-1) ?? this.lastDuty;
  }

  /** Puts a route before or after the steps ahead, and returns its steps. */
  want(route: Route, when: "first" | "last"): Step[] {
    const { robot, settings } = this;
    // A sidestep between fills may make a gap so short that it counts as dabbing.
    const isAmidFilling = when === "first" && [this.held, this.ahead].every((steps) => steps.some(isFill));
    const isSlow = isAmidFilling && polylineLength(route) < shortestGap(settings);
    const exploreSpeed = Math.min(robot.exploreSpeed, isSlow ? robot.fillSpeed : Infinity);
    const steps = stepsOf(route, this.index, { ...robot, exploreSpeed }, settings);
    for (const step of steps) this.bookings.add(step);
    this.ahead = when === "first" ? [...steps, ...this.ahead] : [...this.ahead, ...steps];
    this.outlook = undefined;
    return steps;
  }

  dropAhead(): void {
    for (const step of this.ahead.splice(0)) step.state = "dropped";
    this.outlook = undefined;
  }

  /** For a robot that may start anywhere and has not moved: it now starts with this route, which ends at its place. */
  leadIn(route: Route): void {
    const steps = this.want(route, "first");
    this.lastDuty ??= steps.at(-1);
    this.current.state = "dropped";
    this.current.leave = 0;
    this.current = this.bookStand(route[0], 0);
  }

  /** Books the earliest drive to the goal that gives way to all bookings so far. False if there is none. */
  advance(goal: Goal): boolean {
    const mayStopAfter = (step: Step) => goal === "as far as it can" || !this.bookings.isEndWanted(step);
    const known = this.outlook;
    const isUnchanged = known && (known.blockade?.leave ?? Infinity) === Infinity;
    if (isUnchanged && !this.ahead.some((step, index) => index < known.open && mayStopAfter(step))) return false;

    const reached: Passage[][] = [];
    let passages: Passage[] = [{ enter: 0, arrive: this.current.enter, freeUntil: Infinity }];
    let blockade: Step | undefined;
    for (const step of this.ahead) {
      passages = passagesOf(step, passages, this.bookings, this.leastWait);
      if (passages.length === 0) {
        blockade = this.bookings.clashes(step, "booked").find(({ leave }) => leave === Infinity);
        break;
      }
      if (goal === "first refuge" && mayStopAfter(step) && this.bookTo(step, passages)) return true;
      reached.push(passages);
    }
    this.outlook = { open: reached.length, blockade };
    return reached.findLastIndex((ways, at) => mayStopAfter(this.ahead[at]) && this.bookTo(this.ahead[at], ways)) >= 0;
  }

  private readonly leastWait = ({ mode }: Step): number => {
    const { accelerationLimit, nozzleSwitchTime } = this.settings;
    const speed = mode === "fill" ? this.robot.fillSpeed : this.robot.exploreSpeed;
    return (
      (accelerationLimit > 0 ? speed / plannedAcceleration(this.settings) : 0) +
      (mode === "fill" ? 2 * nozzleSwitchTime : 0)
    );
  };

  private bookTo(last: Step, ways: readonly Passage[]): boolean {
    const freeFrom = this.bookings.freeFrom(standAt(this.index, last.to));
    const way = ways.find(({ arrive }) => arrive >= freeFrom);
    if (!way) return false;

    const passages = passagesUpTo(way);
    const steps = this.ahead.splice(0, passages.length);
    const enters = entryTimes(steps, passages);
    this.current.leave = enters[0];
    this.held.push(this.current);
    steps.forEach((step, index) => {
      step.state = "booked";
      step.enter = enters[index];
      step.leave = enters.at(index + 1) ?? way.arrive;
      this.held.push(step);
    });
    for (const { behind } of passages) if (behind !== undefined) this.met.add(behind);
    this.current = this.bookStand(last.to, way.arrive);
    this.outlook = undefined;
    return true;
  }

  private bookStand(place: Point, from: number): Step {
    const stand = standAt(this.index, place);
    stand.state = "booked";
    stand.enter = from;
    stand.leave = Infinity;
    this.bookings.add(stand);
    return stand;
  }
}

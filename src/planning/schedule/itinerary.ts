import type { Point } from "../../geometry/point.js";
import type { Waypoint } from "../../model/route.js";
import { leastWait } from "../../motion/drivingTime.js";
import { shortestGap } from "../../motion/runs.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { drivenAs, legBetween, lengthOf, type Leg } from "../leg.js";
import type { Bookings } from "./bookings.js";
import { passagesOf, passagesUpTo, type Passage } from "./passages.js";
import { standAt, stepsOf, type Step } from "./steps.js";

/** A refuge is a place that no other robot still wants to pass. */
export type Goal = "first refuge" | "last refuge" | "as far as it can";

const isFill = ({ leg }: Step): boolean => leg.purpose === "seal";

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
  readonly lead: readonly Step[];
  private current: Step;
  private lastDuty: Step | undefined;
  /** What the last try to advance found, until the steps ahead change: how many are open, and the stand after them. */
  private outlook: { readonly open: number; readonly blockade?: Step } | undefined;

  /** The robot comes to its start by its `lead`. It has been cleared for that way, so no other may go first. */
  constructor(
    readonly index: number,
    readonly robot: Robot,
    start: Point,
    lead: readonly Waypoint[],
    private readonly bookings: Bookings,
    private readonly settings: Settings,
  ) {
    let t = 0;
    const legs = lead.slice(1).map((to, at) => legBetween(lead[at], to, "travel", to.t - lead[at].t));
    this.lead = stepsOf(legs, index);
    for (const step of this.lead) {
      [step.enter, step.leave] = [0, (t += step.leg.seconds)];
      bookings.book(step);
    }
    this.current = this.bookStand(start, t);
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

  /** Adds legs that must be driven. */
  assign(legs: readonly Leg[]): void {
    this.lastDuty = this.want(legs, "last").at(-1) ?? this.lastDuty;
  }

  /** Puts legs before or after the steps ahead, and returns their steps. */
  want(legs: readonly Leg[], when: "first" | "last"): Step[] {
    const { robot, settings } = this;
    // A sidestep between fills may make a gap so short that it counts as dabbing.
    const isAmidFilling = when === "first" && [this.held, this.ahead].every((steps) => steps.some(isFill));
    const isSlow = isAmidFilling && legs.reduce((sum, leg) => sum + lengthOf(leg), 0) < shortestGap(settings);
    const exploreSpeed = Math.min(robot.exploreSpeed, isSlow ? robot.fillSpeed : Infinity);
    const steps = stepsOf(drivenAs(legs, { ...robot, exploreSpeed }, settings).flat(), this.index);
    for (const step of steps) this.bookings.want(step);
    this.ahead = when === "first" ? steps.concat(this.ahead) : this.ahead.concat(steps);
    this.outlook = undefined;
    return steps;
  }

  dropAhead(): void {
    for (const step of this.ahead.splice(0)) step.state = "dropped";
    this.outlook = undefined;
  }

  /** For a robot that may start anywhere and has not moved: it now starts with these legs, which end at its place. */
  startWith(legs: readonly Leg[]): void {
    const steps = this.want(legs, "first");
    this.lastDuty ??= steps.at(-1);
    this.current.leave = 0;
    this.current = this.bookStand(legs[0].from, 0);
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
    // Robots that make trips book them by turns, or the first would take the way to the depot for the whole night.
    let takesFirst = goal === "first refuge";
    for (const step of this.ahead) {
      const wait = leastWait(isFill(step), this.robot, this.settings);
      passages = passagesOf(step, passages, this.bookings, wait);
      takesFirst ||= goal === "last refuge" && step.leg.purpose === "service";
      if (passages.length === 0) {
        blockade = this.bookings.clashes(step, Number.MAX_VALUE).at(0);
        break;
      }
      if (takesFirst && mayStopAfter(step) && this.bookTo(step, passages)) return true;
      reached.push(passages);
    }
    this.outlook = { open: reached.length, blockade };
    return reached.findLastIndex((ways, at) => mayStopAfter(this.ahead[at]) && this.bookTo(this.ahead[at], ways)) >= 0;
  }

  private bookTo(last: Step, ways: readonly Passage[]): boolean {
    const freeFrom = this.bookings.freeFrom(standAt(this.index, last.to), ways[0].arrive);
    const way = ways.find(({ arrive }) => arrive >= freeFrom);
    if (!way) return false;

    const passages = passagesUpTo(way);
    const steps = this.ahead.splice(0, passages.length);
    this.current.leave = passages[0].enter;
    this.held.push(this.current);
    steps.forEach((step, index) => {
      step.enter = passages[index].enter;
      step.leave = passages.at(index + 1)?.enter ?? way.arrive;
      this.bookings.book(step);
      this.held.push(step);
    });
    for (const { behind } of passages) if (behind !== undefined) this.met.add(behind);
    this.current = this.bookStand(last.to, way.arrive);
    this.outlook = undefined;
    return true;
  }

  private bookStand(place: Point, from: number): Step {
    const stand = standAt(this.index, place);
    stand.enter = from;
    stand.leave = Infinity;
    this.bookings.book(stand);
    return stand;
  }
}

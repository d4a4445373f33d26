import type { Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Driver, Goal } from "./driver.js";
import { leavingPaths } from "./leavingPaths.js";
import { standAt, transitRoute, type Step } from "./steps.js";
import type { Traffic } from "./traffic.js";
import type { Ways } from "./ways.js";

/** How far, in metres, a robot goes to park where it need not wait for anyone. */
const PARKING_RANGE = 2.5;
/** Where there is no refuge at all, a robot makes way for only this many of another's steps at a time. */
const NUDGE_STEPS = 8;
const REPAIRS_PER_ROBOT = 6;
const SPARE_REPAIRS = 40;
const HOMING_ROUNDS = 6;
/** A parking place may come to lie on a later sidestep, but a robot does not keep moving on. */
const MOST_PARKINGS = 2;

/**
 * Gives right of way. Robots book their steps in order of priority, each as far as its last refuge, again and again
 * until all are done. Only when none can go on is a path changed, by a short transit leg.
 */
export class Dispatcher {
  /** The last step of each sidestep, which a robot must finish before it is given another. */
  private readonly sidesteps = new Map<Driver, Step>();
  private readonly parkings = new Map<Driver, number>();

  /** `drivers` is in order of priority. Unless `startsAreGiven`, a robot may begin beside its route. */
  constructor(
    private readonly drivers: readonly Driver[],
    private readonly traffic: Traffic,
    private readonly ways: Ways,
    private readonly startsAreGiven: boolean,
  ) {}

  /** Times all steps ahead. False if that cannot be done. */
  finishWork(): boolean {
    for (const driver of this.drivers.toReversed()) {
      const isCrowded = !this.startsAreGiven && this.traffic.freeFrom(driver.stand) === Infinity;
      if (isCrowded && !this.startElsewhere(driver)) return false;
      if (this.startsAreGiven && driver.ahead.length === 0 && this.isInTheWay(driver)) this.stepAside(driver);
    }
    for (let repairs = REPAIRS_PER_ROBOT * this.drivers.length + SPARE_REPAIRS; repairs > 0; repairs--) {
      if (this.advanceAll()) return true;
      if (!this.repair()) return false;
    }
    return false;
  }

  /** Books the ways home, inner berths first. A robot that is made to step aside again follows in the next round. */
  goHome(homes: readonly Point[]): boolean {
    for (let round = 0; round < HOMING_ROUNDS; round++) {
      const departures = this.drivers.map(({ index, place }) => ({ berth: homes[index], target: place }));
      const order = leavingPaths(departures, this.ways)?.order;
      if (!order) return false;
      if (order.length === 0) return true;
      for (const driver of order.reverse().map((rank) => this.drivers[rank])) {
        const [home, others] = [homes[driver.index], this.othersOf(driver)];
        const path =
          this.ways.around(home, driver.place, others)?.toReversed() ??
          this.ways.around(driver.place, home, others) ??
          this.ways.direct(driver.place, home);
        if (!path) return false;
        driver.assign(transitRoute(path));
        if (!this.finishWork()) return false;
      }
    }
    return false;
  }

  /** Adds a leg from the end of a robot's path to a refuge. */
  park(driver: Driver): boolean {
    const end = driver.ahead.at(-1)?.to;
    const parkings = this.parkings.get(driver) ?? 0;
    if (!end || parkings === MOST_PARKINGS) return false;
    this.parkings.set(driver, parkings + 1);
    const wanters = this.traffic.clashes(standAt(driver.index, end), "wanted");
    const path = wanters.length > 0 && this.wayToRefuge(driver, end);
    if (!path) return false;
    for (const { robot } of wanters) driver.met.add(robot);
    driver.want(transitRoute(path), "last");
    return true;
  }

  /** Whether all are done. Robots first clear other robots' paths, so that those need not stop short of them. */
  private advanceAll(): boolean {
    const advance = (drivers: readonly Driver[], goal: Goal) =>
      drivers.filter((driver) => driver.ahead.length > 0 && driver.advance(goal)).length > 0;
    const inTheWay = () => this.drivers.filter((driver) => this.isInTheWay(driver));
    while (advance(inTheWay(), "first refuge") || advance(this.drivers, "last refuge"));
    return this.drivers.every(({ ahead }) => ahead.length === 0);
  }

  /** The mildest change that may break a standstill, at the cost of the robot with the least priority. */
  private repair(): boolean {
    const stuck = this.drivers.filter(({ ahead }) => ahead.length > 0).reverse();
    const jams = stuck.flatMap((driver) => {
      const blocker = this.blockerOf(driver);
      return blocker && this.headsQueue(blocker) ? [{ driver, blocker }] : [];
    });
    for (const { driver, blocker } of jams) blocker.met.add(driver.index);
    const blockers = [...new Set(jams.map(({ blocker }) => blocker))];
    return (
      stuck.some((driver) => driver.blocker === undefined && this.park(driver)) ||
      blockers.some((blocker) => !this.startsAreGiven && !blocker.hasMoved && this.startElsewhere(blocker)) ||
      blockers.some((blocker) => this.stepAside(blocker)) ||
      blockers.some((blocker) => this.stepAside(blocker, "through others")) ||
      stuck.some((driver) => driver.advance("as far as it can")) ||
      jams.some(({ driver, blocker }) => this.nudge(blocker, driver)) ||
      stuck.some((driver) => this.isInTheWay(driver) && this.stepAside(driver))
    );
  }

  private blockerOf({ blocker }: Driver): Driver | undefined {
    return blocker === undefined ? undefined : this.drivers.find(({ index }) => index === blocker);
  }

  /** Whether nobody blocks it, or it is one of a ring that block each other. The rest of a queue follows by itself. */
  private headsQueue(driver: Driver): boolean {
    const ahead = new Set<Driver>();
    for (let next = this.blockerOf(driver); next && !ahead.has(next); next = this.blockerOf(next)) ahead.add(next);
    return ahead.size === 0 || ahead.has(driver);
  }

  private startElsewhere(driver: Driver): boolean {
    for (const { robot } of this.traffic.clashes(driver.stand, "booked")) driver.met.add(robot);
    const isUntouched = (place: Point) => this.isRefuge(driver, place, 0);
    const isVacant = (place: Point) => this.traffic.freeFrom(standAt(driver.index, place)) === 0;
    const path =
      this.ways.toNearest(driver.place, isUntouched, []) ??
      (isVacant(driver.place) ? undefined : this.ways.toNearest(driver.place, isVacant, []));
    if (!path || path.length < 2) return false;
    driver.leadIn(transitRoute(path.toReversed()));
    return true;
  }

  /** A path "through others" has those in its way step aside in their turn. */
  private stepAside(driver: Driver, how?: "through others"): boolean {
    if (this.sidesteps.get(driver)?.state === "wanted") return false;
    const path = how
      ? this.ways.toNearest(driver.place, (place) => this.isRefuge(driver, place), [])
      : this.wayToRefuge(driver, driver.place);
    return this.sidestep(driver, path);
  }

  private nudge(driver: Driver, waiting: Driver): boolean {
    const next = waiting.ahead.slice(0, NUDGE_STEPS);
    const suits = (place: Point) => {
      const stand = standAt(driver.index, place);
      return !next.some((step) => this.traffic.clash(step, stand)) && this.traffic.freeFrom(stand) < Infinity;
    };
    return this.sidestep(driver, this.ways.toNearest(driver.place, suits, this.othersOf(driver)));
  }

  /** Out along the path, and back again if there is more to do. */
  private sidestep(driver: Driver, path: Polyline | undefined): boolean {
    if (!path || path.length < 2) return false;
    if (driver.hasDuties) driver.want(transitRoute(path.toReversed()), "first");
    else driver.dropAhead();
    const steps = driver.want(transitRoute(path), "first");
    this.sidesteps.set(driver, steps[steps.length - 1]);
    return true;
  }

  private wayToRefuge(driver: Driver, from: Point): Polyline | undefined {
    const others = this.othersOf(driver);
    return (
      this.ways.toNearest(from, (place) => this.isRefuge(driver, place, driver.stand.enter), others, PARKING_RANGE) ??
      this.ways.toNearest(from, (place) => this.isRefuge(driver, place), others)
    );
  }

  /** Whether no other robot wants the place, and all that are booked to pass it have gone `by` then. */
  private isRefuge(driver: Driver, place: Point, by = Number.MAX_VALUE): boolean {
    const stand = standAt(driver.index, place);
    return !this.traffic.isEndWanted(stand) && this.traffic.freeFrom(stand) <= by;
  }

  private isInTheWay(driver: Driver): boolean {
    return this.traffic.isEndWanted(driver.stand);
  }

  private othersOf(driver: Driver): Point[] {
    return this.drivers.filter((other) => other !== driver).map(({ place }) => place);
  }
}

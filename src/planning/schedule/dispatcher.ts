import { distance, type Point } from "../../geometry/point.js";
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

/**
 * Gives right of way. Robots book their steps in order of priority, each as far as its last refuge, again and again
 * until all are done. Only when none can go on is a path changed, by a short transit leg.
 */
export class Dispatcher {
  /** The last step of each sidestep, which a robot must finish before it is given another. */
  private readonly sidesteps = new Map<Driver, Step>();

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

  /** Brings the robots home, inner berths first. False if that cannot be done. */
  goHome(homes: readonly Point[]): boolean {
    for (let round = 0; round < HOMING_ROUNDS; round++) {
      const departures = this.drivers.map(({ index, place }) => ({ berth: homes[index], target: place }));
      const paths = leavingPaths(departures, this.ways);
      if (!paths) return false;
      this.drivers.forEach((driver, rank) => driver.want(transitRoute(paths[rank].toReversed()), "last"));
      if (this.advanceAll()) return true;
      // Those who stand in the way clear off, and all paths are drawn afresh from where the robots then stand.
      const inTheWay = this.drivers.filter((driver) => this.isInTheWay(driver));
      const asides = new Map<Driver, Polyline | undefined>();
      for (const driver of inTheWay) {
        driver.dropAhead();
        const path = this.wayToRefuge(driver, driver.place, (place) => this.isClearOf(homes, place));
        if (path) driver.want(transitRoute(path), "last");
        asides.set(driver, path);
      }
      for (const driver of this.drivers) if (!asides.has(driver)) driver.dropAhead();
      if (!this.finishWork()) return false;
    }
    return false;
  }

  /** Adds a leg from the end of a robot's path to a refuge. */
  park(driver: Driver): boolean {
    const end = driver.ahead.at(-1)?.to;
    if (!end) return false;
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
    const jams = stuck.flatMap((driver) =>
      this.drivers.filter(({ index }) => index === driver.blocker).map((blocker) => ({ driver, blocker })),
    );
    for (const { driver, blocker } of jams) blocker.met.add(driver.index);
    const blockers = [...new Set(jams.map(({ blocker }) => blocker))];
    return (
      blockers.some((blocker) => !this.startsAreGiven && !blocker.hasMoved && this.startElsewhere(blocker)) ||
      stuck.some((driver) => driver.blocker === undefined && !this.isParking(driver) && this.parkOnce(driver)) ||
      blockers.some((blocker) => this.stepAside(blocker)) ||
      blockers.some((blocker) => this.stepAside(blocker, "through others")) ||
      stuck.some((driver) => driver.advance("as far as it can")) ||
      jams.some(({ driver, blocker }) => this.nudge(blocker, driver))
    );
  }

  private readonly parkings = new Map<Driver, number>();

  private isParking(driver: Driver): boolean {
    return (this.parkings.get(driver) ?? 0) >= 2;
  }

  private parkOnce(driver: Driver): boolean {
    this.parkings.set(driver, (this.parkings.get(driver) ?? 0) + 1);
    return this.park(driver);
  }

  private startElsewhere(driver: Driver): boolean {
    for (const { robot } of this.traffic.clashes(driver.stand, "booked")) driver.met.add(robot);
    const isUntouched = (place: Point) => this.isRefuge(driver, place, 0);
    const isVacant = (place: Point) => this.traffic.freeFrom(standAt(driver.index, place)) === 0;
    const path =
      this.ways.toNearest(driver.place, isUntouched, []) ??
      (isVacant(driver.place) ? undefined : this.ways.toNearest(driver.place, isVacant, []));
    if (!path || path.length < 2) return false;
    driver.want(transitRoute(path.toReversed()), "first");
    driver.startAt(path[path.length - 1]);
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
    if (driver.ahead.every(({ mode }) => mode === "transit") && this.sidesteps.has(driver)) driver.dropAhead();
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
    if (driver.ahead.length > 0) driver.want(transitRoute(path.toReversed()), "first");
    const steps = driver.want(transitRoute(path), "first");
    this.sidesteps.set(driver, steps[steps.length - 1]);
    return true;
  }

  private wayToRefuge(driver: Driver, from: Point, suits: (place: Point) => boolean = () => true) {
    const others = this.othersOf(driver);
    const now = driver.stand.enter;
    return (
      this.ways.toNearest(from, (place) => suits(place) && this.isRefuge(driver, place, now), others, PARKING_RANGE) ??
      this.ways.toNearest(from, (place) => suits(place) && this.isRefuge(driver, place), others)
    );
  }

  /** Whether no other robot wants the place, and all that are booked to pass it have gone `by` then. */
  private isRefuge(driver: Driver, place: Point, by = Number.MAX_VALUE): boolean {
    const stand = standAt(driver.index, place);
    return !this.traffic.isWanted(stand) && this.traffic.freeFrom(stand) <= by;
  }

  private isClearOf(places: readonly Point[], place: Point): boolean {
    return places.every((other) => distance(other, place) > 2 * this.ways.separation);
  }

  private isInTheWay(driver: Driver): boolean {
    return this.traffic.isWanted(driver.stand);
  }

  private othersOf(driver: Driver): Point[] {
    return this.drivers.filter((other) => other !== driver).map(({ place }) => place);
  }
}

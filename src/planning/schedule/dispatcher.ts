import type { Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import { travelAlong } from "../leg.js";
import type { DryWays } from "../ways/dryWays.js";
import type { Ways } from "../ways/ways.js";
import type { Itinerary, Goal } from "./itinerary.js";
import { leavingPaths } from "./leavingPaths.js";
import { standAt, type Step } from "./steps.js";
import type { Bookings } from "./bookings.js";

/** How far, in metres, a robot goes to park where it need not wait for anyone. */
const PARKING_RANGE = 2.5;
/** Where there is no refuge at all, a robot makes way for only this many of another's steps at a time. */
const NUDGE_STEPS = 8;
const REPAIRS_PER_ROBOT = 6;
const SPARE_REPAIRS = 40;
const HOMING_ROUNDS = 6;
/** A parking place may come to lie on a later sidestep, but a robot does not keep moving on. */
const MOST_PARKINGS = 2;

/** A kind of place to step aside to, and how far off it may be. */
interface Wish {
  readonly suits: (place: Point) => boolean;
  readonly within?: number;
}

/**
 * Gives right of way. Robots book their steps in order of priority, each as far as its last refuge, again and again
 * until all are done. Only when none can go on is a path changed, by a short transit leg.
 */
export class Dispatcher {
  /** The last step of each sidestep, which a robot must finish before it is given another. */
  private readonly sidesteps = new Map<Itinerary, Step>();
  private readonly parkings = new Map<Itinerary, number>();

  /** `itineraries` is in order of priority. Unless `startsAreGiven`, a robot may begin beside its route. */
  constructor(
    private readonly itineraries: readonly Itinerary[],
    private readonly bookings: Bookings,
    private readonly ways: Ways,
    private readonly laid: DryWays,
    private readonly startsAreGiven: boolean,
  ) {}

  /** Times all steps ahead. False if that cannot be done. */
  finishWork(): boolean {
    for (const itinerary of this.itineraries.toReversed()) {
      const isCrowded = !this.startsAreGiven && this.bookings.freeFrom(itinerary.stand) === Infinity;
      if (isCrowded && !this.startElsewhere(itinerary)) return false;
      if (this.startsAreGiven && itinerary.ahead.length === 0 && this.isInTheWay(itinerary)) this.stepAside(itinerary);
    }
    for (let repairs = REPAIRS_PER_ROBOT * this.itineraries.length + SPARE_REPAIRS; repairs > 0; repairs--) {
      if (this.advanceAll()) return true;
      if (!this.repair()) return false;
    }
    return false;
  }

  /** Books the ways home, inner berths first. A robot that is made to step aside again follows in the next round. */
  goHome(homes: readonly (Point | undefined)[], dryWays: DryWays): boolean {
    for (let round = 0; round < HOMING_ROUNDS; round++) {
      const departures = this.itineraries.map(({ index, place }) => ({ berth: homes[index] ?? place, target: place }));
      const order = leavingPaths(departures, this.ways)?.order;
      if (!order) return false;
      if (order.length === 0) return true;
      for (const rank of order.reverse()) {
        const itinerary = this.itineraries[rank];
        const [home, others] = [departures[rank].berth, this.othersOf(itinerary)];
        const path =
          this.ways.around(home, itinerary.place, others)?.toReversed() ??
          this.ways.around(itinerary.place, home, others) ??
          this.ways.direct(itinerary.place, home);
        if (!path) return false;
        const drier = dryWays.instead(path);
        itinerary.assign(travelAlong(this.ways.isOpen(drier, others) ? drier : path));
        if (!this.finishWork()) return false;
      }
    }
    return false;
  }

  /** Adds a leg from the end of a robot's path to a refuge. */
  park(itinerary: Itinerary): boolean {
    const end = itinerary.ahead.at(-1)?.to;
    const parkings = this.parkings.get(itinerary) ?? 0;
    if (!end || parkings === MOST_PARKINGS) return false;
    this.parkings.set(itinerary, parkings + 1);
    const wanters = this.bookings.rivals(standAt(itinerary.index, end));
    const path = wanters.length > 0 && this.wayToRefuge(itinerary, end);
    if (!path) return false;
    for (const { robot } of wanters) itinerary.met.add(robot);
    itinerary.want(travelAlong(path), "last");
    return true;
  }

  /** Whether all are done. Robots first clear other robots' paths, so that those need not stop short of them. */
  private advanceAll(): boolean {
    const advance = (itineraries: readonly Itinerary[], goal: Goal) =>
      itineraries.filter((itinerary) => itinerary.ahead.length > 0 && itinerary.advance(goal)).length > 0;
    const inTheWay = () => this.itineraries.filter((itinerary) => this.isInTheWay(itinerary));
    while (advance(inTheWay(), "first refuge") || advance(this.itineraries, "last refuge"));
    return this.itineraries.every(({ ahead }) => ahead.length === 0);
  }

  /** The mildest change that may break a standstill, at the cost of the robot with the least priority. */
  private repair(): boolean {
    const stuck = this.itineraries.filter(({ ahead }) => ahead.length > 0).reverse();
    const jams = stuck.flatMap((itinerary) => {
      const blocker = this.blockerOf(itinerary);
      return blocker && this.headsQueue(blocker) ? [{ itinerary, blocker }] : [];
    });
    for (const { itinerary, blocker } of jams) blocker.met.add(itinerary.index);
    const blockers = [...new Set(jams.map(({ blocker }) => blocker))];
    return (
      stuck.some((itinerary) => itinerary.blocker === undefined && this.park(itinerary)) ||
      blockers.some((blocker) => !this.startsAreGiven && !blocker.hasMoved && this.startElsewhere(blocker)) ||
      blockers.some((blocker) => this.stepAside(blocker)) ||
      blockers.some((blocker) => this.stepAside(blocker, "through others")) ||
      stuck.some((itinerary) => itinerary.advance("as far as it can")) ||
      jams.some(({ itinerary, blocker }) => this.nudge(blocker, itinerary)) ||
      stuck.some((itinerary) => this.isInTheWay(itinerary) && this.stepAside(itinerary))
    );
  }

  private blockerOf({ blocker }: Itinerary): Itinerary | undefined {
    return blocker === undefined ? undefined : this.itineraries.find(({ index }) => index === blocker);
  }

  /** Whether nobody blocks it, or it is one of a ring that block each other. The rest of a queue follows by itself. */
  private headsQueue(itinerary: Itinerary): boolean {
    const ahead = new Set<Itinerary>();
    for (let next = this.blockerOf(itinerary); next && !ahead.has(next); next = this.blockerOf(next)) ahead.add(next);
    return ahead.size === 0 || ahead.has(itinerary);
  }

  private startElsewhere(itinerary: Itinerary): boolean {
    for (const { robot } of this.bookings.clashes(itinerary.stand)) itinerary.met.add(robot);
    const isUntouched = (place: Point) => this.isRefuge(itinerary, place, 0);
    const isVacant = (place: Point) => this.bookings.freeFrom(standAt(itinerary.index, place)) === 0;
    const path =
      this.ways.toNearest(itinerary.place, isUntouched, []) ??
      (isVacant(itinerary.place) ? undefined : this.ways.toNearest(itinerary.place, isVacant, []));
    if (!path || path.length < 2) return false;
    itinerary.startWith(travelAlong(path.toReversed()));
    return true;
  }

  /** A path "through others" has those in its way step aside in their turn. */
  private stepAside(itinerary: Itinerary, how?: "through others"): boolean {
    if (this.sidesteps.get(itinerary)?.state === "wanted") return false;
    const path = how
      ? this.wayAside(itinerary.place, [], { suits: (place) => this.isRefuge(itinerary, place) })
      : this.wayToRefuge(itinerary, itinerary.place);
    return this.sidestep(itinerary, path);
  }

  private nudge(itinerary: Itinerary, waiting: Itinerary): boolean {
    const next = waiting.ahead.slice(0, NUDGE_STEPS);
    const suits = (place: Point) => {
      const stand = standAt(itinerary.index, place);
      return !next.some((step) => this.bookings.clash(step, stand)) && this.bookings.freeFrom(stand) < Infinity;
    };
    return this.sidestep(itinerary, this.wayAside(itinerary.place, this.othersOf(itinerary), { suits }));
  }

  /** Out along the path, and back again if there is more to do. */
  private sidestep(itinerary: Itinerary, path: Polyline | undefined): boolean {
    if (!path || path.length < 2) return false;
    if (itinerary.hasDuties) itinerary.want(travelAlong(path.toReversed()), "first");
    else itinerary.dropAhead();
    const steps = itinerary.want(travelAlong(path), "first");
    this.sidesteps.set(itinerary, steps[steps.length - 1]);
    return true;
  }

  private wayToRefuge(itinerary: Itinerary, from: Point): Polyline | undefined {
    return this.wayAside(
      from,
      this.othersOf(itinerary),
      { suits: (place) => this.isRefuge(itinerary, place, itinerary.stand.enter), within: PARKING_RANGE },
      { suits: (place) => this.isRefuge(itinerary, place) },
    );
  }

  /** The way to a place of the first wish that can be met. One across a wet bead would wait for the cure, so it comes last. */
  private wayAside(from: Point, standing: readonly Point[], ...wishes: Wish[]): Polyline | undefined {
    const dry = (this.laid.isAllDry ? [] : wishes).map(({ suits, within }) => ({
      suits: (place: Point) => suits(place) && this.laid.isDry(from, place),
      within,
    }));
    for (const { suits, within } of [...dry, ...wishes]) {
      const path = this.ways.toNearest(from, suits, standing, within);
      if (path) return path;
    }
    return undefined;
  }

  /** Whether no other robot wants the place, and all that are booked to pass it have gone `by` then. */
  private isRefuge(itinerary: Itinerary, place: Point, by = Number.MAX_VALUE): boolean {
    const stand = standAt(itinerary.index, place);
    return !this.bookings.isEndWanted(stand) && this.bookings.freeFrom(stand) <= by;
  }

  private isInTheWay(itinerary: Itinerary): boolean {
    return this.bookings.isEndWanted(itinerary.stand);
  }

  private othersOf(itinerary: Itinerary): Point[] {
    return this.itineraries.filter((other) => other !== itinerary).map(({ place }) => place);
  }
}

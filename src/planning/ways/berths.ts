import type { FreeSpace } from "../../geometry/freeSpace.js";
import { add, distance, magnitude, type Point } from "../../geometry/point.js";
import { InputError } from "../../model/inputError.js";
import { DEPOT_RADIUS, type Supply } from "../../model/supply.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { detoursFrom, wayMeter } from "./detours.js";
import type { Ways } from "./ways.js";

/** In metres from the depot. The rest of its radius is for robots that stop a little off. */
const FARTHEST = DEPOT_RADIUS - 0.4;
/** In separations: berths are sought on a grid this fine, and lie this far apart. */
const [GRID, SPACING] = [0.4, 1.2];

interface Yard {
  readonly robots: readonly Robot[];
  readonly supplies: readonly Supply[];
  readonly starts?: readonly Point[];
  readonly depot?: Point;
  readonly space: FreeSpace;
  readonly settings: Settings;
}

/** Where each robot stands at the depot: its own home if that is near enough, or else a free place. */
export class Berths {
  private readonly chosen = new Map<number, Point>();
  private readonly meters = new Map<Point, (place: Point) => number>();

  constructor(
    private readonly yard: Yard,
    private readonly ways: Ways,
  ) {}

  /** For a robot whose route begins at `from`. Where there are too few places, robots share one and take turns. */
  of(robot: number, from: Point): Point {
    const [{ robots, settings, space }, { ways }] = [this.yard, this];
    const home = this.homeOf(robot);
    const depot = this.yard.depot ?? home;
    if (!depot) return from;
    const known = this.chosen.get(robot);
    if (known) return known;
    const suits = (place: Point) => distance(place, depot) <= FARTHEST && ways.direct(from, place) !== undefined;
    // A wreck may have taken the home.
    const isHome = home && distance(home, space.nearest(home)) <= settings.trackingMargin + 0.002 && suits(home);
    const taken = robots.flatMap((_, other) =>
      other === robot ? [] : (this.chosen.get(other) ?? this.homeOf(other) ?? []),
    );
    const isFree = (place: Point) => taken.every((other) => distance(other, place) >= SPACING * ways.separation);
    const places = isHome ? [home] : this.placesAbout(depot);
    const berth = places.find((place) => isFree(place) && suits(place)) ?? places.find(suits);
    if (!berth) {
      throw new InputError(
        `${robots[robot].name} needs the depot, but cannot drive to within ${FARTHEST} m of it. ` +
          "Set depot to a place on its deck, or clear the way there.",
      );
    }
    this.chosen.set(robot, berth);
    return berth;
  }

  /** Gives the length of the way from a berth to any place. */
  meterFrom(berth: Point): (place: Point) => number {
    const { space, settings } = this.yard;
    const meter = this.meters.get(berth) ?? wayMeter(berth, detoursFrom([berth], space.region, settings.bodyRadius));
    this.meters.set(berth, meter);
    return meter;
  }

  /** The berths so far of the other robots. */
  besides(robot: number): Point[] {
    return [...this.chosen].flatMap(([other, berth]) => (other === robot ? [] : berth));
  }

  private homeOf(robot: number): Point | undefined {
    return this.yard.supplies[robot].home ?? this.yard.starts?.[robot];
  }

  /** Nearest first. */
  private placesAbout(depot: Point): Point[] {
    const step = Math.max(GRID * this.ways.separation, FARTHEST / 8);
    const count = Math.floor(FARTHEST / step);
    const steps = Array.from({ length: 2 * count + 1 }, (_, at) => (at - count) * step);
    const offsets = steps.flatMap((x) => steps.map((y) => ({ x, y }))).sort((a, b) => magnitude(a) - magnitude(b));
    return offsets.map((offset) => this.yard.space.nearest(add(depot, offset)));
  }
}

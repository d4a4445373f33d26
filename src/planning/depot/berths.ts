import type { FreeSpace } from "../../geometry/freeSpace.js";
import { add, distance, magnitude, type Point } from "../../geometry/point.js";
import { InputError } from "../../model/inputError.js";
import { DEPOT_RADIUS } from "../../model/supply.js";
import type { Scene } from "../schedule/attempt.js";

/** In metres from the depot. The rest of its radius is for robots that stop a little off. */
const FARTHEST = DEPOT_RADIUS - 0.4;
/** In separations: berths are sought on a grid this fine, and lie this far apart. */
const [GRID, SPACING] = [0.4, 1.2];

/** Where each robot stands at the depot: its own home if that is near enough, or else a free place. */
export class Berths {
  private readonly chosen = new Map<number, Point>();

  constructor(
    private readonly scene: Pick<Scene, "robots" | "supplies" | "starts" | "ways" | "settings">,
    private readonly space: FreeSpace,
    private readonly depot: Point | undefined,
  ) {}

  /** For a robot whose route begins at `from`. Where there are too few places, robots share one and take turns. */
  of(robot: number, from: Point): Point {
    const { robots, ways, settings } = this.scene;
    const home = this.homeOf(robot);
    const depot = this.depot ?? home;
    if (!depot) return from;
    const known = this.chosen.get(robot);
    if (known) return known;
    const suits = (place: Point) => distance(place, depot) <= FARTHEST && ways.direct(from, place) !== undefined;
    // A wreck may have taken the home.
    const isHome = home && distance(home, this.space.nearest(home)) <= settings.trackingMargin + 0.002 && suits(home);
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

  /** The berths so far of the other robots. */
  besides(robot: number): Point[] {
    return [...this.chosen].flatMap(([other, berth]) => (other === robot ? [] : berth));
  }

  private homeOf(robot: number): Point | undefined {
    return this.scene.supplies[robot].home ?? this.scene.starts?.[robot];
  }

  /** Nearest first. */
  private placesAbout(depot: Point): Point[] {
    const step = Math.max(GRID * this.scene.ways.separation, FARTHEST / 8);
    const count = Math.floor(FARTHEST / step);
    const steps = Array.from({ length: 2 * count + 1 }, (_, at) => (at - count) * step);
    const offsets = steps.flatMap((x) => steps.map((y) => ({ x, y }))).sort((a, b) => magnitude(a) - magnitude(b));
    return offsets.map((offset) => this.space.nearest(add(depot, offset)));
  }
}

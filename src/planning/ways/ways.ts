import { difference } from "../../geometry/clipping.js";
import { FreeSpace } from "../../geometry/freeSpace.js";
import { add, direction, distance, rotate, scale, type Point } from "../../geometry/point.js";
import { polylineLength, withoutRepeats, type Polyline } from "../../geometry/polyline.js";
import { regionBounds, type Polygon } from "../../geometry/region.js";
import { distanceToSegment } from "../../geometry/segment.js";

/** How much nearer than they stood, in metres, robots parked close together may come: a way out needs some width. */
export const BERTH_SLACK = 0.0005;
/** A standing robot is driven round as a polygon with this many sides. */
const SIDES = 12;
const CIRCUMRADIUS_SHARE = 1 / Math.cos(Math.PI / SIDES);
/** Covers the free space's tolerance, in metres. */
const SPARE = 0.001;
const EXIT_HEADINGS = 24;
/** Places are sought on rings this far apart at first, in metres, and ever farther apart after. */
const RING_STEP = 0.12;
const RING_GROWTH = 1.12;
const MOST_ON_RING = 48;
const MOST_DETOURS = 6;
/** For each robot that a detour goes round. */
const DETOUR_EFFORT = 10_000;
const PLACE_EFFORT = 300;

/** Work is counted in steps compared, not by the clock, so that a search ends alike on every machine. */
export interface Effort {
  spent: number;
}

/** Finds transit paths: round obstacles always, and round standing robots where that is asked for. */
export class Ways {
  private readonly known = new Map<string, Polyline | undefined>();
  private readonly span: number;

  constructor(
    private readonly space: FreeSpace,
    readonly separation: number,
    private readonly effort: Effort,
  ) {
    const { minX, minY, maxX, maxY } = regionBounds(space.region);
    this.span = distance({ x: minX, y: minY }, { x: maxX, y: maxY });
  }

  /** The shortest way, heedless of robots. An end that lies too near an edge is joined straight to the free space. */
  direct(from: Point, to: Point): Polyline | undefined {
    const key = `${from.x} ${from.y} ${to.x} ${to.y}`;
    if (!this.known.has(key)) {
      const inner = distance(from, to) === 0 ? [] : this.space.shortestPath(this.entry(from), this.entry(to));
      this.known.set(key, inner && withoutRepeats([from, ...inner, to]));
    }
    return this.known.get(key);
  }

  /** Whether a path comes too near a standing robot. It may begin that near, if it then comes no nearer. */
  isBlocked(path: Polyline, standing: Point): boolean {
    const atFirst = Math.min(this.separation, distance(path[0], standing) - BERTH_SLACK / 2);
    for (let leg = 1; leg < path.length; leg++) {
      const least = distance(path[0], path[leg - 1]) < RING_STEP ? atFirst : this.separation;
      if (distanceToSegment(standing, path[leg - 1], path[leg]) < least) return true;
    }
    return false;
  }

  /** A short way that keeps clear of the standing robots, if there is one. */
  around(from: Point, to: Point, standing: readonly Point[]): Polyline | undefined {
    let path = this.direct(from, to);
    if (!path || this.isOpen(path, standing)) return path;
    if (standing.some((other) => distance(other, to) < this.separation)) return undefined;
    const exit = this.exit(from, to, standing);
    if (!exit) return undefined;
    // Only the robots that turn out to be in the way, with their neighbours, are cut out of the space.
    const avoided = new Set<Point>();
    for (const start = exit[exit.length - 1]; path && !this.isOpen(path, standing);) {
      const [tried, before] = [path, avoided.size];
      for (const blocker of standing.filter((other) => this.isBlocked(tried, other))) {
        for (const other of standing) if (distance(other, blocker) < 3 * this.separation) avoided.add(other);
      }
      if (avoided.size === before) return undefined;
      this.effort.spent += DETOUR_EFFORT * (avoided.size + 10);
      const discs = [...avoided].map((centre) => this.keepOut(centre, start, to));
      const rest = new FreeSpace(difference(this.space.region, discs)).shortestPath(start, this.entry(to));
      path = rest && withoutRepeats([...exit, ...rest, to]);
    }
    return path;
  }

  /** The way to a near place that `suits`, no farther off than `within`, keeping clear of the standing robots. */
  toNearest(from: Point, suits: (place: Point) => boolean, standing: readonly Point[], within = this.span) {
    const centre = this.entry(from);
    let detours = 0;
    let best: Polyline | undefined;
    for (let radius = RING_STEP; radius <= within; radius = Math.max(radius + RING_STEP, radius * RING_GROWTH)) {
      if (best && polylineLength(best) < 1.5 * radius) break;
      const count = Math.min(MOST_ON_RING, 8 * Math.ceil(radius / RING_STEP));
      this.effort.spent += PLACE_EFFORT * count;
      const places = headings(count)
        .map((heading) => this.entry(add(centre, scale(heading, radius))))
        .filter(suits);
      const straight = places
        .filter((place) => this.space.isClear(centre, place))
        .map((place) => withoutRepeats([from, centre, place]))
        .filter((path) => this.isOpen(path, standing));
      const mayDetour = straight.length === 0 && places.length > 0 && detours++ < MOST_DETOURS;
      // Each try takes another side of the ring, as some places may be cut off.
      const detour = mayDetour && this.around(from, places[(detours * 7) % places.length], standing);
      best = shortest([...(best ? [best] : []), ...straight, ...(detour ? [detour] : [])]);
    }
    return best;
  }

  private entry(point: Point): Point {
    return this.space.contains(point) ? point : this.space.nearest(point);
  }

  isOpen(path: Polyline, standing: readonly Point[]): boolean {
    return !standing.some((other) => this.isBlocked(path, other));
  }

  /** The first legs, out of a close row or block. Between two neighbours the only way out is square to them. */
  private exit(from: Point, to: Point, standing: readonly Point[]): Polyline | undefined {
    const centre = this.entry(from);
    const clear = (this.separation + SPARE) * CIRCUMRADIUS_SHARE;
    const around = standing.filter((other) => distance(other, centre) < 3 * clear);
    const near = around.filter((other) => distance(other, centre) < clear);
    if (near.length === 0) return [from, centre];
    const square = near.flatMap((other) => [1, -1].map((side) => rotate(direction(other, from), (side * Math.PI) / 2)));
    const exits = [...headings(EXIT_HEADINGS), ...square]
      .flatMap((heading) => [0.15, 0.5, 1].map((share) => add(centre, scale(heading, share * clear))))
      .filter((end) => around.every((other) => distance(other, end) >= clear) && this.space.isClear(centre, end))
      .filter((end) => this.isOpen([from, centre, end], around));
    return shortest(exits.map((end) => [from, centre, end, to]))?.slice(0, -1);
  }

  /** A side faces the nearer end of the way, so that no corner swallows that end. */
  private keepOut(centre: Point, from: Point, to: Point): Polygon {
    const facing = direction(centre, distance(centre, from) < distance(centre, to) ? from : to);
    const spoke = scale(facing, (this.separation + SPARE) * CIRCUMRADIUS_SHARE);
    const corner = (_: unknown, side: number) => add(centre, rotate(spoke, ((2 * side + 1) * Math.PI) / SIDES));
    return { outer: Array.from({ length: SIDES }, corner), holes: [] };
  }
}

const headings = (count: number): Point[] =>
  Array.from({ length: count }, (_, index) => rotate({ x: 1, y: 0 }, (2 * Math.PI * index) / count));

const shortest = (paths: readonly Polyline[]): Polyline | undefined =>
  paths.toSorted((a, b) => polylineLength(a) - polylineLength(b)).at(0);

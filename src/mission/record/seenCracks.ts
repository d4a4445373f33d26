import { Buckets } from "../../geometry/buckets.js";
import { least } from "../../geometry/least.js";
import { direction, distance, dot, type Point } from "../../geometry/point.js";
import { distanceToSegment, nearestOnSegment } from "../../geometry/segment.js";
import type { Finder, Sightings } from "../../model/sightings.js";
import type { Settings } from "../../settings/schema.js";

/** In metres. */
export const LONGEST_LINK = 0.12;
/** Two cracks whose headings have a smaller cosine than this are not one. */
export const SAME_HEADING = 0.7;
const CELL_SIZE = 0.25;
/** In sensor radii: how near a detector must come before its silence counts. A crack takes a few looks to be believed. */
const WATCHED_SHARE = 0.7;
/** In metres. Where no one has looked, a surveyed crack that lies further from a seen one may be its neighbour. */
const UNWATCHED_MATCH = 0.12;

/** A point of a crack that robots have seen. Only `SeenCracks.apply` moves it. */
export interface Knot {
  readonly id: number;
  x: number;
  y: number;
  readonly links: Knot[];
  isSealed: boolean;
  width?: number;
}

/** The cracks that robots have seen, and where they have looked. It changes by `apply` alone, so a journal gives it back. */
export class SeenCracks {
  readonly knots: Knot[] = [];
  readonly places = new Buckets<Knot>(CELL_SIZE);
  private readonly viewpoints: Buckets<Point>;
  private readonly all = { links: [] as number[], viewpoints: [] as number[], finders: [] as Finder[] };

  constructor(
    private readonly settings: Settings,
    sightings?: Sightings,
  ) {
    this.viewpoints = new Buckets(settings.sensorRadius);
    if (sightings) this.apply(sightings);
  }

  /** Undefined until a detector has been heard. */
  get sightings(): Sightings | undefined {
    if (this.all.viewpoints.length === 0) return undefined;
    const knots: number[] = [];
    for (const { id, x, y } of this.knots) knots.push(id, x, y);
    const widths = this.knots.flatMap(({ id, width }) => (width ? [id, width] : []));
    const { links, viewpoints, finders } = this.all;
    return { knots, widths, links: [...links], viewpoints: [...viewpoints], finders: [...finders] };
  }

  /** Who first saw any of some knots. */
  finderOf(knots: readonly Knot[]): Finder | undefined {
    const first = knots.reduce((least, { id }) => Math.min(least, id), Infinity);
    return this.all.finders.findLast(({ from }) => from <= first);
  }

  get watchedRadius(): number {
    return WATCHED_SHARE * this.settings.sensorRadius;
  }

  get isBlind(): boolean {
    return this.all.viewpoints.length === 0;
  }

  /** Returns the knots that are new or have moved. */
  apply({ knots, links, viewpoints, widths = [], finders = [] }: Sightings): Knot[] {
    const changed: Knot[] = [];
    for (let at = 0; at < knots.length; at += 3) {
      const [id, x, y] = knots.slice(at, at + 3);
      if (id < this.knots.length) this.places.remove(this.knots[id]);
      const knot = Object.assign((this.knots[id] ??= { id, x, y, links: [], isSealed: false }), { x, y });
      this.places.add(knot);
      changed.push(knot);
    }
    for (let at = 0; at < links.length; at += 2) {
      const [one, other] = [this.knots[links[at]], this.knots[links[at + 1]]];
      one.links.push(other);
      other.links.push(one);
      this.all.links.push(one.id, other.id);
    }
    for (let at = 0; at < viewpoints.length; at += 2) {
      this.viewpoints.add({ x: viewpoints[at], y: viewpoints[at + 1] });
      this.all.viewpoints.push(viewpoints[at], viewpoints[at + 1]);
    }
    for (let at = 0; at < widths.length; at += 2) this.knots[widths[at]].width = widths[at + 1];
    for (const finder of finders) this.all.finders.push(finder);
    return changed;
  }

  /** The place on a seen crack that is nearest, if one lies within `reach` and runs about this way. */
  footOf(place: Point, heading: Point, reach: number): Point | undefined {
    const feet = this.places.near(place, place, reach + LONGEST_LINK / 2).flatMap((knot) =>
      knot.links.flatMap((other) => {
        const foot = nearestOnSegment(place, knot, other);
        return Math.abs(dot(heading, direction(knot, other))) > SAME_HEADING && distance(foot, place) <= reach
          ? foot
          : [];
      }),
    );
    return feet.length > 0 ? least(feet, (foot) => distance(foot, place)) : undefined;
  }

  /** The knot whose piece of crack passes nearest, if one passes within `reach`. */
  nearest(place: Point, reach: number): { knot: Knot; gap: number } | undefined {
    let best: { knot: Knot; gap: number } | undefined;
    let bestScore = Infinity;
    for (const knot of this.places.near(place, place, reach + LONGEST_LINK / 2)) {
      const toKnot = distance(place, knot);
      let gap = toKnot;
      for (const other of knot.links) gap = Math.min(gap, distanceToSegment(place, knot, other));
      // Of a link's two ends, the nearer.
      const score = gap + 1e-3 * toKnot;
      if (gap > reach || score >= bestScore) continue;
      best = { knot, gap };
      bestScore = score;
    }
    return best;
  }

  hasViewpointWithin(place: Point, metres: number): boolean {
    return this.viewpoints.near(place, place, metres).length > 0;
  }

  /** With `slack`, only a place that is so many metres beyond doubt. */
  hasWatched(place: Point, slack = 0): boolean {
    return this.hasViewpointWithin(place, this.watchedRadius - slack);
  }

  /** Whether a seen crack stands for a surveyed point. One that only leaves the view there does not. */
  supersedes(place: Point, slack = 0): boolean {
    const { matchDistance } = this.settings;
    const close = this.nearest(place, Math.min(matchDistance, UNWATCHED_MATCH) - slack);
    if (this.hasWatched(place, slack)) return (close ?? this.nearest(place, matchDistance - slack)) !== undefined;
    return (close?.knot.links.length ?? 0) > 1;
  }

  /** Each link is in one line. A line goes as straight on as it can, and a lone knot is a line of one point. */
  lines(): Knot[][] {
    const unwalked = new Map(this.knots.map((knot) => [knot, new Set(knot.links)]));
    const walk = (line: Knot[]): Knot[] => {
      for (let knot = line[0], ways = unwalked.get(knot); ways?.size; ways = unwalked.get(knot)) {
        const [from, heading] = [knot, direction(line.at(-2) ?? knot, knot)];
        knot = least(ways, (next) => -dot(heading, direction(from, next)));
        ways.delete(knot);
        unwalked.get(knot)?.delete(from);
        line.push(knot);
      }
      return line;
    };
    const lines = this.knots.filter(({ links }) => links.length === 0).map((knot) => [knot]);
    for (const knot of [...this.knots.filter(({ links }) => links.length === 1), ...this.knots]) {
      while (unwalked.get(knot)?.size) lines.push(walk([knot]));
    }
    return lines.sort((a, b) => b.length - a.length);
  }
}

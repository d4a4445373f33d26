import { bufferPolylines, difference } from "../../geometry/clipping.js";
import { FreeSpace } from "../../geometry/freeSpace.js";
import { add, cross, direction, distance, dot, lerp, rotate, subtract, type Point } from "../../geometry/point.js";
import {
  polylineLength,
  samplePolyline,
  segmentsOf,
  simplifyPolyline,
  withoutRepeats,
} from "../../geometry/polyline.js";
import type { Polyline, Segment } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import { distanceBetweenSegments, nearestShare } from "../../geometry/segment.js";
import { SegmentIndex } from "../../geometry/segmentIndex.js";
import type { Route } from "../../model/route.js";
import { haltingGap, STEPPING_OFF, wetGap } from "../../motion/nozzle.js";
import type { Settings } from "../../settings/schema.js";

/** In metres: how roughly a bead is drawn, and what a way round it keeps in hand. */
const [TOLERANCE, SPARE] = [0.005, 0.08];
/** In metres. A way is bent between corners this far apart, and an explore leg is left this far before a bead. */
const [STRIDE, SKIRT] = [2.5, 0.4];

/** A bead, and the most metres that a way round it is worth. */
export interface WetLine {
  readonly line: Polyline;
  readonly worth: number;
  /** One that is still to be laid can have a gate left in it, or be crossed first. */
  readonly isLaid: boolean;
}

/** Where a centre would be halted by these beads. An open gate is a way through. */
export function wetGround(beads: readonly Polyline[], settings: Settings): Region {
  const rough = beads.map((bead) => simplifyPolyline(bead, TOLERANCE));
  return bufferPolylines(rough, haltingGap(settings) + 4 * TOLERANCE, TOLERANCE);
}

/** Finds ways round beads, where those are worth their length. */
export class DryWays {
  private readonly known = new Map<string, Polyline>();
  private pieces: { readonly list: readonly [Segment, WetLine][]; readonly index: SegmentIndex } | undefined;
  private dry: FreeSpace | undefined;

  constructor(
    private readonly space: FreeSpace,
    private readonly lines: readonly WetLine[],
    private readonly settings: Settings,
  ) {}

  /** The cheapest way found between a path's ends, with each bead that it touches counted at its worth. */
  instead(path: Polyline): Polyline {
    if (this.lines.length === 0 || path.length < 2) return path;
    const key = path.map(({ x, y }) => `${x} ${y}`).join();
    const way = this.known.get(key) ?? this.roundLaid(this.bent(path));
    this.known.set(key, way);
    return way;
  }

  get isAllDry(): boolean {
    return this.lines.length === 0;
  }

  /** Whether the straight way touches no bead but one that it steps away from. */
  isDry(from: Point, to: Point): boolean {
    return this.touching([from, to]).every(
      ([piece]) =>
        nearestShare(piece[1], from, to) * distance(from, to) < STEPPING_OFF &&
        distanceBetweenSegments(from, to, ...piece) > 0,
    );
  }

  /** The same route, which leaves each explore leg short of a bead and takes it up again just beyond. */
  skirting(route: Route): Route {
    if (this.lines.length === 0) return route;
    return route.flatMap((from, leg): Route => {
      const to = route.at(leg + 1);
      if (!to || from.mode === "fill") return [from];
      const senses = from.mode === "explore" && this.settings.job !== "fill";
      const reach = senses ? SKIRT / distance(from, to) : 1;
      const shares = this.touching([from, to]).map(([[end]]) => nearestShare(end, from, to));
      const corners = [from];
      let passed = -1;
      for (const share of shares.sort((a, b) => a - b)) {
        if (share <= passed) continue;
        const ends = [Math.max(0, passed, share - reach), Math.min(1, share + reach)];
        const way = this.instead(ends.map((end) => lerp(from, to, end)));
        if (way.length > 2) corners.push(...way.map(({ x, y }) => ({ x, y, mode: from.mode })));
        passed = ends[1];
      }
      return corners;
    });
  }

  /** Bends the way round each bead that it meets, to the one side or the other, and then pulls it straight. */
  private bent(path: Polyline): Polyline {
    const way = samplePolyline(path, STRIDE);
    const tried = new Set<WetLine>();
    let isBent = false;
    for (let leg = 0; leg < way.length - 1; leg++) {
      const wet = this.touching([way[leg], way[leg + 1]]).find(([, wet]) => !tried.has(wet))?.[1];
      if (!wet) continue;
      tried.add(wet);
      const first = Math.max(0, leg - 1);
      const part = way.slice(first, leg + 3);
      const best = this.cheapest([part, ...this.waysPast(wet.line, part[0], part[part.length - 1])]);
      way.splice(first, part.length, ...best);
      isBent ||= best !== part;
      leg = first - 1;
    }
    if (!isBent) return path;
    for (let at = 1; at < way.length - 1; at++) {
      const [before, corner, after] = way.slice(at - 1, at + 2);
      const costs = [this.costOf([before, after]), this.costOf([before, corner, after])];
      if (costs[0] <= costs[1] + 1e-9 && this.space.isClear(before, after)) way.splice(at--, 1);
    }
    return way;
  }

  /** To each side: by the line's farthest point, and along all of its length. */
  private waysPast(line: Polyline, from: Point, to: Point): Polyline[] {
    const heading = direction(from, to);
    const gap = wetGap(this.settings) + SPARE;
    const alongs = line.map((point) => dot(subtract(point, from), heading));
    const placeAt = (x: number, y: number) => add(from, rotate({ x, y }, Math.atan2(heading.y, heading.x)));
    return [1, -1].flatMap((side) => {
      const offsets = line.map((point) => side * cross(heading, subtract(point, from)));
      const farthest = Math.max(...offsets);
      const options = [[alongs[offsets.indexOf(farthest)]], [Math.min(...alongs) - gap, Math.max(...alongs) + gap]];
      return options.map((xs) => [from, ...xs.map((x) => placeAt(x, side * (farthest + gap))), to]);
    });
  }

  /** Laid beads can hold a robot for long, so for those the shortest dry way is sought, however it winds. */
  private roundLaid(way: Polyline): Polyline {
    const laid = this.lines.flatMap(({ line, isLaid }) => (isLaid ? [line] : []));
    if (laid.length === 0 || !this.touched(way).some(({ isLaid }) => isLaid)) return way;
    const dry = (this.dry ??= new FreeSpace(difference(this.space.region, wetGround(laid, this.settings))));
    const [from, to] = [way[0], way[way.length - 1]];
    const inner = dry.region.length > 0 && dry.shortestPath(dry.nearest(from), dry.nearest(to));
    const other = inner && withoutRepeats([from, ...inner, to]);
    return other && this.costOf(other) < this.costOf(way) ? other : way;
  }

  /** The first is taken to be clear of the edges. */
  private cheapest([given, ...others]: readonly Polyline[]): Polyline {
    let [best, least] = [given, this.costOf(given)];
    for (const way of others) {
      const cost = segmentsOf(way).every((leg) => this.space.isClear(...leg)) ? this.costOf(way) : Infinity;
      if (cost < least) [best, least] = [way, cost];
    }
    return best;
  }

  private costOf(way: Polyline): number {
    return this.touched(way).reduce((sum, { worth }) => sum + worth, polylineLength(way));
  }

  private touched(way: Polyline): WetLine[] {
    return [...new Set(segmentsOf(way).flatMap((leg) => this.touching(leg).map(([, wet]) => wet)))];
  }

  private touching(leg: Segment): (readonly [Segment, WetLine])[] {
    if (!this.pieces) {
      const list = this.lines.flatMap((wet) =>
        segmentsOf([wet.line[0], ...samplePolyline(simplifyPolyline(wet.line, TOLERANCE), SKIRT / 2)]).map(
          (piece): [Segment, WetLine] => [piece, wet],
        ),
      );
      this.pieces = { list, index: new SegmentIndex(list.map(([piece]) => piece)) };
    }
    const { list, index } = this.pieces;
    const [planned, laid] = [wetGap(this.settings) + TOLERANCE, haltingGap(this.settings) + TOLERANCE];
    const near = index.near(leg, planned).map((at) => list[at]);
    return near.filter(([piece, { isLaid }]) => distanceBetweenSegments(...leg, ...piece) <= (isLaid ? laid : planned));
  }
}

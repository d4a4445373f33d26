import { bufferPolylines, difference } from "../../geometry/clipping.js";
import { FreeSpace } from "../../geometry/freeSpace.js";
import { distance, lerp, type Point } from "../../geometry/point.js";
import { piecesWhere, polylineLength, samplePolyline, segmentsOf, simplifyPolyline } from "../../geometry/polyline.js";
import type { Polyline, Segment } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import { distanceBetweenSegments, nearestShare } from "../../geometry/segment.js";
import { SegmentIndex } from "../../geometry/segmentIndex.js";
import type { Route } from "../../model/route.js";
import type { Settings } from "../../settings/schema.js";
import type { Effort } from "../schedule/bookings.js";

/** In metres: how roughly a bead is drawn for a way round it. */
const TOLERANCE = 0.04;
const MOST_AVOIDED = 8;
const DETOUR_EFFORT = 100_000;

/** A bead, and the most metres that a way round it is worth. */
export interface WetLine {
  readonly line: Polyline;
  readonly worth: number;
}

/** A centre that is planned to pass this near a stroke may cross it as driven. */
export const wetGap = ({ trackingMargin }: Settings): number => trackingMargin + 0.03;

/** Ground that holds, with some to spare, all that lies within `gap` of the beads. */
export function wetGround(beads: readonly Polyline[], gap: number): Region {
  const rough = beads.map((bead) => simplifyPolyline(bead, TOLERANCE));
  return bufferPolylines(rough, gap + 2.5 * TOLERANCE, TOLERANCE);
}

/** Finds ways round beads, where those are worth their length. */
export class DryWays {
  private readonly known = new Map<string, Polyline>();
  private pieces: { readonly list: readonly [Segment, WetLine][]; readonly index: SegmentIndex } | undefined;
  private readonly gap: number;
  /** A way may begin or end this near a bead, and that part of it is let be. */
  private readonly leeway: number;

  constructor(
    private readonly space: FreeSpace,
    private readonly lines: readonly WetLine[],
    settings: Settings,
    private readonly effort: Effort,
  ) {
    this.gap = wetGap(settings);
    this.leeway = this.gap + 4 * TOLERANCE;
  }

  /** The cheapest way found between a path's ends, with each bead that it touches counted at its worth. */
  instead(path: Polyline): Polyline {
    if (this.lines.length === 0 || path.length < 2) return path;
    const key = path.map(({ x, y }) => `${x} ${y}`).join();
    const way = this.known.get(key) ?? this.search(path);
    this.known.set(key, way);
    return way;
  }

  /** The same route, which leaves each explore leg short of a bead and takes it up again just beyond. */
  skirting(route: Route): Route {
    if (this.lines.length === 0) return route;
    return route.flatMap((from, leg): Route => {
      const to = route.at(leg + 1);
      if (!to || from.mode === "fill") return [from];
      const reach = (2 * this.leeway) / distance(from, to);
      const shares = this.touching([from, to]).map(([[end]]) => nearestShare(end, from, to));
      const corners = [from];
      let passed = 0;
      for (const share of shares.sort((a, b) => a - b)) {
        if (share < passed) continue;
        const ends = [Math.max(passed, share - reach), Math.min(1, share + reach)];
        const way = this.instead(ends.map((end) => lerp(from, to, end)));
        if (way.length > 2) corners.push(...way.map(({ x, y }) => ({ x, y, mode: from.mode })));
        passed = ends[1];
      }
      return corners;
    });
  }

  /** Beads are made obstacles one by one, as the way so far meets them. One that cannot be gone round is crossed. */
  private search(path: Polyline): Polyline {
    const { space, gap, leeway } = this;
    const [from, to] = [path[0], path[path.length - 1]];
    const isAtEnd = (point: Point) => Math.min(distance(point, from), distance(point, to)) < leeway;
    const touched = (way: Polyline) => [
      ...new Set(
        segmentsOf(way).flatMap((leg) => this.touching(leg).flatMap(([ends, wet]) => (ends.every(isAtEnd) ? [] : wet))),
      ),
    ];
    const costOf = (way: Polyline) => touched(way).reduce((sum, { worth }) => sum + worth, polylineLength(way));
    let [best, latest, region] = [path, path, space.region];
    const tried = new Set<WetLine>();
    while (tried.size < MOST_AVOIDED) {
      const wet = touched(latest).find((line) => !tried.has(line));
      if (!wet) break;
      tried.add(wet);
      this.effort.spent += DETOUR_EFFORT;
      const pieces = piecesWhere(samplePolyline(wet.line, TOLERANCE), (point) => !isAtEnd(point));
      const drier = difference(region, wetGround(pieces, gap));
      const inner = new FreeSpace(drier).shortestPath(space.nearest(from), space.nearest(to));
      const way = inner && [from, ...inner.filter((point) => distance(point, from) > 0 && distance(point, to) > 0), to];
      if (!way || polylineLength(way) > Math.min(costOf(best), polylineLength(latest) + wet.worth)) continue;
      [latest, region] = [way, drier];
      if (costOf(way) < costOf(best)) best = way;
    }
    return best;
  }

  private touching(leg: Segment): (readonly [Segment, WetLine])[] {
    if (!this.pieces) {
      const list = this.lines.flatMap((wet) =>
        segmentsOf(samplePolyline(wet.line, 2 * TOLERANCE)).map((piece): [Segment, WetLine] => [piece, wet]),
      );
      this.pieces = { list, index: new SegmentIndex(list.map(([piece]) => piece)) };
    }
    const { list, index } = this.pieces;
    const near = index.near(leg, this.gap).map((at) => list[at]);
    return near.filter(([piece]) => distanceBetweenSegments(...leg, ...piece) <= this.gap);
  }
}

import { distance, direction, type Point } from "../../../geometry/point.js";
import { RegionIndex } from "../../../geometry/regionIndex.js";
import { nearestOnSegment, segmentsCross } from "../../../geometry/segment.js";
import { boundsAround, SegmentIndex } from "../../../geometry/segmentIndex.js";
import type { RefineTask } from "../task.js";
import { Firmness, type Constraints } from "./constraints.js";
import type { NearLegs } from "./nearLegs.js";
import type { FlatRoutes } from "./flatRoutes.js";

/** In metres, on top of the clearance: as strict as the problem's free space, and a little more for the last step. */
const SPARE_CLEARANCE = 0.0022;
/** The least gap between legs that may not cross, and the least length of a leg, in metres. */
export const LEAST_GAP = 0.04;

const endsOf = ({ xy, legStarts }: FlatRoutes, leg: number): [Point, Point] => {
  const at = 2 * legStarts[leg];
  return [
    { x: xy[at], y: xy[at + 1] },
    { x: xy[at + 2], y: xy[at + 3] },
  ];
};

/** Keeps legs off the ground's edges and off each other. */
export class ClearanceLimits {
  private readonly walls: RegionIndex;
  private readonly room: RegionIndex;
  private readonly clearance: number;
  private readonly routeGap: number;
  /** Legs that the last `add` found near each other and not crossing. */
  private neighbours: [number, number][] = [];
  /** Vertices that it found near an edge. */
  private readonly byWalls = new Set<number>();

  constructor(
    task: RefineTask,
    private readonly constraints: Constraints,
  ) {
    this.walls = new RegionIndex(task.ground);
    this.room = new RegionIndex(task.room);
    this.clearance = task.clearance + SPARE_CLEARANCE;
    // Robots that stray within their margins must not touch each other's tracks either.
    this.routeGap = LEAST_GAP + 2 * task.settings.trackingMargin;
  }

  add(near: NearLegs, margin: number): void {
    const { flatRoutes } = near;
    const legs = Array.from({ length: flatRoutes.legCount }, (_, leg) => endsOf(flatRoutes, leg));
    const index = new SegmentIndex(legs);
    this.neighbours = [];
    this.byWalls.clear();
    legs.forEach(([from, to], leg) => {
      this.keepOffWalls(near, leg, margin);
      this.keepLength(flatRoutes, leg, margin);
      for (const other of index.near(legs[leg], this.routeGap + margin)) {
        const adjoin = flatRoutes.legStarts[other] - flatRoutes.legStarts[leg] === 1;
        if (other <= leg || adjoin || flatRoutes.fills[leg] & flatRoutes.fills[other]) continue;
        if (segmentsCross(from, to, ...legs[other])) continue;
        this.neighbours.push([leg, other]);
        this.keepEndsOff(near, leg, other, margin);
        this.keepEndsOff(near, other, leg, margin);
      }
    });
  }

  /** In a gap that is too narrow the two walls' limits cancel, and nothing else would keep a vertex out. */
  keepInRoom({ xy }: FlatRoutes): void {
    for (const vertex of this.byWalls) {
      const place = { x: xy[2 * vertex], y: xy[2 * vertex + 1] };
      if (this.room.contains(place)) continue;
      ({ x: xy[2 * vertex], y: xy[2 * vertex + 1] } = this.room.nearestBoundaryPoint(place));
    }
  }

  /** Puts back the vertices of legs that a step has carried across each other. */
  undoCrossings(flatRoutes: FlatRoutes, before: Float64Array): void {
    for (let pairs = this.neighbours; ;) {
      const cross = ([leg, other]: [number, number]) =>
        segmentsCross(...endsOf(flatRoutes, leg), ...endsOf(flatRoutes, other));
      const crossing = pairs.filter(cross);
      if (crossing.length === 0) return;
      for (const at of crossing.flat().map((leg) => 2 * flatRoutes.legStarts[leg]))
        flatRoutes.xy.set(before.subarray(at, at + 4), at);
      pairs = pairs.filter((pair) => !crossing.includes(pair));
    }
  }

  private keepOffWalls(near: NearLegs, leg: number, margin: number): void {
    const { constraints, clearance } = this;
    const ends = endsOf(near.flatRoutes, leg);
    for (const [corner, next] of this.walls.edgesIn(boundsAround(...ends, clearance + margin))) {
      near.sight(0, leg, corner.x, corner.y);
      if (near.distances[0] < clearance + margin) {
        constraints.begin(-clearance, Firmness.wall);
        constraints.addDistance(near, 0, -1);
      }
      ends.forEach((end, side) => {
        const foot = nearestOnSegment(end, corner, next);
        if (distance(end, foot) >= clearance + margin) return;
        this.byWalls.add(near.flatRoutes.legStarts[leg] + side);
        const toward = direction(end, foot);
        constraints.begin(distance(end, foot) - clearance, Firmness.wall);
        constraints.addVertex(near.flatRoutes.legStarts[leg] + side, toward.x, toward.y);
      });
    }
  }

  private keepLength(flatRoutes: FlatRoutes, leg: number, margin: number): void {
    if (flatRoutes.legLength(leg) > LEAST_GAP + margin) return;
    const along = flatRoutes.legLength(leg) > 0 ? direction(...endsOf(flatRoutes, leg)) : { x: 1, y: 0 };
    this.constraints.begin(flatRoutes.legLength(leg) - LEAST_GAP, Firmness.wish);
    this.constraints.addVertex(flatRoutes.legStarts[leg], along.x, along.y);
    this.constraints.addVertex(flatRoutes.legStarts[leg] + 1, -along.x, -along.y);
  }

  private keepEndsOff(near: NearLegs, leg: number, other: number, margin: number): void {
    const { xy, legStarts, routeOfLeg } = near.flatRoutes;
    const gap = routeOfLeg[leg] === routeOfLeg[other] ? LEAST_GAP / 4 : this.routeGap;
    for (let vertex = legStarts[leg]; vertex <= legStarts[leg] + 1; vertex++) {
      near.sight(0, other, xy[2 * vertex], xy[2 * vertex + 1]);
      if (near.distances[0] > gap + margin) continue;
      this.constraints.begin(-gap, Firmness.wish);
      this.constraints.addDistance(near, 0, -1);
      this.constraints.addVertex(vertex, -near.awayX[0], -near.awayY[0]);
    }
  }
}

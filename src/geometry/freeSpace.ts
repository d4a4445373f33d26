import TinyQueue from "tinyqueue";
import { offsetRegion } from "./clipping.js";
import { cross, distance, subtract, type Point } from "./point.js";
import { ringsOf, type Region } from "./region.js";
import { RegionIndex } from "./regionIndex.js";
import { boundsAround } from "./segmentIndex.js";
import { sideOf } from "./segment.js";

/** How far outside the region a point still counts as in it, in metres, so that a leg may run along an edge. */
const FREE_SPACE_TOLERANCE = 0.0003;

/** A vertex that juts into the space. Shortest paths bend only at these. */
interface Corner {
  readonly at: Point;
  readonly before: Point;
  readonly after: Point;
  tangents?: readonly Corner[];
}

interface Step {
  readonly corner: Corner;
  readonly from?: Step;
  readonly length: number;
  readonly estimate: number;
}

/** Where a robot's centre may go, and the shortest ways through it. */
export class FreeSpace {
  private readonly exact: RegionIndex;
  private readonly tolerant: RegionIndex;
  private readonly corners: readonly Corner[];

  constructor(readonly region: Region) {
    this.exact = new RegionIndex(region);
    this.tolerant = new RegionIndex(offsetRegion(region, FREE_SPACE_TOLERANCE, FREE_SPACE_TOLERANCE / 4));
    this.corners = ringsOf(region).flatMap((ring) =>
      ring
        .map((at, index) => ({ at, before: ring[(index || ring.length) - 1], after: ring[(index + 1) % ring.length] }))
        .filter(({ at, before, after }) => sideOf(after, before, at) < 0),
    );
  }

  contains(point: Point): boolean {
    return this.tolerant.contains(point);
  }

  /** The point itself when it is in the space. */
  nearest(point: Point): Point {
    return this.exact.contains(point) ? point : this.exact.nearestBoundaryPoint(point);
  }

  /** Whether the whole leg lies in the space. */
  isClear(from: Point, to: Point): boolean {
    return this.staysInside(from, to) && this.contains(from);
  }

  /** From `start` to `goal`, both included, by A* over the corners. Undefined when there is no way. */
  shortestPath(start: Point, goal: Point): Point[] | undefined {
    if (!this.contains(start) || !this.contains(goal)) return undefined;
    if (this.staysInside(start, goal)) return [start, goal];
    const open = new TinyQueue<Step>([], (a, b) => a.estimate - b.estimate);
    const closed = new Set<Corner>();
    const reach = (corner: Corner, length: number, from?: Step) =>
      open.push({ corner, from, length, estimate: length + distance(corner.at, goal) });
    for (const corner of this.corners) if (isTangent(corner, start)) reach(corner, distance(start, corner.at));
    for (let step = open.pop(); step; step = open.pop()) {
      const { corner } = step;
      // Sight is the costly test, so it waits until a step is the most promising one.
      if (closed.has(corner) || !this.staysInside(step.from?.corner.at ?? start, corner.at)) continue;
      closed.add(corner);
      if (this.staysInside(corner.at, goal)) return [start, ...cornersUpTo(step), goal];
      for (const next of this.tangentTo(corner)) {
        if (!closed.has(next)) reach(next, step.length + distance(corner.at, next.at), step);
      }
    }
    return undefined;
  }

  private tangentTo(corner: Corner): readonly Corner[] {
    return (corner.tangents ??= this.corners.filter(
      (other) => other !== corner && isTangent(corner, other.at) && isTangent(other, corner.at),
    ));
  }

  /** For a leg that starts inside. An edge's end on the leg's line counts for one side, so no crossing slips by. */
  private staysInside(from: Point, to: Point): boolean {
    return !this.tolerant
      .edgesIn(boundsAround(from, to))
      .some(([a, b]) => sideOf(a, from, to) > 0 !== sideOf(b, from, to) > 0 && sideOf(from, a, b) !== sideOf(to, a, b));
  }
}

/** Whether the line from `point` grazes the corner and does not run into it. */
function isTangent({ at, before, after }: Corner, point: Point): boolean {
  const ray = subtract(at, point);
  const slack = 2 * FREE_SPACE_TOLERANCE * (distance(at, point) + distance(before, at) + distance(after, at));
  const [first, second] = [cross(ray, subtract(before, at)), cross(ray, subtract(after, at))];
  return Math.min(first, second) >= -slack || Math.max(first, second) <= slack;
}

function cornersUpTo(last: Step): Point[] {
  const points: Point[] = [];
  for (let step: Step | undefined = last; step; step = step.from) points.push(step.corner.at);
  return points.reverse();
}

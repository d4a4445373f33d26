import { add, clamp, dot, scale, subtract, type Point } from "../geometry/point.js";
import type { MeasuredPath } from "../motion/measuredPath.js";

/** No parabola begins further than this many metres before its corner. */
const LONGEST_ROUNDING = 0.5;
/** In metres a step. */
const STANDING_WAY = 1e-4;

/** A corner as it is being rounded: from `reach` metres before `mark` to as many after, the heading changes by `turn`. */
interface Rounding {
  readonly corner: number;
  readonly mark: number;
  readonly reach: number;
  readonly turn: Point;
}

/**
 * The line that a robot is steered along, and its place on it. A corner's parabola is fixed as the robot comes to it,
 * so a slow robot cuts less than a fast one. Where parabolas overlap, they add up.
 */
export class RoundedPath {
  private roundings: Rounding[] = [];

  constructor(
    readonly path: MeasuredPath,
    public along: number,
  ) {}

  /** The tangent is a unit vector on a straight leg, shorter in a corner, and zero at the tip of a hairpin. */
  at(along: number): { point: Point; tangent: Point } {
    const leg = this.path.legAt(along);
    let [point, tangent] = [this.path.pointAt(along, leg), this.path.headingOf(leg)];
    for (const { mark, reach, turn } of this.roundings) {
      const depth = reach - Math.abs(along - mark);
      if (depth <= 0) continue;
      point = add(point, scale(turn, depth ** 2 / (4 * reach)));
      tangent = add(tangent, scale(turn, (along < mark ? depth : -depth) / (2 * reach)));
    }
    return { point, tangent };
  }

  /** Moves on by `way`, and then to where the robot is found. It never goes back round a corner. */
  follow(position: Point, way: number): void {
    const { path } = this;
    const expected = Math.min(this.along + way, path.length);
    const { point, tangent } = this.at(expected);
    const lastCorner = path.marks[path.legAt(expected)];
    this.along = clamp(expected + dot(subtract(position, point), tangent), lastCorner, path.length);
    if (this.roundings.length > 0)
      this.roundings = this.roundings.filter(({ mark, reach }) => mark + reach > this.along);
  }

  /** Fixes the parabolas that begin within the next `way` metres. None reaches past `stop`, where the robot may stand. */
  roundCorners(way: number, stop: number, reachOf: (corner: number) => number): void {
    const { path, along } = this;
    // A stop may be brought forward into a parabola. The robot would then stand short of it, and seem stuck.
    if (way < STANDING_WAY) this.roundings = this.roundings.filter(({ mark, reach }) => mark + reach <= stop);
    const end = Math.min(stop, along + way + LONGEST_ROUNDING);
    let before = path.legAt(along);
    for (let corner = before + 1; corner <= path.lastLeg && path.marks[corner] < end; corner++) {
      if (path.legLength(corner) === 0) continue;
      const [mark, turn] = [path.marks[corner], subtract(path.headingOf(corner), path.headingOf(before))];
      const reach = Math.min(reachOf(corner), mark - along, stop - mark);
      const begins = mark - reach <= along + way && !this.roundings.some((known) => known.corner === corner);
      if (begins) this.roundings.push({ corner, mark, reach, turn });
      before = corner;
    }
  }
}

import Flatbush from "flatbush";
import type { Point } from "../../geometry/point.js";
import { cloudPoint, groupByCell } from "../../geometry/pointCloud.js";
import { squaredDistanceToSegment } from "../../geometry/segment.js";
import type { Problem } from "../problem/problem.js";

/** Which crack points no fill leg has served yet. Points are named by their index in the problem. */
export class OpenCracks {
  /** The points of each occupied square, `patchSize` wide. */
  readonly patches: readonly (readonly number[])[];
  readonly patchSize: number;
  private readonly index: Flatbush | undefined;
  private readonly filled: Uint8Array;
  private readonly greatestReach: number;

  /** `margin` is taken off each point's reach. */
  constructor(
    private readonly problem: Problem,
    private readonly margin: number,
  ) {
    const { crackPoints, crackReach, nozzleRadius } = problem;
    this.patchSize = nozzleRadius / 2;
    this.filled = new Uint8Array(crackReach.length);
    this.greatestReach = crackReach.reduce((most, reach) => Math.max(most, reach), 0);
    this.patches = groupByCell(crackPoints, this.patchSize);
    this.index = this.patches.length ? new Flatbush(this.patches.length) : undefined;
    for (const [first] of this.patches) this.index?.add(crackPoints[2 * first], crackPoints[2 * first + 1]);
    this.index?.finish();
  }

  readonly isOpen = (point: number): boolean => this.filled[point] === 0;

  readonly placeOf = (point: number): Point => cloudPoint(this.problem.crackPoints, point);

  reachOf(point: number): number {
    return this.problem.crackReach[point] - this.margin;
  }

  isServedBy(point: number, from: Point, to: Point): boolean {
    const { crackPoints } = this.problem;
    const squared = squaredDistanceToSegment(
      crackPoints[2 * point],
      crackPoints[2 * point + 1],
      from.x,
      from.y,
      to.x,
      to.y,
    );
    return squared <= this.reachOf(point) ** 2;
  }

  fillAlong(from: Point, to: Point): void {
    for (const patch of this.patchesNear(from, to)) {
      for (const point of this.patches[patch]) {
        if (this.filled[point] === 0 && this.isServedBy(point, from, to)) this.filled[point] = 1;
      }
    }
  }

  openPoints(): number[] {
    return this.patches.flatMap((patch) => patch.filter(this.isOpen));
  }

  private patchesNear(from: Point, to: Point): number[] {
    const pad = this.greatestReach + this.patchSize;
    const [minX, minY] = [Math.min(from.x, to.x) - pad, Math.min(from.y, to.y) - pad];
    return this.index?.search(minX, minY, Math.max(from.x, to.x) + pad, Math.max(from.y, to.y) + pad) ?? [];
  }
}

import type { Settings } from "../settings/schema.js";
import { bendAt, cornerCut, cornerSpeed, roundingDistance, speedInReach, turnsOf } from "./corners.js";
import type { MeasuredPath } from "./measuredPath.js";

/** The greatest speed from which a robot can brake to `speed` within `way`, if it first rolls on for `delay` seconds. */
export const speedToSlowFrom = (speed: number, way: number, braking: number, delay: number): number =>
  Math.max(speed, Math.sqrt((braking * delay) ** 2 + speed ** 2 + 2 * braking * Math.max(0, way)) - braking * delay);

/** How fast a path's corners can be taken, with the nozzle open or shut all along it. */
export class SpeedProfile {
  private readonly cut: number;
  private readonly turns: Float64Array;
  private readonly bends: Float64Array;

  constructor(
    private readonly path: MeasuredPath,
    fills: boolean,
    settings: Settings,
  ) {
    this.cut = cornerCut(fills, settings);
    this.turns = turnsOf(path);
    this.bends = this.turns.map((_, corner) => bendAt(path, this.turns, corner, this.cut));
  }

  /** How far before a corner a robot that comes at `speed` begins to round it. */
  roundingAt(corner: number, speed: number, acceleration: number): number {
    const bend = this.bends[corner];
    return roundingDistance(bend, Math.min(speed, cornerSpeed(bend, this.cut, acceleration)), acceleration);
  }

  /**
   * The greatest speed, up to `limit`, that lets a robot take each corner ahead and stand at `stop`. It can brake after
   * `delay` seconds.
   */
  speedAt(along: number, stop: number, limit: number, acceleration: number, delay: number): number {
    const { path, cut, turns, bends } = this;
    // A bend leaves little acceleration for braking, so the look ahead is several braking distances.
    const end = Math.min(stop, along + limit * delay + (3 * limit ** 2) / acceleration);
    let next = { mark: end, speed: 0, turn: 0 };
    for (let corner = path.legAt(end), leg = path.legAt(along); corner > leg; corner--) {
      const [mark, turn] = [path.marks[corner], turns[corner]];
      const inReach = speedInReach(turn, next, next.mark - mark, acceleration);
      next = { mark, turn, speed: Math.min(limit, inReach, cornerSpeed(bends[corner], cut, acceleration)) };
    }
    const way = next.mark - roundingDistance(next.turn, next.speed, acceleration) - along;
    return Math.min(limit, speedToSlowFrom(next.speed, way, acceleration, delay));
  }
}

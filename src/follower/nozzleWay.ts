import { clamp, direction, distance, dot, lerp, type Point } from "../geometry/point.js";
import type { StrokePoint } from "../model/strokeOrders.js";
import type { MeasuredPath } from "../motion/measuredPath.js";
import { LEAST_SPARE, NEAR_OWN_SEALING, sealingWindow, workingReach } from "../motion/nozzle.js";
import type { Settings } from "../settings/schema.js";

/** In metres: how much wider a window is made at both ends. */
const WIDENING = 0.01;
/** A move is straight, so one that is this long, in metres, ends at a corner with a sharper turn than this cosine. */
const [LONG_MOVE, SHARP_TURN] = [0.01, 0.95];

/** The strokes of a path, and how they tie the nozzle and the base to each other. `done` is as in `StrokeMark`. */
export class NozzleWay {
  private readonly opens: Float64Array;
  private readonly closes: Float64Array;
  /** The first closing of any window from each point on. */
  private readonly deadlines: Float64Array;

  constructor(
    readonly points: readonly StrokePoint[],
    readonly path: MeasuredPath,
    settings: Settings,
  ) {
    const windows = points.map((point) => {
      const reach = Math.max(workingReach(settings), distance(point, path.pointAt(point.along)) + LEAST_SPARE);
      return sealingWindow(path, point, point.along, reach, settings);
    });
    // A point that is sealed much sooner than planned may lie wet in the robot's own way.
    const earliness = (NEAR_OWN_SEALING.waited - NEAR_OWN_SEALING.planned) * settings.nozzleRadius;
    const soonest = (at: number) => (settings.cureTime > 0 ? points[at].along - earliness : -Infinity);
    this.opens = Float64Array.from(windows, ({ opens }, at) => Math.max(opens, soonest(at)) - WIDENING);
    this.closes = Float64Array.from(windows, ({ closes }) => closes + WIDENING);
    const deadlines = (this.deadlines = this.closes.slice());
    for (let at = points.length - 2; at >= 0; at--) deadlines[at] = Math.min(deadlines[at], deadlines[at + 1]);
  }

  next(done: number): StrokePoint | undefined {
    return this.points.at(Math.floor(done));
  }

  /** Whether the last point passed was the end of a stroke. */
  isBetweenStrokes(done: number): boolean {
    return this.next(done)?.begins ?? true;
  }

  /** On a stroke, or at the end of the last one. */
  placeAt(done: number): Point {
    const last = this.points[Math.floor(done) - 1];
    return done % 1 === 0 ? last : lerp(last, this.points[Math.floor(done)], done % 1);
  }

  hasOpened(done: number, along: number): boolean {
    return along >= this.opens[Math.floor(done)];
  }

  hasClosed(done: number, along: number): boolean {
    return along > this.closes[Math.floor(done)];
  }

  /** How far the base may drive and keep all that is left within reach. It moves on smoothly while the nozzle does. */
  stopFor(done: number, isSealing: boolean): number {
    const at = Math.floor(done);
    if (at >= this.points.length) return Infinity;
    const { deadlines } = this;
    const isUnderWay = isSealing && !this.isBetweenStrokes(done);
    return isUnderWay ? deadlines[at - 1] + (done % 1) * (deadlines[at] - deadlines[at - 1]) : deadlines[at];
  }

  /** How far one move of up to `way` metres takes the nozzle along its stroke, with the base `along` its path. */
  after(done: number, way: number, along: number): number {
    const { points, opens } = this;
    for (let left = way; !this.isBetweenStrokes(done);) {
      const at = Math.floor(done);
      const length = distance(points[at - 1], points[at]);
      const released = along >= opens[at] ? 1 : (along - opens[at - 1]) / Math.max(opens[at] - opens[at - 1], 1e-9);
      const share = clamp(Math.min((done % 1) + left / (length || 1e-9), released), done % 1, 1);
      if (share < 1) return at + share;
      left -= length * (1 - (done % 1));
      done = at + 1;
      if (way - left > LONG_MOVE && this.turnsSharplyAt(at)) break;
    }
    return done;
  }

  private turnsSharplyAt(at: number): boolean {
    const [before, corner, after = corner] = this.points.slice(at - 1, at + 2);
    return dot(direction(before, corner), direction(corner, after)) < SHARP_TURN;
  }
}

import { Buckets } from "../geometry/buckets.js";
import { distance, lerp, type Point } from "../geometry/point.js";
import type { Stroke, TimedPoint, Track } from "./route.js";

/** A short piece of bead. Its time is when it is laid. */
export interface BeadDot extends TimedPoint {
  readonly from: Point;
  readonly metres: number;
  /** The track that lays it; −1 if it was there before. */
  readonly robot: number;
}

const CELL_SIZE = 0.25;

/** All beads in even pieces, in the order in which each robot lays them, and by place. */
export class BeadDots {
  readonly all: BeadDot[] = [];
  private readonly buckets = new Buckets<BeadDot>(CELL_SIZE);

  constructor(tracks: readonly Track[], earlier: readonly Stroke[], spacing: number) {
    [earlier, ...tracks.map(({ strokes = [] }) => strokes)].forEach((strokes, owner) => {
      for (const stroke of strokes) {
        stroke.slice(1).forEach((to, at) => this.addMove(stroke[at], to, spacing, owner - 1));
      }
    });
  }

  near(from: Point, to: Point, reach: number): BeadDot[] {
    return this.buckets.near(from, to, reach);
  }

  private addMove(start: TimedPoint, end: TimedPoint, spacing: number, robot: number): void {
    const count = Math.ceil(distance(start, end) / spacing);
    for (let at = 1; at <= count; at++) {
      const [from, { x, y }] = [lerp(start, end, (at - 1) / count), lerp(start, end, at / count)];
      const t = start.t + ((end.t - start.t) * at) / count;
      const dot = { x, y, t, from, metres: distance(start, end) / count, robot };
      this.all.push(dot);
      this.buckets.add(dot);
    }
  }
}

/** For how many seconds a bead must not be touched. Without a cure time, none is known to cure before the end. */
export const wetSeconds = ({ cureTime }: { readonly cureTime: number }): number => cureTime || Infinity;

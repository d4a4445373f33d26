import type { Point } from "../geometry/point.js";

/** A corner of a stroke. The plan has the base `along` metres down its path when the nozzle is here. */
export interface StrokePoint extends Point {
  readonly along: number;
  /** Whether the valve opens here. It shuts at the point before. */
  readonly begins: boolean;
}

/** The strokes of one path, as one list of points. */
export interface StrokeOrder {
  /** Never 0, and new with each path that is sent, even if that is the same path again. */
  readonly id: number;
  readonly pathId: number;
  readonly points: readonly StrokePoint[];
}

/** The id of an order that follows on from another: it begins with that one's points, from about where the nozzle is. */
export const nextOrderId = (id: number): number => (id + 1) >>> 0 || 1;

/** How far a nozzle has come with one order: the number of points that it has passed, and its share of the way to the next. */
interface StrokeProgress {
  readonly id: number;
  readonly done: number;
}

/** What the mission has on record of one robot. `stamp` is that of its latest bead point, or 0. */
export interface StrokeMark extends StrokeProgress {
  readonly stamp: number;
}

/** Where the open nozzle was, in the map frame; or where it was aimed, if its gantry does not tell. */
export interface BeadPoint extends Point {
  readonly stamp: number;
  readonly begins: boolean;
}

/** What a follower tells the mission. It repeats each point of the bead until the mission's own mark has passed it. */
export interface StrokeReport extends StrokeProgress {
  readonly nozzle: Point;
  readonly isOpen: boolean;
  readonly bead: readonly BeadPoint[];
}

/** A command's rates hold for this many seconds at most. */
export const LONGEST_EXTRAPOLATION = 0.06;

/** What a gantry is told, in the robot's own frame: where the nozzle should be now, and how fast it moves on. */
export interface NozzleCommand {
  readonly offset: Point;
  readonly rate: Point;
  readonly isOpen: boolean;
}

/** What a gantry tells of itself. `stamp` is when that was so; 0 stands for now. */
export interface NozzleState extends NozzleCommand {
  readonly stamp: number;
}

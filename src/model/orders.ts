import type { Point } from "../geometry/point.js";

/** A measured place in the map frame. `stamp` is when it was measured, on the host's clock; 0 stands for now. */
export interface Pose extends Point {
  readonly stamp: number;
  /** Where the robot faces, in radians counter-clockwise from the x axis. Default 0. */
  readonly yaw?: number;
  /** The stamp of the oldest transform that put it in the map frame. A pose is as old as that. */
  readonly placedAt?: number;
}

/** "idle": stop, nozzle shut. "explore": follow the path, nozzle shut. "fill": follow the path, nozzle open. */
export type TaskMode = "idle" | "explore" | "fill";

/** What a robot is sent on every change and as a heartbeat. A simple robot may heed `mode` alone. */
export interface Order {
  readonly mode: TaskMode;
  /** The `pathIdOf` the path that the fields below refer to. 0 when they are not set. */
  readonly pathId: number;
  /** Metres along the path at which the robot was last seen: where a restarted follower takes it up. */
  readonly progress: number;
  /** Metres along the path at which the robot must stop, unless a later order lets it go on. */
  readonly permittedDistance: number;
  /** Metres a second, all the way to `permittedDistance`. */
  readonly speedLimit: number;
}

export const IDLE_ORDER: Order = { mode: "idle", pathId: 0, progress: 0, permittedDistance: 0, speedLimit: 0 };

/** Names a path by its corners (FNV-1a, 32 bits, never 0), as nav_msgs/Path has no field for a name. */
export function pathIdOf(path: readonly Point[]): number {
  let hash = 0x811c9dc5;
  for (const { x, y } of path) {
    hash = Math.imul(hash ^ Math.round(x * 1000), 0x01000193);
    hash = Math.imul(hash ^ Math.round(y * 1000), 0x01000193);
  }
  return hash >>> 0 || 1;
}

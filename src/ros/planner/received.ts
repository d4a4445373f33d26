import { moved, type RigidMotion } from "../../geometry/rigidMotion.js";
import type { Settings } from "../../settings/schema.js";
import { gridOfMessage, type Grid } from "../../survey/grid.js";
import { codecOf } from "../client/codec.js";

/** A message on its way to the thread that reads it. */
export interface Received {
  readonly bytes: Uint8Array;
  readonly settings: Settings;
  /** From its own frame to the map frame, where that is another. */
  readonly placement?: RigidMotion;
}

export function gridIn({ bytes, placement }: Received): Grid {
  const grid = gridOfMessage(codecOf("nav_msgs/OccupancyGrid").decode(bytes));
  if (!placement) return grid;
  return { ...grid, origin: { ...moved(grid.origin, placement), yaw: grid.origin.yaw + placement.yaw } };
}

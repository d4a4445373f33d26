// What takes ground away is read on threads of its own, which start quickly and keep their priority.
import type { Region } from "../../geometry/region.js";
import { obstaclesOfGrid } from "../../survey/grid.js";
import { UNKNOWN } from "../../survey/mask/occupancy.js";
import { gridIn, type Received } from "./received.js";

export const readObstacles = (received: Received): Region => obstaclesOfGrid(gridIn(received));

/** As Nav2's keep-out filter reads it: an unknown cell is free. */
export function readMask(received: Received): Region {
  const grid = gridIn(received);
  return obstaclesOfGrid({ ...grid, data: grid.data.map((cell) => (cell === UNKNOWN ? 0 : cell)) });
}

import type { Region } from "../../geometry/region.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { Problem } from "../problem/problem.js";
import { crackCellsOf, type CrackCells } from "./crackCells.js";

/** A problem as plain data for a worker thread, its crack points reduced to cells. */
export interface RefineTask {
  readonly room: Region;
  readonly ground: Region;
  readonly clearance: number;
  readonly groundToSense: Region;
  readonly cracks: CrackCells;
  readonly sensorRadius: number;
  readonly nozzleRadius: number;
  readonly robots: readonly Robot[];
  readonly settings: Settings;
}

export function refineTaskOf(problem: Problem): RefineTask {
  const { ground, clearance, groundToSense, sensorRadius, nozzleRadius, robots, settings } = problem;
  const cracks = crackCellsOf(problem);
  return {
    room: problem.space.region,
    ground,
    clearance,
    groundToSense,
    cracks,
    sensorRadius,
    nozzleRadius,
    robots,
    settings,
  };
}

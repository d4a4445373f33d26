import type { Point } from "../../geometry/point.js";
import type { Region } from "../../geometry/region.js";
import { nozzleLoadOf, type NozzleLoad } from "../aim/nozzleLoad.js";
import type { Problem } from "../problem/problem.js";
import { crackCellsOf, type CrackCells } from "./crackCells.js";
import { detoursFrom, type Detours } from "../ways/detours.js";
import { crackWitnesses, recessWitnesses, type Witness } from "./witnesses.js";

/** A problem as plain data for a worker thread, its crack points reduced to cells. */
export interface RefineTask extends Omit<Problem, "space" | "crackPoints" | "crackReach" | "beadLines" | "beadLitres"> {
  readonly nozzleLoad: NozzleLoad;
  readonly room: Region;
  readonly cracks: CrackCells;
  readonly witnesses: Readonly<Record<"cracks" | "recesses", readonly Witness[]>>;
  /** From each robot's start and home in turn, as far as they are given. */
  readonly detours: Detours;
  /** The size of a route's features, in metres, by which the search's lengths and costs are set. */
  readonly scale: number;
  /** If there are any, annealing keeps to the legs within `FOCUS_RADIUS` of these places. */
  readonly focus?: readonly Point[];
}

/** In the task's scale. */
export const FOCUS_RADIUS = 3.5;

/** As for the paper's robots, whose search was tuned. */
const SCALE_PER_NOZZLE_RADIUS = 3.5;

export const scaleOf = ({ groundToSense, sensorRadius, nozzleRadius }: Problem): number =>
  groundToSense.length > 0 ? sensorRadius : SCALE_PER_NOZZLE_RADIUS * nozzleRadius;

export function refineTaskOf(problem: Problem): RefineTask {
  const { space, ground, clearance, groundToSense, sensorRadius, nozzleRadius, robots, settings } = problem;
  const cracks = crackCellsOf(problem);
  const berths = robots.flatMap(({ start, home }) => [start ?? [], home ?? []].flat());
  return {
    room: space.region,
    ground,
    clearance,
    groundToSense,
    cracks,
    nozzleLoad: nozzleLoadOf(problem),
    sensorRadius,
    nozzleRadius,
    robots,
    settings,
    keepsLoads: problem.keepsLoads,
    witnesses: { cracks: crackWitnesses(cracks, nozzleRadius), recesses: recessWitnesses(problem) },
    detours: detoursFrom(berths, space.region, clearance),
    scale: scaleOf(problem),
  };
}

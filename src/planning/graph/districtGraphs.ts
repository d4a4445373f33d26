import { boundsOf } from "../../geometry/point.js";
import type { Problem } from "../problem/problem.js";
import { augmentedGraph, simplifiedGraph, type Terminals } from "./augmentedGraph.js";
import { longerSide, type District } from "./districts.js";
import { morseCells, type Cell } from "./morseCells.js";
import { graphOfLegs, type PlaceGraph } from "./placeGraph.js";
import { reebGraph, withoutSlivers } from "./reebGraph.js";
import { tourGraph, type TourGraph } from "./tourGraph.js";

/** The paper's chain of graphs for one district and one sweep direction. */
export interface DistrictGraphs {
  readonly sweepAngle: number;
  readonly cells: readonly Cell[];
  readonly reeb: PlaceGraph;
  readonly simplified: TourGraph;
}

/** How the ground is cut into cells. */
export interface Decomposition {
  readonly sweepAngle: number;
  /** In sensor radii: a dead-end cell narrower than this joins its neighbour. */
  readonly sliverWidth: number;
}

/** A lane and a half: a narrower dead end is seldom worth the drive there and back. */
export const USUAL_SLIVER_WIDTH = 3;
/** In sensor radii: lanes simply swerve round a hole this small. */
const SMALL_HOLE = 1;

/** Undefined when the district holds nothing but hairlines, which have no cell. */
export function districtGraphs(
  district: District,
  problem: Problem,
  { sweepAngle, sliverWidth, ...terminals }: Decomposition & Terminals,
): DistrictGraphs | undefined {
  const ground = district.unsensed.map(({ outer, holes }) => ({
    outer,
    holes: holes.filter((hole) => longerSide(boundsOf(hole)) > SMALL_HOLE * problem.sensorRadius),
  }));
  const cells = withoutSlivers(morseCells(ground, sweepAngle), sliverWidth * problem.sensorRadius);
  if (cells.length + district.crackLegs.length === 0) return undefined;
  const reeb = reebGraph(cells);
  const augmented = augmentedGraph(graphOfLegs(district.crackLegs), reeb, problem, terminals);
  return { sweepAngle, cells, reeb, simplified: tourGraph({ ...augmented, graph: simplifiedGraph(augmented.graph) }) };
}

import type { RefineTask } from "../../task.js";
import type { Phase } from "../cooling.js";
import type { LegGrid } from "../legGrid.js";
import type { Mesh } from "../mesh.js";
import type { MeshRoutes } from "../meshRoutes.js";
import { Crossings } from "./crossings.js";
import { Driving } from "./driving.js";
import { NozzleWaits } from "./nozzleWaits.js";
import { SensedGrid } from "./sensedGrid.js";
import { Walls } from "./walls.js";
import { WitnessCover } from "./witnessCover.js";

export interface Layout {
  readonly mesh: Mesh;
  readonly routes: MeshRoutes;
  readonly legs: LegGrid;
}

/** All that the annealer charges for. Terms are priced in this order, so those that are cheap and often say no lead. */
export const costTermsOf = ({ mesh, routes, legs }: Layout, task: RefineTask, phase: Phase) => ({
  walls: new Walls(mesh, task),
  nozzleWaits: new NozzleWaits(mesh, routes, task),
  driving: new Driving(mesh, routes, task),
  cracks: new WitnessCover(mesh, task, "cracks"),
  recesses: new WitnessCover(mesh, task, "recesses"),
  ground: new SensedGrid(mesh, task, phase),
  crossings: new Crossings(mesh, legs, task),
});

export type CostTerms = ReturnType<typeof costTermsOf>;

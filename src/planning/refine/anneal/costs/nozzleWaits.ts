import { squaredDistanceToSegment } from "../../../../geometry/segment.js";
import { NozzleQueues } from "../../../aim/nozzleLoad.js";
import type { RefineTask } from "../../task.js";
import type { Edit } from "../edit.js";
import type { Mesh } from "../mesh.js";
import type { MeshRoutes } from "../meshRoutes.js";
import type { CostTerm } from "./costTerm.js";

const BATCHES_PER_ESTIMATE = 4;
/** The weight of a leg that does not fill, as heir to a wait. It inherits only where no fill leg does. */
const LAST_RESORT = 1e-6;

/**
 * Keeps the mesh's `waits`: the seconds that each leg loses to its nozzle. `Driving` charges for them. Some robot must
 * seal each crack, so an edit only hands waits on to the legs that take the old ones' place, and never saves any.
 */
export class NozzleWaits implements CostTerm {
  private readonly queues: NozzleQueues | undefined;
  private batches = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly routes: MeshRoutes,
    private readonly task: RefineTask,
  ) {
    if (task.nozzleLoad.seconds.length > 0) this.queues = new NozzleQueues(task.nozzleLoad, task.settings);
  }

  prepare(): void {
    if (!this.queues || this.batches++ % BATCHES_PER_ESTIMATE > 0) return;
    const { mesh, routes } = this;
    this.queues.on(routes.toRoutes(), this.task.robots).waits.forEach((waits, route) => {
      let leg = mesh.legAt(routes.ends[2 * route]);
      for (const wait of waits) [mesh.waits[leg], leg] = [wait, mesh.otherLeg(mesh.to[leg], leg)];
    });
  }

  guess(edit: Edit): number {
    if (!this.queues) return 0;
    const { waits } = this.mesh;
    const { added, addedCount, removed } = edit;
    for (let heir = 0; heir < addedCount; heir++) waits[added[heir]] = 0;
    for (let index = 0; index < edit.removedCount; index++) {
      const leg = removed[index];
      if (waits[leg] === 0) continue;
      let total = 0;
      for (let heir = 0; heir < addedCount; heir++) total += this.claim(added[heir], leg);
      for (let heir = 0; heir < addedCount; heir++)
        waits[added[heir]] += (waits[leg] * this.claim(added[heir], leg)) / total;
    }
    return 0;
  }

  price(): number {
    return 0;
  }

  private claim(heir: number, leg: number): number {
    const { x, y, from, to, fills, length } = this.mesh;
    const [middleX, middleY] = [(x[from[heir]] + x[to[heir]]) / 2, (y[from[heir]] + y[to[heir]]) / 2];
    const squared = squaredDistanceToSegment(middleX, middleY, x[from[leg]], y[from[leg]], x[to[leg]], y[to[leg]]);
    return (fills[heir] * length[heir] + LAST_RESORT) / (squared + 0.1 * this.task.nozzleRadius ** 2);
  }
}

import { plannedAcceleration } from "../../../../motion/braking.js";
import { cornerDelay } from "../../../../motion/corners.js";
import { shortestGap } from "../../../../motion/runs.js";
import { meanSpeed, turnDelayOf } from "../../prices.js";
import type { RefineTask } from "../../task.js";
import type { Edit } from "../edit.js";
import { NONE, type Mesh } from "../mesh.js";

const TURN_STEPS = 1024;
/** In the task's scale of route. */
const VERTEX_CHARGE = 0.015;
/** In nozzle radii of route. */
const LEAST_SWITCH_CHARGE = 0.5;

/** What each vertex costs: seconds for turning and for switching the nozzle, and a charge that keeps routes plain. */
export class CornerCosts {
  /** What the edit last compared adds. */
  addedSeconds = 0;
  addedCharge = 0;
  /** Zero for a vertex that is not in use, as is its `seconds` in the mesh. */
  private readonly charges: Float64Array;
  /** As above, but with the edit last compared. */
  private readonly newSeconds: Float64Array;
  private readonly newCharges: Float64Array;
  private readonly vertexCharge: number;
  private readonly switchCharge: number;
  private readonly switchSeconds: number;
  /** Seconds lost in coming to rest: exploring, then filling. Empty with no acceleration limit. */
  private readonly endDelays: Float64Array;
  /** Seconds lost at a corner, by how many of its legs fill, and then by the cosine of the turn from −1 to 1. */
  private readonly turnDelays: Float64Array;

  constructor(
    private readonly mesh: Mesh,
    task: RefineTask,
    costPerSecond: number,
  ) {
    this.charges = new Float64Array(mesh.capacity);
    this.newSeconds = new Float64Array(mesh.capacity);
    this.newCharges = new Float64Array(mesh.capacity);
    const { settings, scale } = task;
    const speeds = [meanSpeed(task, "exploreSpeed"), meanSpeed(task, "fillSpeed")];
    const acceleration = plannedAcceleration(settings);
    const limited = settings.accelerationLimit > 0 ? speeds : [];
    this.endDelays = Float64Array.from(limited, (speed) => cornerDelay(0, 0, speed, acceleration));
    const delayOf = turnDelayOf(task);
    this.turnDelays = Float64Array.from({ length: 3 * (TURN_STEPS + 1) }, (_, entry) =>
      delayOf(2 * Math.sqrt(1 - (entry % (TURN_STEPS + 1)) / TURN_STEPS), Math.floor(entry / (TURN_STEPS + 1))),
    );
    this.switchSeconds = settings.nozzleSwitchTime;
    this.vertexCharge = VERTEX_CHARGE * scale;
    // A short gap is driven at the fill speed. Its two switches cost what it would seem to save, so none is made.
    const savedPerMetre = costPerSecond * Math.max(0, 1 / speeds[1] - 1 / speeds[0]);
    const leastCharge = LEAST_SWITCH_CHARGE * settings.nozzleRadius;
    this.switchCharge = Math.max(leastCharge, (shortestGap(settings) * savedPerMetre) / 2);
    for (const vertex of mesh.vertices.inUse()) {
      this.measure(vertex);
      this.settle(vertex);
    }
  }

  /** For a linked edit. */
  compare(edit: Edit): void {
    let seconds = 0;
    let charge = 0;
    for (let index = 0; index < edit.touchedCount; index++) {
      const vertex = edit.touched[index];
      this.measure(vertex);
      seconds += this.newSeconds[vertex] - this.mesh.seconds[vertex];
      charge += this.newCharges[vertex] - this.charges[vertex];
    }
    this.addedSeconds = seconds;
    this.addedCharge = charge;
  }

  commit(edit: Edit): void {
    for (let index = 0; index < edit.touchedCount; index++) this.settle(edit.touched[index]);
  }

  /** Lends the mesh the seconds of the edit last compared, or takes them back. */
  swapSeconds(edit: Edit): void {
    for (let index = 0; index < edit.touchedCount; index++) {
      const vertex = edit.touched[index];
      const lent = this.newSeconds[vertex];
      this.newSeconds[vertex] = this.mesh.seconds[vertex];
      this.mesh.seconds[vertex] = lent;
    }
  }

  private settle(vertex: number): void {
    this.mesh.seconds[vertex] = this.newSeconds[vertex];
    this.charges[vertex] = this.newCharges[vertex];
  }

  private measure(vertex: number): void {
    const { mesh } = this;
    const first = mesh.legAt(vertex);
    if (first === NONE) {
      this.newSeconds[vertex] = this.newCharges[vertex] = 0;
      return;
    }
    const second = mesh.otherLeg(vertex, first);
    const switches = mesh.fills[first] ^ (second === NONE ? 0 : mesh.fills[second]);
    this.newCharges[vertex] = this.vertexCharge + (second === NONE ? 0 : switches * this.switchCharge);
    this.newSeconds[vertex] = switches * this.switchSeconds;
    if (this.endDelays.length > 0) this.newSeconds[vertex] += this.delayAt(vertex, first, second);
  }

  private delayAt(vertex: number, first: number, second: number): number {
    const { x, y, fills, length } = this.mesh;
    if (second === NONE) return this.endDelays[fills[first]];
    const before = this.mesh.otherEnd(first, vertex);
    const after = this.mesh.otherEnd(second, vertex);
    const alignment =
      (x[vertex] - x[before]) * (x[after] - x[vertex]) + (y[vertex] - y[before]) * (y[after] - y[vertex]);
    const cosine = alignment / (length[first] * length[second] + 1e-12);
    const step = (((cosine + 1) / 2) * TURN_STEPS + 0.5) | 0;
    return this.turnDelays[(fills[first] + fills[second]) * (TURN_STEPS + 1) + step];
  }
}

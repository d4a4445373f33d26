import { ORIGIN, rotate } from "../../../geometry/point.js";
import { cornerSpeed } from "../../../motion/drivingTime.js";
import { meanSpeed } from "../prices.js";
import type { RefineTask } from "../task.js";
import type { Edit } from "./edit.js";
import { NONE, type Mesh } from "./mesh.js";

const TURN_STEPS = 1024;
/** In sensor radii of route. */
const VERTEX_CHARGE = 0.015;
/** In nozzle radii of route. */
const LEAST_SWITCH_CHARGE = 0.5;

/** What each vertex costs: seconds for turning and for switching the nozzle, and a charge that keeps routes plain. */
export class CornerCosts {
  /** What the edit last compared adds. */
  addedSeconds = 0;
  addedCharge = 0;
  /** Zero for a vertex that is not in use. */
  private readonly seconds: Float64Array;
  private readonly charges: Float64Array;
  /** As above, but with the edit last compared. */
  private readonly newSeconds: Float64Array;
  private readonly newCharges: Float64Array;
  /** The fleet's mean: exploring, then filling. */
  private readonly speeds: Float64Array;
  private readonly vertexCharge: number;
  private readonly switchCharge: number;
  private readonly switchSeconds: number;
  private readonly acceleration: number;
  /** The schedule's speed through a corner, by the cosine of the turn from −1 to 1. */
  private readonly turnSpeeds: Float64Array;

  constructor(
    private readonly mesh: Mesh,
    task: RefineTask,
    costPerSecond: number,
  ) {
    this.seconds = new Float64Array(mesh.capacity);
    this.charges = new Float64Array(mesh.capacity);
    this.newSeconds = new Float64Array(mesh.capacity);
    this.newCharges = new Float64Array(mesh.capacity);
    const { settings, sensorRadius } = task;
    this.speeds = Float64Array.of(meanSpeed(task, "exploreSpeed"), meanSpeed(task, "fillSpeed"));
    this.turnSpeeds = Float64Array.from({ length: TURN_STEPS + 1 }, (_, step) => {
      const after = rotate({ x: 1, y: 0 }, Math.acos((2 * step) / TURN_STEPS - 1));
      return cornerSpeed({ x: -1, y: 0 }, ORIGIN, after, settings);
    });
    this.switchSeconds = settings.nozzleSwitchTime;
    this.acceleration = settings.accelerationLimit;
    this.vertexCharge = VERTEX_CHARGE * sensorRadius;
    // A gap under 3a is driven at the fill speed. Its two switches cost what it would seem to save, so none is made.
    const savedPerMetre = costPerSecond * Math.max(0, 1 / this.speeds[1] - 1 / this.speeds[0]);
    this.switchCharge = settings.nozzleRadius * Math.max(LEAST_SWITCH_CHARGE, 1.5 * savedPerMetre);
  }

  secondsAt(vertex: number): number {
    return this.newSeconds[vertex];
  }

  settle(vertex: number): void {
    this.measure(vertex);
    this.seconds[vertex] = this.newSeconds[vertex];
    this.charges[vertex] = this.newCharges[vertex];
  }

  /** For a linked edit. Follow it with `commit` or `forget`. */
  compare(edit: Edit): void {
    let seconds = 0;
    let charge = 0;
    for (let index = 0; index < edit.touchedCount; index++) {
      const vertex = edit.touched[index];
      this.measure(vertex);
      seconds += this.newSeconds[vertex] - this.seconds[vertex];
      charge += this.newCharges[vertex] - this.charges[vertex];
    }
    this.addedSeconds = seconds;
    this.addedCharge = charge;
  }

  commit(edit: Edit): void {
    for (let index = 0; index < edit.touchedCount; index++) {
      const vertex = edit.touched[index];
      this.seconds[vertex] = this.newSeconds[vertex];
      this.charges[vertex] = this.newCharges[vertex];
    }
  }

  forget(edit: Edit): void {
    for (let index = 0; index < edit.touchedCount; index++) {
      this.newSeconds[edit.touched[index]] = this.seconds[edit.touched[index]];
    }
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
    if (this.acceleration > 0) this.addBraking(vertex, first, second);
  }

  /** Slowing from v to the corner's speed c, at acceleration a, loses (v − c)² ÷ 2av on either side. */
  private addBraking(vertex: number, first: number, second: number): void {
    const { x, y, fills, length } = this.mesh;
    const firstSpeed = this.speeds[fills[first]];
    if (second === NONE) {
      this.newSeconds[vertex] += firstSpeed / (2 * this.acceleration);
      return;
    }
    const secondSpeed = this.speeds[fills[second]];
    const before = this.mesh.otherEnd(first, vertex);
    const after = this.mesh.otherEnd(second, vertex);
    const alignment =
      (x[vertex] - x[before]) * (x[after] - x[vertex]) + (y[vertex] - y[before]) * (y[after] - y[vertex]);
    const cosine = alignment / (length[first] * length[second] + 1e-12);
    const stands = fills[first] !== fills[second] && this.switchSeconds > 0;
    const speed = stands
      ? 0
      : Math.min(firstSpeed, secondSpeed, this.turnSpeeds[(((cosine + 1) / 2) * TURN_STEPS + 0.5) | 0]);
    this.newSeconds[vertex] +=
      ((firstSpeed - speed) ** 2 / firstSpeed + (secondSpeed - speed) ** 2 / secondSpeed) / (2 * this.acceleration);
  }
}

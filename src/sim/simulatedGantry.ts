import { add, capped, ORIGIN, rotate, scale, subtract, type Point } from "../geometry/point.js";
import { Trail } from "../mission/record/trail.js";
import type { Stroke } from "../model/route.js";
import type { NozzleCommand } from "../model/strokeOrders.js";
import { nozzleLimits } from "../motion/nozzle.js";
import type { Settings } from "../settings/schema.js";

/** How far a recorded stroke may lie from the true one, in metres. */
const STROKE_TOLERANCE = 0.0005;
/** A command's rates hold for this many seconds at most. */
const LONGEST_EXTRAPOLATION = 0.06;

/** Where the body is, and when. */
export interface BodyPose extends Point {
  readonly yaw: number;
  readonly t: number;
}

/** An XY gantry with the reach and the speed limit of the settings. It records where its open nozzle truly went. */
export class SimulatedGantry {
  private offset = ORIGIN;
  private command: NozzleCommand | undefined;
  private commandAge = 0;
  private readonly trails: Trail[] = [];
  private wasOpen = false;

  constructor(private readonly settings: Settings) {}

  /** Undefined for a gantry that was never told anything. */
  get strokes(): Stroke[] | undefined {
    return this.command && this.trails.map(({ points }) => points.map(({ x, y, t }) => ({ x, y, t })));
  }

  receive(command: NozzleCommand): void {
    [this.command, this.commandAge] = [command, 0];
  }

  /** Sealant flows only while the pump `runs`. */
  advance(from: BodyPose, to: BodyPose, runs: boolean): void {
    const { command, settings } = this;
    if (!command) return;
    const isOpen = runs && command.isOpen && this.commandAge <= settings.heartbeatTimeout;
    if (isOpen && !this.wasOpen) {
      this.trails.push(new Trail(STROKE_TOLERANCE));
      this.record(from);
    }
    this.commandAge += to.t - from.t;
    const wanted = add(command.offset, scale(command.rate, Math.min(this.commandAge, LONGEST_EXTRAPOLATION)));
    const move = subtract(capped(wanted, settings.nozzleRadius), this.offset);
    this.offset = add(this.offset, capped(move, nozzleLimits(settings).againstBody * (to.t - from.t)));
    if (isOpen) this.record(to);
    this.wasOpen = isOpen;
  }

  private record(body: BodyPose): void {
    const { x, y } = add(body, rotate(this.offset, body.yaw));
    this.trails[this.trails.length - 1].add({ x, y, t: body.t, arrival: "fill" });
  }
}

import { add, capped, lerp, ORIGIN, rotate, scale, subtract, type Point } from "../geometry/point.js";
import { Trail, type TrailPoint } from "../mission/record/trail.js";
import type { Stroke, TimedPoint } from "../model/route.js";
import type { NozzleCommand } from "../model/strokeOrders.js";
import { nozzleLimits } from "../motion/nozzle.js";
import type { Settings } from "../settings/schema.js";

/** How far a recorded stroke may lie from the true one, in metres. */
const STROKE_TOLERANCE = 0.0005;
/** In seconds. A piece of stroke is taken to be as young as its end, so none is longer than this. */
const LONGEST_MOVE = 1;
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

  /** `draw` takes the sealant for a move from the tank, and says whether there was enough. */
  constructor(
    private readonly settings: Settings,
    private readonly draw: (from: Point, to: Point) => boolean = () => true,
  ) {}

  /** Undefined for a gantry that was never told anything. */
  get strokes(): Stroke[] | undefined {
    return this.command && this.trails.map(({ points }) => points.flatMap((to, at) => movesTo(to, points[at - 1])));
  }

  receive(command: NozzleCommand): void {
    [this.command, this.commandAge] = [command, 0];
  }

  /** Sealant flows only while the pump `runs`. */
  advance(from: BodyPose, to: BodyPose, runs: boolean): void {
    const { command, settings } = this;
    if (!command) return;
    const isOpen = runs && command.isOpen && this.commandAge <= settings.heartbeatTimeout;
    const start = this.nozzleAt(from);
    this.commandAge += to.t - from.t;
    const wanted = add(command.offset, scale(command.rate, Math.min(this.commandAge, LONGEST_EXTRAPOLATION)));
    const move = subtract(capped(wanted, settings.nozzleRadius), this.offset);
    this.offset = add(this.offset, capped(move, nozzleLimits(settings).againstBody * (to.t - from.t)));
    const end = this.nozzleAt(to);
    const flows = isOpen && this.draw(start, end);
    if (flows && !this.wasOpen) this.trails.push(new Trail(STROKE_TOLERANCE));
    for (const point of flows ? (this.wasOpen ? [end] : [start, end]) : [])
      this.trails[this.trails.length - 1].add(point);
    this.wasOpen = flows;
  }

  private nozzleAt(body: BodyPose): TrailPoint {
    return { ...add(body, rotate(this.offset, body.yaw)), t: body.t, arrival: "fill" };
  }
}

function movesTo(to: TimedPoint, from = to): TimedPoint[] {
  const count = Math.ceil((to.t - from.t) / LONGEST_MOVE) || 1;
  const after = (share: number) => ({ ...lerp(from, to, share), t: from.t + share * (to.t - from.t) });
  return [...Array.from({ length: count - 1 }, (_, at) => after((at + 1) / count)), { x: to.x, y: to.y, t: to.t }];
}

import { add, capped, lerp, magnitude, ORIGIN, rotate, scale, subtract, type Point } from "../geometry/point.js";
import { Trail, type TrailPoint } from "../mission/record/trail.js";
import type { Stroke, TimedPoint } from "../model/route.js";
import { LONGEST_EXTRAPOLATION, type NozzleCommand, type NozzleState } from "../model/strokeOrders.js";
import { nozzleLimits } from "../motion/nozzle.js";
import type { Settings } from "../settings/schema.js";

/** How far a recorded stroke may lie from the true one, in metres. */
const STROKE_TOLERANCE = 0.0005;
/** In seconds. A piece of stroke is taken to be as young as its end, so none is longer than this. */
const LONGEST_MOVE = 1;

/** Where the body is, and when. */
export interface BodyPose extends Point {
  readonly yaw: number;
  readonly t: number;
}

/** An XY gantry with the reach, the limits and the lag of the settings. It records where its open nozzle truly went. */
export class SimulatedGantry {
  private offset = ORIGIN;
  private rate = ORIGIN;
  private isOpen = false;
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

  /** Only a gantry with a flaw tells of itself, so that both kinds of robot can be rehearsed. */
  stateAt(stamp: number): NozzleState | undefined {
    const { offset, rate, isOpen } = this;
    return hasFlawedGantry(this.settings) ? { offset, rate, isOpen, stamp } : undefined;
  }

  receive(command: NozzleCommand): void {
    [this.command, this.commandAge] = [command, 0];
  }

  /** Sealant flows only while the pump `runs`. */
  advance(from: BodyPose, to: BodyPose, runs: boolean): void {
    const { command, settings } = this;
    if (!command) return;
    this.isOpen = runs && command.isOpen && this.commandAge <= settings.heartbeatTimeout;
    const start = this.nozzleAt(from);
    this.move(command, to.t - from.t);
    const end = this.nozzleAt(to);
    const flows = this.isOpen && this.draw(start, end);
    if (flows && !this.wasOpen) this.trails.push(new Trail(STROKE_TOLERANCE));
    for (const point of flows ? (this.wasOpen ? [end] : [start, end]) : [])
      this.trails[this.trails.length - 1].add(point);
    this.wasOpen = flows;
  }

  private move(command: NozzleCommand, seconds: number): void {
    const { nozzleRadius, gantryLag, gantryAcceleration, gantrySpeed } = this.settings;
    const [before, wanted] = [this.commandAge, (this.commandAge += seconds)].map((age) =>
      capped(add(command.offset, scale(command.rate, Math.min(age, LONGEST_EXTRAPOLATION))), nozzleRadius),
    );
    const drift = scale(subtract(wanted, before), 1 / seconds);
    // A first-order lag settles at this gap behind a target that moves evenly.
    const gap = subtract(subtract(before, scale(drift, gantryLag)), this.offset);
    const closing = scale(gap, (1 - Math.exp(-seconds / gantryLag)) / seconds);
    const acceleration = gantryAcceleration || Infinity;
    const free = add(drift, capped(closing, Math.sqrt(acceleration * magnitude(gap)) || 0));
    const rate = add(this.rate, capped(subtract(free, this.rate), acceleration * seconds));
    this.rate = capped(rate, gantrySpeed || nozzleLimits(this.settings).againstBody);
    this.offset = capped(add(this.offset, scale(this.rate, seconds)), nozzleRadius);
  }

  private nozzleAt(body: BodyPose): TrailPoint {
    return { ...add(body, rotate(this.offset, body.yaw)), t: body.t, arrival: "fill" };
  }
}

export const hasFlawedGantry = ({ gantryLag, gantryAcceleration, gantrySpeed }: Settings): boolean =>
  gantryLag + gantryAcceleration + gantrySpeed > 0;

function movesTo(to: TimedPoint, from = to): TimedPoint[] {
  const count = Math.ceil((to.t - from.t) / LONGEST_MOVE) || 1;
  const after = (share: number) => ({ ...lerp(from, to, share), t: from.t + share * (to.t - from.t) });
  return [...Array.from({ length: count - 1 }, (_, at) => after((at + 1) / count)), { x: to.x, y: to.y, t: to.t }];
}

import {
  add,
  capped,
  clamp,
  distance,
  lerp,
  magnitude,
  ORIGIN,
  rotate,
  scale,
  subtract,
  type Point,
} from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import { Random } from "../geometry/random.js";
import { footprintOf, hasWheels, turnBetween, type Headed } from "../model/wheels.js";
import { accelerationOf } from "../motion/braking.js";
import type { Pose } from "../model/orders.js";
import { Trail } from "../mission/record/trail.js";
import type { Mode, Track } from "../model/route.js";
import { sealantMeter } from "../model/sealant.js";
import type { Settings } from "../settings/schema.js";
import { faultsOf, type RobotFault } from "./faults.js";
import { Localisation } from "./localisation.js";
import { SimulatedDetector, type Truth } from "./simulatedDetector.js";
import { SimulatedGantry } from "./simulatedGantry.js";
import { SimulatedSupplies } from "./simulatedSupplies.js";

/** How far the recorded track may lie from the true one, in metres. */
const TRACK_TOLERANCE = 0.001;
/** Friction stops a base that coasts more slowly than this, in metres a second. */
const COASTING_SPEED = 0.001;

/** What a simulated robot meets on the deck. */
export interface Deck {
  /** Gives it a detector, which sees these cracks. */
  readonly truth?: Truth;
  /** The sealant that a line takes. Default: as for a crack of `crack_width`. */
  readonly litresOf?: (line: Polyline) => number;
}

/** An omni-wheel robot: a disc with an acceleration limit, and such flaws of a real base as the settings give it. */
export class SimulatedRobot {
  readonly gantry: SimulatedGantry;
  readonly supplies: SimulatedSupplies;
  position: Point;
  /** In the map frame. */
  velocity = ORIGIN;
  yaw: number;
  private turnRate = 0;
  /** The rate at which it turns unasked as it drives. */
  private readonly drift: number = 0;
  /** What the wheels aim for, in the robot's own frame. */
  private commanded = ORIGIN;
  private commandedTurn = 0;
  private mode: Mode = "explore";
  /** The last mode but "fill", and when the nozzle was told to open. */
  private travelMode: Mode = "explore";
  private openedAt = 0;
  private now: number | undefined;
  private readonly faults: readonly RobotFault[];
  private readonly localisation: Localisation;
  private readonly detector: SimulatedDetector | undefined;
  private posesSent = -1;
  private readonly trail = new Trail(TRACK_TOLERANCE);

  constructor(
    readonly name: string,
    start: Point & Headed,
    private readonly settings: Settings,
    deck: Deck = {},
  ) {
    this.position = { x: start.x, y: start.y };
    this.yaw = start.heading ?? 0;
    this.faults = faultsOf(settings).filter(({ robot }) => robot === name);
    this.supplies = new SimulatedSupplies(settings, this.position, this.faults);
    const { truth, litresOf = sealantMeter({}, settings) } = deck;
    const draw = (from: Point, to: Point) => this.supplies.draw(litresOf([from, to]), distance(from, to));
    this.gantry = new SimulatedGantry(settings, settings.tankVolume > 0 ? draw : undefined);
    const seeds = [settings.seed, ...Array.from(name, (letter) => letter.charCodeAt(0))];
    const random = new Random(...seeds);
    this.detector = truth && new SimulatedDetector(truth, settings, new Random(...seeds, 0));
    this.localisation = new Localisation(settings, random);
    if (settings.headingDrift === 0) return;
    this.yaw = start.heading ?? random.between(-Math.PI, Math.PI);
    this.drift = random.between(-1, 1) * settings.headingDrift;
  }

  get hasFailed(): boolean {
    return this.suffers("fail") || this.supplies.charge === 0;
  }

  /** Its protective stop; undefined for a robot that has none. */
  get isHalted(): boolean | undefined {
    return this.faults.some(({ kind }) => kind === "halt") ? this.suffers("halt") : undefined;
  }

  /** Whether messages pass between the robot and the mission. */
  get linked(): boolean {
    return !this.hasFailed && !this.suffers("dropout");
  }

  /** The velocity is in the robot's own frame. The mode "fill" opens the nozzle; the others only label the track. */
  command({ x, y }: Point, mode: Mode, turn = 0): void {
    const { deadBand, sidewaysShare } = this.settings;
    this.commanded = { x: Math.abs(x) < deadBand ? 0 : x, y: Math.abs(y) < deadBand ? 0 : y * sidewaysShare };
    this.commandedTurn = turn;
    if (mode !== "fill") this.travelMode = mode;
    else if (this.mode !== "fill") this.openedAt = this.now ?? 0;
    this.mode = mode;
  }

  advance(now: number): void {
    const before = this.now ?? now;
    this.now = now;
    if (now <= before) return;
    if (this.hasFailed || this.suffers("stall")) [this.velocity, this.turnRate] = [ORIGIN, 0];
    else this.accelerate(now - before);
    const fills = this.mode === "fill" && !this.hasFailed && before >= this.openedAt + this.settings.nozzleSwitchTime;
    const from = { x: this.position.x, y: this.position.y, yaw: this.yaw, t: before };
    // Standing is recorded only once the robot moves again, so that a track ends with its work.
    const isWorking = fills || this.velocity.x !== 0 || this.velocity.y !== 0 || this.turnRate !== 0;
    if (isWorking) this.move(before, now, fills);
    this.supplies.advance(before, now, this.position, isWorking);
    this.gantry.advance(from, { x: this.position.x, y: this.position.y, yaw: this.yaw, t: now }, fills);
  }

  /** What the robot's own localisation says, link or no link, if a pose is due by `stamp`. */
  localise(stamp: number): Pose | undefined {
    const { poseRate } = this.settings;
    const due = Math.floor(stamp * poseRate + 1e-6);
    if (poseRate > 0 && due === this.posesSent) return undefined;
    this.posesSent = due;
    return { ...this.localisation.measure(this.position), yaw: this.yaw, stamp };
  }

  /** The cracks in view, in the robot's own frame, if it has a detector and a look is due by `stamp`. */
  detect(stamp: number): Polyline[] | undefined {
    const lines = this.detector?.look(this.position, stamp);
    return lines?.map((line) => line.map((point) => rotate(subtract(point, this.position), -this.yaw)));
  }

  /** Where the robot truly went. */
  track(): Track {
    const [waypoints, { strokes }, { refills }] = [this.trail.waypoints(), this.gantry, this.supplies];
    if (waypoints.length === 0) waypoints.push({ ...this.position, t: 0, mode: "transit", ...this.headed });
    return { name: this.name, waypoints, ...(strokes && { strokes }), ...(refills.length > 0 && { refills }) };
  }

  private move(before: number, now: number, fills: boolean): void {
    if (this.trail.points.length === 0 && before > 0) this.record(0, this.travelMode);
    if (this.trail.points.at(-1)?.t !== before) this.record(before, this.travelMode);
    this.position = add(this.position, scale(this.velocity, now - before));
    this.yaw += (this.turnRate + this.drift) * (now - before);
    this.record(now, fills ? "fill" : this.travelMode);
  }

  /** The wheels lag in the body's frame, so a turn takes the velocity round with it. */
  private accelerate(seconds: number): void {
    const { settings, commandedTurn } = this;
    const [share, most] = [1 - Math.exp(-seconds / settings.motorLag), accelerationOf(settings) * seconds];
    const mostTurn = most / (hasWheels(settings) ? footprintOf(settings).outer : settings.bodyRadius);
    const turnRate = this.turnRate + clamp((commandedTurn - this.turnRate) * share, -mostTurn, mostTurn);
    this.turnRate = commandedTurn === 0 && Math.abs(turnRate) < COASTING_SPEED ? 0 : turnRate;
    const target = rotate(this.commanded, this.yaw + (this.turnRate * seconds) / 2);
    const free = lerp(rotate(this.velocity, this.turnRate * seconds), target, share);
    const velocity = add(this.velocity, capped(subtract(free, this.velocity), most));
    this.velocity = magnitude(target) === 0 && magnitude(velocity) < COASTING_SPEED ? ORIGIN : velocity;
  }

  private get headed(): Headed {
    return hasWheels(this.settings) ? { heading: turnBetween(0, this.yaw) } : {};
  }

  private record(t: number, arrival: Mode): void {
    this.trail.add({ x: this.position.x, y: this.position.y, t, arrival, ...this.headed });
  }

  private suffers(kind: RobotFault["kind"]): boolean {
    const now = this.now ?? 0;
    return this.faults.some((fault) => fault.kind === kind && fault.from <= now && now < fault.until);
  }
}

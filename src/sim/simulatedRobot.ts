import { add, distance, lerp, ORIGIN, scale, type Point } from "../geometry/point.js";
import { Random } from "../geometry/random.js";
import { accelerationOf } from "../motion/braking.js";
import type { Pose } from "../mission/orders.js";
import { Trail } from "../mission/trail.js";
import type { Mode, Track } from "../model/route.js";
import type { Settings } from "../settings/schema.js";
import { faultsOf, type RobotFault } from "./faults.js";

/** How far the recorded track may lie from the true one, in metres. */
const TRACK_TOLERANCE = 0.001;

/** An omni-wheel robot: a disc that takes any velocity, as fast as its acceleration limit allows. */
export class SimulatedRobot {
  position: Point;
  velocity = ORIGIN;
  private commanded = ORIGIN;
  private mode: Mode = "explore";
  /** The last mode but "fill", and when the nozzle was told to open. */
  private travelMode: Mode = "explore";
  private openedAt = 0;
  private now: number | undefined;
  private readonly faults: readonly RobotFault[];
  private readonly random: Random;
  private readonly trail = new Trail(TRACK_TOLERANCE);

  constructor(
    readonly name: string,
    start: Point,
    private readonly settings: Settings,
  ) {
    this.position = { x: start.x, y: start.y };
    this.faults = faultsOf(settings).filter(({ robot }) => robot === name);
    this.random = new Random(settings.seed, ...Array.from(name, (letter) => letter.charCodeAt(0)));
  }

  get hasFailed(): boolean {
    return this.suffers("fail");
  }

  /** Whether messages pass between the robot and the mission. */
  get linked(): boolean {
    return !this.hasFailed && !this.suffers("dropout");
  }

  /** `velocity` is in the map frame. The mode "fill" opens the nozzle; the others only label the track. */
  command(velocity: Point, mode: Mode): void {
    this.commanded = velocity;
    if (mode !== "fill") this.travelMode = mode;
    else if (this.mode !== "fill") this.openedAt = this.now ?? 0;
    this.mode = mode;
  }

  advance(now: number): void {
    const before = this.now ?? now;
    this.now = now;
    if (now <= before) return;
    const change = distance(this.velocity, this.commanded);
    const share = Math.min(1, (accelerationOf(this.settings) * (now - before)) / change);
    const isStopped = this.hasFailed || this.suffers("stall");
    this.velocity = isStopped ? ORIGIN : share < 1 - 1e-9 ? lerp(this.velocity, this.commanded, share) : this.commanded;
    const fills = this.mode === "fill" && !this.hasFailed && before >= this.openedAt + this.settings.nozzleSwitchTime;
    // Standing is recorded only once the robot moves again, so that a track ends with its work.
    if (!fills && this.velocity.x === 0 && this.velocity.y === 0) return;
    if (this.trail.points.length === 0 && before > 0) this.record(0, this.travelMode);
    if (this.trail.points.at(-1)?.t !== before) this.record(before, this.travelMode);
    this.position = add(this.position, scale(this.velocity, now - before));
    this.record(now, fills ? "fill" : this.travelMode);
  }

  /** What the robot's own localisation says, link or no link. */
  localise(): Pose {
    const { position, random, settings } = this;
    const noise = () => (settings.poseNoise === 0 ? 0 : settings.poseNoise * random.gaussian());
    return { x: position.x + noise(), y: position.y + noise(), stamp: this.now ?? 0 };
  }

  /** The pose that reaches the mission, if one does. */
  measure(): Pose | undefined {
    return this.linked ? this.localise() : undefined;
  }

  /** Where the robot truly went. */
  track(): Track {
    const waypoints = this.trail.waypoints();
    return { name: this.name, waypoints: waypoints.length ? waypoints : [{ ...this.position, t: 0, mode: "transit" }] };
  }

  private record(t: number, stroke: Mode): void {
    this.trail.add({ x: this.position.x, y: this.position.y, t, stroke });
  }

  private suffers(kind: RobotFault["kind"]): boolean {
    const now = this.now ?? 0;
    return this.faults.some((fault) => fault.kind === kind && fault.from <= now && now < fault.until);
  }
}

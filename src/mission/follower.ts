import { add, clamp, direction, distance, dot, norm, ORIGIN, scale, subtract, type Point } from "../geometry/point.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { accelerationOf } from "../motion/braking.js";
import { MeasuredPath } from "../motion/measuredPath.js";
import { DeadReckoning } from "./deadReckoning.js";
import { IDLE_ORDER, pathIdOf, type Order, type Pose } from "./orders.js";
import { SpeedProfile } from "./speedProfile.js";

export interface Drive {
  /** In the map frame. */
  readonly velocity: Point;
  readonly nozzleOpen: boolean;
}

/** An error across the path, or short of a stop, dies away with about these time constants, in seconds. */
const STEERING_TIME = 0.25;
const ARRIVAL_TIME = 0.08;
/** A longer gap between steps is a stall of the host, not a control period. */
const LONGEST_STEP = 0.25;
/** The next leg is taken up this many metres before its corner. */
const CORNER_REACH = 0.001;
/** On a path that comes without progress, the robot joins at the nearest place, and of several at the first. */
const JOINING_RELUCTANCE = 0.01;

/** Drives one omni-wheel robot along its path. It stops by itself when its orders or its poses do. */
export class Follower {
  /** The leg of the path that the robot is on. */
  leg = 0;
  private path: { id: number; course: MeasuredPath; profile: SpeedProfile; joined: boolean } | undefined;
  private order = IDLE_ORDER;
  private orderedAt = -Infinity;
  private steppedAt = -Infinity;
  private velocity = ORIGIN;
  private reckoning: DeadReckoning;

  constructor(
    private readonly settings: Settings,
    private readonly robot: Robot,
  ) {
    this.reckoning = new DeadReckoning(settings.poseTimeout);
  }

  /** A path that is empty, or holds a number that is not finite, stops the robot. */
  receivePath(points: readonly Point[]): void {
    this.path = undefined;
    this.leg = 0;
    if (points.length === 0 || !points.every(({ x, y }) => Number.isFinite(x + y))) return;
    const course = new MeasuredPath(points);
    const profile = new SpeedProfile(course, accelerationOf(this.settings));
    this.path = { id: pathIdOf(points), course, profile, joined: false };
  }

  receiveOrder(order: Order, now: number): void {
    const sound = Number.isFinite(order.progress + order.speedLimit) && !Number.isNaN(order.permittedDistance);
    this.order = sound ? order : IDLE_ORDER;
    this.orderedAt = now;
  }

  /** Returns why the pose is dropped, if it is. */
  receivePose(pose: Pose, now: number): string | undefined {
    return this.reckoning.correct(pose, now);
  }

  step(now: number): Drive {
    if (now < this.steppedAt) this.forgetThePast();
    const period = this.steppedAt === -Infinity ? 0 : Math.min(now - this.steppedAt, LONGEST_STEP);
    this.steppedAt = now;
    this.reckoning.advance(scale(this.velocity, period), now);
    const { wanted, offTrack } = this.steer(now, period);
    this.velocity = add(this.velocity, capped(subtract(wanted, this.velocity), accelerationOf(this.settings) * period));
    const nozzleOpen = this.order.mode === "fill" && this.mayDrive(now) && offTrack <= this.settings.offTrackDistance;
    return { velocity: this.velocity, nozzleOpen };
  }

  private forgetThePast(): void {
    this.reckoning = new DeadReckoning(this.settings.poseTimeout);
    this.orderedAt = this.steppedAt = -Infinity;
    this.velocity = ORIGIN;
  }

  private mayDrive(now: number): boolean {
    const { mode, pathId } = this.order;
    const current = now - this.orderedAt <= this.settings.heartbeatTimeout && this.reckoning.isFresh(now);
    return current && mode !== "idle" && (pathId === 0 || pathId === this.path?.id);
  }

  private steer(now: number, period: number): { wanted: Point; offTrack: number } {
    const { path, settings } = this;
    const { position } = this.reckoning;
    const mayDrive = this.mayDrive(now);
    if (path && position && mayDrive && !path.joined) this.join(path, position);
    if (!path?.joined || !position) return { wanted: ORIGIN, offTrack: Infinity };

    const speedNow = norm(this.velocity.x, this.velocity.y);
    const { along, tangent, error } = this.place(path.course, position, CORNER_REACH + (speedNow * period) / 2);
    const offTrack = norm(error.x, error.y);
    const acceleration = accelerationOf(settings);
    // A robot that must stop brakes along its path: straight on could be off the deck.
    const limit = mayDrive ? this.speedLimit() : Math.max(0, speedNow - acceleration * period);
    const stop = mayDrive && this.order.pathId !== 0 ? this.order.permittedDistance : Infinity;
    const caution = clamp(1.5 - offTrack / settings.offTrackDistance, 0, 1);
    // Asking for no more speed than one step can give leaves the acceleration to steering first.
    const reachable = Math.max(0, dot(this.velocity, tangent) + acceleration * period);
    const lag = Math.max(2 * period, ARRIVAL_TIME);
    const speed = path.profile.speedAt(this.leg, along, stop, Math.min(limit * caution, reachable), lag);
    const pull = scale(error, 1 / Math.max(STEERING_TIME, 2 * period));
    const correction = capped(pull, Math.min(this.robot.fillSpeed, Math.sqrt(acceleration * offTrack)));
    return { wanted: capped(add(scale(tangent, speed), correction), limit), offTrack };
  }

  private join(path: { course: MeasuredPath; joined: boolean }, position: Point): void {
    const { pathId, progress } = this.order;
    this.leg = path.course.legAt(pathId === 0 ? path.course.locate(position, 0, JOINING_RELUCTANCE) : progress);
    path.joined = true;
  }

  /** Moves on past the corners that are reached. `error` leads from the robot, square across, to its leg. */
  private place(
    course: MeasuredPath,
    position: Point,
    cornerReach: number,
  ): { along: number; tangent: Point; error: Point } {
    for (; ; this.leg++) {
      const [from, to] = [course.corners[this.leg], course.corners[this.leg + 1]];
      const tangent = direction(from, to);
      const covered = dot(subtract(position, from), tangent);
      if (this.leg < course.lastLeg && covered >= distance(from, to) - cornerReach) continue;
      const error = subtract(add(from, scale(tangent, covered)), position);
      return { along: course.marks[this.leg] + covered, tangent, error };
    }
  }

  private speedLimit(): number {
    const { mode, pathId, speedLimit } = this.order;
    const own = mode === "fill" ? this.robot.fillSpeed : this.robot.exploreSpeed;
    return pathId === 0 ? own : clamp(speedLimit, 0, own);
  }
}

function capped(vector: Point, greatest: number): Point {
  const size = norm(vector.x, vector.y);
  return size <= greatest ? vector : scale(vector, greatest / size);
}

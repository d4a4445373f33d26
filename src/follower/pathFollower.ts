import { add, capped, clamp, magnitude, ORIGIN, rotate, subtract, type Point } from "../geometry/point.js";
import { IDLE_ORDER, pathIdOf, type Order, type Pose } from "../model/orders.js";
import { accelerationOf } from "../motion/braking.js";
import { MeasuredPath } from "../motion/measuredPath.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { DeadReckoning } from "./deadReckoning.js";
import { Steering, type Permission } from "./steering.js";

export interface BaseCommand {
  /** In the robot's own frame, as `cmd_vel` is. */
  readonly velocity: Point;
  readonly nozzleOpen: boolean;
}

/** A longer gap between steps is a stall of the host, not a control period. */
const LONGEST_STEP = 0.25;
/** On a path that comes without progress, the robot joins at the nearest place, and of several at the first. */
const JOINING_RELUCTANCE = 0.01;
/** A robot that should stop and is slower than this, in metres a second, is left to roll to rest. */
const CREEPING_SPEED = 0.005;
/** The nozzle opens once the robot has slowed to this share of the fill speed. */
const FILL_SPEED_SLACK = 1.05;

/** Drives one omni-wheel robot along its path. It stops by itself when its orders or its poses do. */
export class PathFollower {
  private path: { readonly id: number; readonly line: MeasuredPath; steering?: Steering } | undefined;
  private order = IDLE_ORDER;
  private orderedAt = -Infinity;
  private steppedAt = -Infinity;
  private reckoning: DeadReckoning;
  private last: BaseCommand = { velocity: ORIGIN, nozzleOpen: false };

  constructor(
    private readonly settings: Settings,
    private readonly robot: Robot,
  ) {
    this.reckoning = new DeadReckoning(settings.poseTimeout);
  }

  /** The leg of its path that the robot is on. */
  get leg(): number {
    return this.path?.line.legAt(this.path.steering?.along ?? 0) ?? 0;
  }

  /** The seconds by which the base has been found to lag behind its commands. */
  get lag(): number {
    return this.reckoning.base.lag;
  }

  /** A path that is empty, or holds a number that is not finite, stops the robot. */
  receivePath(points: readonly Point[]): void {
    const isSound = points.length > 0 && points.every(({ x, y }) => Number.isFinite(x + y));
    this.path = isSound ? { id: pathIdOf(points), line: new MeasuredPath(points) } : undefined;
  }

  receiveOrder(order: Order, now: number): void {
    const isSound = Number.isFinite(order.progress + order.speedLimit) && !Number.isNaN(order.permittedDistance);
    this.order = isSound ? order : IDLE_ORDER;
    this.orderedAt = now;
  }

  /** Returns why the pose is dropped, if it is. */
  receivePose(pose: Pose, now: number): string | undefined {
    return this.reckoning.correct(pose, now);
  }

  step(now: number): BaseCommand {
    if (now === this.steppedAt) return this.last;
    if (now < this.steppedAt) this.forgetThePast();
    const { reckoning, settings, path } = this;
    const period =
      this.steppedAt === -Infinity ? 1 / settings.controlRate : Math.min(now - this.steppedAt, LONGEST_STEP);
    this.steppedAt = now;
    const { position, velocity } = reckoning.estimate(now);
    const [permission, speed] = [this.permission(now), magnitude(velocity)];
    if (path && position && permission) path.steering ??= this.join(path.line, position);

    const isAtRest = !permission && speed < CREEPING_SPEED;
    const motion = position && { position, velocity, lag: reckoning.base.worstLag };
    const wanted = (!isAtRest && motion && path?.steering?.step(motion, permission, period)) || ORIGIN;
    const command = isAtRest ? ORIGIN : this.commandFor(velocity, wanted, permission?.speedLimit ?? 0, period);
    reckoning.command(command, now);

    // With a permitted distance, FILL comes while the robot still brakes for the start of the run.
    const isSlow = this.order.pathId === 0 || this.last.nozzleOpen || speed <= FILL_SPEED_SLACK * this.robot.fillSpeed;
    const isOnTrack = (path?.steering?.error ?? Infinity) <= settings.offTrackDistance;
    this.last = {
      velocity: rotate(command, -reckoning.yaw),
      nozzleOpen: permission?.fills === true && isOnTrack && isSlow,
    };
    return this.last;
  }

  private forgetThePast(): void {
    this.reckoning = new DeadReckoning(this.settings.poseTimeout);
    this.orderedAt = this.steppedAt = -Infinity;
  }

  private permission(now: number): Permission | undefined {
    const { mode, pathId, speedLimit, permittedDistance } = this.order;
    const isCurrent = now - this.orderedAt <= this.settings.heartbeatTimeout && this.reckoning.feed.isFresh(now);
    if (!isCurrent || mode === "idle" || (pathId !== 0 && pathId !== this.path?.id)) return undefined;
    const fills = mode === "fill";
    const own = fills ? this.robot.fillSpeed : this.robot.exploreSpeed;
    if (pathId === 0) return { fills, speedLimit: own, stop: Infinity };
    return { fills, speedLimit: clamp(speedLimit, 0, own), stop: permittedDistance };
  }

  private join(line: MeasuredPath, position: Point): Steering {
    const { pathId, progress } = this.order;
    const along = pathId === 0 ? line.locate(position, 0, JOINING_RELUCTANCE) : clamp(progress, 0, line.length);
    return new Steering(line, along, this.settings);
  }

  private commandFor(velocity: Point, wanted: Point, speedLimit: number, period: number): Point {
    const { reckoning, robot } = this;
    const next = add(velocity, capped(subtract(wanted, velocity), accelerationOf(this.settings) * period));
    const command = reckoning.base.commandFor(velocity, next, { seconds: period, speedLimit, yaw: reckoning.yaw });
    return capped(command, Math.max(robot.exploreSpeed, robot.fillSpeed));
  }
}

import { add, capped, clamp, magnitude, ORIGIN, rotate, subtract, type Point } from "../geometry/point.js";
import { IDLE_ORDER, pathIdOf, type Order, type Pose } from "../model/orders.js";
import { STATUS_PERIOD, type FollowerStatus, type StopKind } from "../model/stops.js";
import type { NozzleCommand, NozzleState, StrokeReport } from "../model/strokeOrders.js";
import { hasWheels } from "../model/wheels.js";
import { accelerationOf } from "../motion/braking.js";
import type { HeadedPath } from "../motion/headings.js";
import { MeasuredPath } from "../motion/measuredPath.js";
import type { Robot } from "../settings/fleet.js";
import { followerSettings } from "../settings/followerSettings.js";
import type { Settings } from "../settings/schema.js";
import type { CommandLimits, Rates } from "./baseModel.js";
import { BumpWatch } from "./bumpWatch.js";
import { CarryWatch } from "./carryWatch.js";
import { DeadReckoning } from "./deadReckoning.js";
import { Gantry, type NamedPath } from "./gantry.js";
import { Interlock } from "./interlock.js";
import { sealingSpeed } from "./nozzleAim.js";
import { SteadyPose } from "./steadyPose.js";
import { Steering, type Permission } from "./steering.js";
import { Turning, withinTurnRate } from "./turning.js";

export interface RobotCommand {
  /** In the robot's own frame, as `cmd_vel` is. */
  readonly velocity: Point;
  /** In radians a second. Always 0 without `wheels`. */
  readonly turn: number;
  readonly nozzleOpen: boolean;
  /** Its valve is open only while `nozzleOpen` is true. */
  readonly gantry: NozzleCommand;
}

/** A longer gap between steps is a stall of the host, not a control period. */
const LONGEST_STEP = 0.25;
/** On a path that comes without progress, the robot joins at the nearest place, and of several at the first. */
const [JOINING_RELUCTANCE, ORDERED_RELUCTANCE] = [0.01, 0.4];
/** A robot that should stop and is slower than this, in metres a second, is left to roll to rest. */
const CREEPING_SPEED = 0.005;
/** The nozzle opens once the robot has slowed to this share of the fill speed. */
const FILL_SPEED_SLACK = 1.05;
/** The share of the sealing speed at which corrections of the pose may move the nozzle. */
const CREEP_SHARE = 0.15;

export const STANDING: RobotCommand = {
  velocity: ORIGIN,
  turn: 0,
  nozzleOpen: false,
  gantry: { offset: ORIGIN, rate: ORIGIN, isOpen: false },
};

/**
 * Drives one omni-wheel robot along its path, and its nozzle along its strokes. It stops by itself when its orders or
 * its poses do, under a stop, and when it is carried or bumped.
 */
export class PathFollower {
  readonly gantry: Gantry;
  private path: (NamedPath & { steering?: Steering }) | undefined;
  /** A path that has come, but that no order has named yet. The robot keeps to its last one meanwhile. */
  private next: NamedPath | undefined;
  private order = IDLE_ORDER;
  private orderedAt = -Infinity;
  private steppedAt = -Infinity;
  private reckoning: DeadReckoning;
  private steady: SteadyPose;
  private carryWatch: CarryWatch;
  private bumpWatch: BumpWatch;
  private readonly interlock = new Interlock();
  private told: { readonly at: number; readonly status: FollowerStatus } | undefined;
  private openedAt = 0;
  private last = STANDING;

  constructor(
    private readonly settings: Settings,
    private readonly robot: Robot,
  ) {
    [this.reckoning, this.steady, this.carryWatch, this.bumpWatch] = this.estimators();
    this.gantry = new Gantry(settings);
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
  receivePath(points: HeadedPath["corners"]): void {
    const isSound = points.length > 0 && points.every(({ x, y, heading = 0 }) => Number.isFinite(x + y + heading));
    this.next = isSound ? { id: pathIdOf(points), line: new MeasuredPath(points) } : undefined;
    if (!this.next || !this.path?.steering || [0, this.next.id].includes(this.order.pathId)) this.takeNextPath();
  }

  receiveOrder(order: Order, now: number): void {
    const isSound = Number.isFinite(order.progress + order.speedLimit) && !Number.isNaN(order.permittedDistance);
    this.order = isSound ? order : IDLE_ORDER;
    this.orderedAt = now;
    if (order.mode === "idle") this.interlock.receiveIdle(this.reckoning.feed.isStanding, now);
    if (this.next && [0, this.next.id].includes(this.order.pathId)) this.takeNextPath();
  }

  receiveStop(kind: StopKind, isRaised: boolean, now: number): void {
    this.interlock.receiveStop(kind, isRaised, now);
  }

  /** Returns why the pose is dropped, if it is. */
  receivePose(pose: Pose, now: number): string | undefined {
    const { reckoning, interlock } = this;
    const flaw = reckoning.correct(pose, now, interlock.haltAt(now) !== undefined);
    if (flaw) return flaw;
    this.steady.correct(now);
    if (reckoning.unexplained && this.carryWatch.observe(reckoning.unexplained, now)) {
      interlock.noteCarried();
      // It joins its path anew, wherever it is put down.
      delete this.path?.steering;
    }
    const isBumped =
      hasWheels(this.settings) &&
      this.bumpWatch.observe(pose.yaw ?? 0, reckoning.feed.measuredAt, reckoning.base.worstLag);
    if (isBumped && this.path?.steering) interlock.noteBumped(now);
    return undefined;
  }

  /** Returns why the state is dropped, if it is. */
  receiveNozzleState(state: NozzleState, now: number): string | undefined {
    return this.gantry.receiveState(state, this.steady, now);
  }

  /** Call after each step. Returns what to tell the mission of the follower itself, if it is time to. */
  status(now: number, isBaseListening = true): FollowerStatus | undefined {
    const [halt, { told }] = [this.interlock.haltAt(now), this];
    const isKnown = told && told.status.halt === halt && told.status.isBaseListening === isBaseListening;
    if (isKnown && Math.abs(now - told.at) < STATUS_PERIOD) return undefined;
    const settings = told?.status.settings ?? followerSettings(this.settings, this.robot);
    this.told = { at: now, status: { halt, isBaseListening, settings } };
    return this.told.status;
  }

  /** Call after each step. Returns what to tell the mission, if it is time to. */
  report(now: number): StrokeReport | undefined {
    return this.gantry.report(this.steady, now);
  }

  step(now: number): RobotCommand {
    const isHalted = this.interlock.haltAt(now) !== undefined;
    if (now === this.steppedAt && !isHalted) return this.last;
    if (now === this.steppedAt) return (this.last = { ...STANDING, gantry: this.gantry.hold() });
    if (now < this.steppedAt) this.forgetThePast();
    const { reckoning, settings, path } = this;
    const period =
      this.steppedAt === -Infinity ? 1 / settings.controlRate : Math.min(now - this.steppedAt, LONGEST_STEP);
    this.steppedAt = now;
    const { position, velocity, turnRate, turned } = reckoning.estimate(now);
    const [ordered, speed] = [isHalted ? undefined : this.permission(now), magnitude(velocity)];
    if (path && position && ordered) path.steering ??= this.join(path.line, position);
    const turning = path?.steering && hasWheels(settings) ? new Turning(path.line, settings) : undefined;
    const spin = { yaw: turning ? this.steady.at(now).yaw : 0, rate: turnRate };
    const along = path?.steering?.along ?? 0;
    let permission = ordered && this.gantry.restrict(ordered, along);
    if (permission && turning) {
      permission = { ...permission, speedLimit: turning.speedAt(along, spin, permission.speedLimit) };
    }

    const isAtRest = !permission && speed < CREEPING_SPEED;
    const { worstLag, lag } = reckoning.base;
    const motion = position && { position, velocity, lag: worstLag, unknownLag: worstLag - lag };
    const wanted = (!isAtRest && motion && path?.steering?.step(motion, permission, period)) || ORIGIN;
    // Under a halt the base brakes as hard as it can, and the steering only keeps its place on the path.
    const steering = isAtRest || isHalted ? undefined : path?.steering;
    const yaw = reckoning.ownYaw + turned + (turnRate * period) / 2;
    const limits = { seconds: period, speedLimit: permission?.speedLimit ?? 0, yaw };
    const command = isAtRest || isHalted ? ORIGIN : this.commandFor({ velocity, turnRate }, wanted, limits);
    const rate = steering && turning?.rateAt(steering.along, steering.pace, spin, worstLag - lag, period);
    const turn = rate === undefined ? 0 : withinTurnRate(reckoning.base.turnFor(turnRate, rate, period), settings);
    reckoning.command(command, turn, yaw, now);
    this.bumpWatch.command(turn, period, now);

    // With a permitted distance, FILL comes while the robot still brakes for the start of the run.
    const isSlow = this.order.pathId === 0 || this.last.nozzleOpen || speed <= FILL_SPEED_SLACK * this.robot.fillSpeed;
    const isOnTrack = (path?.steering?.error ?? Infinity) <= settings.offTrackDistance;
    const nozzleOpen = permission?.fills === true && isOnTrack && isSlow;
    if (!this.last.nozzleOpen) this.openedAt = now;
    const mayOpen = nozzleOpen && now >= this.openedAt + settings.nozzleSwitchTime;
    const gantry = this.gantry.step(this.steady, now, period, permission && path?.steering?.along, mayOpen);
    return (this.last = { velocity: rotate(command, -yaw), turn, nozzleOpen, gantry });
  }

  private takeNextPath(): void {
    [this.path, this.next] = [this.next, undefined];
    this.gantry.receivePath(this.path);
  }

  private estimators(): [DeadReckoning, SteadyPose, CarryWatch, BumpWatch] {
    const { settings } = this;
    const reckoning = new DeadReckoning(settings.poseTimeout);
    const steady = new SteadyPose(reckoning, CREEP_SHARE * sealingSpeed(settings));
    return [reckoning, steady, new CarryWatch(settings.strayDistance), new BumpWatch()];
  }

  private forgetThePast(): void {
    [this.reckoning, this.steady, this.carryWatch, this.bumpWatch] = this.estimators();
    this.gantry.forgetThePast();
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
    // The order tells where the robot was last seen, and one that is handed a path as it drives has come further.
    const along =
      pathId === 0
        ? line.locate(position, 0, JOINING_RELUCTANCE)
        : line.locate(position, clamp(progress, 0, line.length), ORDERED_RELUCTANCE);
    return new Steering(line, along, this.settings);
  }

  private commandFor(rates: Rates, wanted: Point, limits: CommandLimits): Point {
    const [{ reckoning, robot }, { velocity }] = [this, rates];
    const next = add(velocity, capped(subtract(wanted, velocity), accelerationOf(this.settings) * limits.seconds));
    const command = reckoning.base.commandFor(rates, next, limits);
    return capped(command, Math.max(robot.exploreSpeed, robot.fillSpeed));
  }
}

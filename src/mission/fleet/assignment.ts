import { add, type Point } from "../../geometry/point.js";
import type { Waypoint } from "../../model/route.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { accelerationOf, blindDistance, brakingDistance, stoppingDistance } from "../../motion/braking.js";
import { pathIdOf, type Order, type TaskMode } from "../../model/orders.js";
import { ProgressTracker } from "./progressTracker.js";
import { StrokeTracker } from "./strokeTracker.js";
import { measuredRunsOf, switchingDistance, type MeasuredRun } from "../../motion/runs.js";
import type { MeasuredPath } from "../../motion/measuredPath.js";
import { nozzleLimits } from "../../motion/nozzle.js";
import { TimedPath } from "../../motion/timedPath.js";

/** A robot this many metres short of a place is there. */
const ARRIVAL = 0.005;
/** A run is driven to within this many metres of its end, where a crack at the kerb may only just come into reach. */
const RUN_END = 0.0015;
/** It is also over for a robot that has stopped this near its end, and stays so for `SETTLING_TIME` seconds. */
const SETTLING_DISTANCE = 0.03;
const SETTLING_TIME = 1;
/** The most by which the nozzle opens early, for a robot whose next pose would be past the start of a fill run. */
const GREATEST_ADVANCE = 0.06;
/** A robot that is this many times as fast as it may fill is not braking for the start of the run. */
const ROLLING_SPEED = 1.5;
/** A hold ends only for this many metres of free way, so that the nozzle does not chatter. */
const WORTHWHILE_WAY = 0.15;
/** A robot that gains less than this many metres in `DAWDLING_TIME` seconds would pour sealant on one spot. */
export const LEAST_GAIN = 0.02;
const DAWDLING_TIME = 2;
/** The share of the free way that one creep aims for. The rest pays for uneven delays. */
const CREEP_SHARE = 0.6;
/** In metres a second. A creep is reckoned from rest. */
const RESTING_SPEED = 0.02;

/**
 * One robot's path, its progress along it, and the orders that take it there. The robot is not permitted into a fill run
 * until it has been told to fill, and is told to stop filling only once it is through, so no latency can cost a piece of
 * crack. Short of traffic it is held a stopping distance early, so a robot that heeds only the mode stops in time too.
 */
export class Assignment {
  readonly path: TimedPath;
  readonly tracker: ProgressTracker;
  /** How far the way is free of other robots; see rightOfWay.ts. */
  clearTo = 0;
  /** Where its committed part ends, while a plan for the rest is being made. No way is cleared beyond. */
  fence = Infinity;
  /** How far the robot may go for reasons other than traffic, and how fast. Both may change at any time. */
  halt = Infinity;
  speedCap = Infinity;
  speedShare = 1;
  /** The refills that are still to come. The robot stands at each until it is taken off this list. */
  stops: number[] = [];
  /** Paths that the robot may be on in place of this one, if it has missed it. They are measured from the same place. */
  formerPaths: MeasuredPath[] = [];
  /** The robot that ends the free way, if one does. */
  blocker: Assignment | undefined;
  mode: TaskMode = "idle";
  /** When the robot was last told to move. */
  drivenAt = -Infinity;
  private readonly pathId: number;
  private readonly runs: readonly MeasuredRun[];
  private runIndex = 0;
  private doneBeforeRun = 0;
  private permit = 0;
  private switchedAt = -Infinity;
  /** How far along the robot will be when it acts on its latest order to fill. */
  private opensAt = 0;
  private pulse = { endsAt: -Infinity, restsAt: -Infinity };
  private lastGain = { progress: 0, done: 0, at: Infinity };

  constructor(
    readonly robot: Robot,
    waypoints: readonly Waypoint[],
    private readonly settings: Settings,
    private readonly sinceFill = Infinity,
    readonly strokes = new StrokeTracker(),
  ) {
    this.path = new TimedPath(waypoints);
    this.tracker = new ProgressTracker(this.path, settings.strayDistance);
    this.pathId = pathIdOf(waypoints);
    this.runs = measuredRunsOf(waypoints, robot, settings, sinceFill);
  }

  get progress(): number {
    return this.tracker.progress;
  }

  get isDone(): boolean {
    return this.runIndex === this.runs.length;
  }

  get isHolding(): boolean {
    return !this.isDone && this.allowed < this.run.end && this.progress >= this.allowed - ARRIVAL;
  }

  get hasSensingAhead(): boolean {
    const { path, progress, settings } = this;
    return (
      settings.job !== "fill" && path.corners.slice(path.legAt(progress) + 1, -1).some(({ mode }) => mode === "explore")
    );
  }

  get isAtStop(): boolean {
    return this.progress >= (this.stops.at(0) ?? Infinity) - this.settings.offTrackDistance;
  }

  get stoppingDistance(): number {
    return stoppingDistance(this.speed, this.settings);
  }

  /** The fastest that the robot may now be driving. Only one that reports its strokes is trusted to heed a cap. */
  get speed(): number {
    if (this.isDone) return 0;
    return Math.min(this.run.speed, this.strokes.isReported ? Math.max(this.speedCap, this.tracker.speed) : Infinity);
  }

  /** Where a new path must begin for the robot to go on as it is: here, or in the fill run that it has not yet ended. */
  get resumesAt(): number {
    const isFilling = !this.isDone && this.run.fills;
    return Math.max(0, Math.min(this.progress, isFilling ? this.run.end - 3 * GREATEST_ADVANCE : Infinity));
  }

  runAt(along: number): MeasuredRun | undefined {
    return this.runs.find(({ end }) => along <= end);
  }

  /** How far the robot will have driven since it last filled, at a place on its path. */
  sinceFillAt(along: number): number {
    const last = this.runs.findLast(({ fills, start }) => fills && start < along);
    return last ? Math.max(0, along - last.end) : this.sinceFill + along;
  }

  /** Commits the robot up to `along`, which is within its cleared way and no nearer than it can stop. */
  fenceAt(along: number): void {
    this.fence = this.clearTo = along;
    if (along < this.path.length) this.permit = Math.min(this.permit, Math.max(0, along - this.stoppingDistance));
  }

  /** Goes on from an assignment whose path this one follows from `from` to its fence. */
  takeOver(last: Assignment, from: number): void {
    this.tracker.takeOver(last.tracker, from);
    [this.clearTo, this.permit, this.opensAt] = [last.clearTo, last.permit, last.opensAt].map((along) => along - from);
    [this.mode, this.drivenAt, this.switchedAt] = [last.mode, last.drivenAt, last.switchedAt];
    this.lastGain = { progress: last.lastGain.progress - from, done: this.strokes.done, at: last.lastGain.at };
    // The new path may begin to fill where the last one did not.
    const fill = this.runs.find(({ fills }) => fills);
    if (fill && last.mode !== "fill") this.permit = Math.min(this.permit, fill.start);
  }

  /** How far the way should be cleared for the robot to keep its speed. */
  get horizon(): number {
    const speed = Math.max(this.robot.exploreSpeed, this.robot.fillSpeed);
    const way = 2 * stoppingDistance(speed, this.settings) + 3 * speed * this.settings.heartbeatPeriod;
    return this.progress + way + 2 * WORTHWHILE_WAY;
  }

  /** For how many seconds the robot has been told to move, and neither it nor its nozzle has gained. */
  stalledFor(now: number): number {
    if (this.mode === "idle" || this.isDone) return 0;
    const { nozzleSwitchTime, nozzleRadius } = this.settings;
    const jump = this.run.fills ? (2 * nozzleRadius) / nozzleLimits(this.settings).againstBody : 0;
    return now - this.lastGain.at - LEAST_GAIN / (this.speedShare * this.run.speed) - nozzleSwitchTime - jump;
  }

  isFilling(now: number): boolean {
    return this.mode === "fill" && !this.isSwitching(now) && this.progress >= this.opensAt;
  }

  /** The robot's order now. With `mayDrive` false it is told to stop. */
  steer(now: number, mayDrive: boolean): Order {
    const hasGained = this.progress > this.lastGain.progress + LEAST_GAIN || this.strokes.done > this.lastGain.done;
    if (this.mode === "idle" || hasGained) this.noteGain(now);
    if (this.stalledFor(now) > SETTLING_TIME) this.tracker.settleAt(this.allowed, SETTLING_DISTANCE);
    while (mayDrive && !this.isDone && this.hasEndedRun(now)) {
      this.runIndex++;
      this.doneBeforeRun = this.strokes.done;
      this.noteGain(now);
    }
    const { pathId, progress } = this;
    if (!this.isDone) this.extendPermit();
    const creeps = this.isHolding && now < this.pulse.endsAt && this.creepsTo > progress + ARRIVAL;
    if (!mayDrive || this.isDone || (this.isHolding && !creeps)) {
      this.setMode("idle", now);
      return { mode: "idle", pathId, progress, permittedDistance: this.allowed, speedLimit: 0 };
    }
    const [{ speed, end }, fills] = [this.run, this.isWorthPumping];
    const dawdles = fills && this.stalledFor(now) > DAWDLING_TIME;
    const onTrack = this.tracker.offTrack <= this.settings.offTrackDistance;
    this.setMode(fills && onTrack && !dawdles ? "fill" : "explore", now);
    this.drivenAt = now;
    const leeway = this.isSwitching(now) ? 0 : dawdles ? 2 * LEAST_GAIN : Infinity;
    const permittedDistance = Math.min(creeps ? Math.min(this.creepsTo, end) : this.allowed, progress + leeway);
    return {
      mode: this.mode,
      pathId,
      progress,
      permittedDistance,
      speedLimit: Math.min(this.speedShare * speed, this.speedCap),
    };
  }

  /**
   * Spends some of the stopping distance, where robots hold for each other. The robot is let go for so short a time
   * that it stops within the free way even if it heeds only the mode, and is seen at rest before it goes again.
   */
  creep(now: number): void {
    // A robot that keeps to a former path gains no progress on this one.
    const astray = this.formerPaths.length > 0 ? this.tracker.offTrack : 0;
    const way = CREEP_SHARE * (this.creepsTo - this.progress - astray);
    if (now < this.pulse.restsAt || way < ARRIVAL || this.tracker.speed > RESTING_SPEED) return;
    const seconds = Math.max(Math.sqrt(way / accelerationOf(this.settings)), way / this.run.speed);
    const brakingTime = Math.min(seconds, this.run.speed / accelerationOf(this.settings));
    const switchTime = this.run.fills ? this.settings.nozzleSwitchTime : 0;
    const endsAt = now + switchTime + seconds;
    this.pulse = { endsAt, restsAt: endsAt + brakingTime + switchTime + 2 * this.settings.reactionTime };
  }

  /** Where a robot whose poses ended at `lastPoseAt` may have come to rest. */
  restingLine(lastPoseAt: number): Point[] {
    const { settings, progress } = this;
    const speed = this.runs.at(Math.min(this.runIndex, this.runs.length - 1))?.speed ?? 0;
    const wasMoving = (lastPoseAt - this.drivenAt) * speed < 2 * stoppingDistance(speed, settings);
    const end = wasMoving ? Math.min(progress + blindDistance(speed, settings), this.clearTo) : progress;
    return this.path.piece(progress, Math.max(progress, end)).map((point) => add(point, this.tracker.offset));
  }

  private get run(): MeasuredRun {
    return this.runs[this.runIndex];
  }

  /** A new plan or a sighting can leave a fill run with nothing to seal. The pump is not started for that. */
  private get isWorthPumping(): boolean {
    const { run, strokes, mode } = this;
    const hasPoints = strokes.done < Math.min(strokes.usable, strokes.countBy(run.end + SETTLING_DISTANCE));
    return run.fills && (mode === "fill" || !strokes.isReported || hasPoints);
  }

  private get allowed(): number {
    return Math.min(this.permit, this.standsAt);
  }

  private get creepsTo(): number {
    return Math.min(this.clearTo, this.standsAt);
  }

  /** Where the robot must stand whatever the traffic. */
  private get standsAt(): number {
    return Math.min(this.halt, this.isAtStop ? this.progress : (this.stops.at(0) ?? Infinity));
  }

  /** How far a robot that rolls into a fill run, and does not stop there, goes before it acts on a new mode. */
  private get delayWay(): number {
    return Math.min(this.tracker.speed, this.robot.exploreSpeed) * this.settings.modeDelay;
  }

  /** How far before a fill run FILL is sent. A robot that brakes for its start hears of it as it comes to the fill speed. */
  private get fillAdvance(): number {
    const { speed, stride } = this.tracker;
    const { fillSpeed } = this.robot;
    const brakes = this.rollsThroughSwitches && speed < ROLLING_SPEED * fillSpeed;
    const braking = brakes ? brakingDistance(Math.min(speed, fillSpeed), this.settings) : 0;
    return braking + this.delayWay + Math.min(stride, GREATEST_ADVANCE);
  }

  private get rollsThroughSwitches(): boolean {
    return this.settings.nozzleSwitchTime === 0;
  }

  private noteGain(now: number): void {
    this.lastGain = { progress: this.progress, done: this.strokes.done, at: now };
  }

  private isSwitching(now: number): boolean {
    return now < this.switchedAt + this.settings.nozzleSwitchTime;
  }

  private setMode(mode: TaskMode, now: number): void {
    if ((mode === "fill") !== (this.mode === "fill")) this.switchedAt = now;
    if (mode === "fill" && this.mode !== "fill") {
      // Within a run, smoothing may have the robot further back than it is.
      const lag = this.progress > this.run.start + SETTLING_DISTANCE ? this.tracker.blur : 0;
      const way = this.delayWay + lag;
      // A robot that has come to rest for the order opens where it stands.
      const actsAt = way > SETTLING_DISTANCE ? Math.min(this.progress + way, this.run.end - SETTLING_DISTANCE) : 0;
      this.opensAt = Math.max(actsAt, this.run.start - SETTLING_DISTANCE);
    }
    this.mode = mode;
  }

  private hasEndedRun(now: number): boolean {
    const { end, fills } = this.run;
    const left = end - this.progress;
    // A robot that seals nothing at all of a run is stuck, however short the run is.
    const hasGivenUp = this.strokes.done > this.doneBeforeRun && this.stalledFor(now) > SETTLING_TIME;
    if (fills && this.strokes.isBehind(end) && !hasGivenUp) return false;
    if (left < -SETTLING_DISTANCE) return true;
    if (isSpeck(this.run) && this.isWorthPumping) {
      // A speck is filled standing: the order must have time to arrive.
      const openFor = now - this.switchedAt - this.settings.nozzleSwitchTime;
      if (this.mode !== "fill" || openFor < this.settings.reactionTime) return this.stalledFor(now) > DAWDLING_TIME;
    }
    const isLast = this.runIndex === this.runs.length - 1;
    const advance = fills || isLast ? 0 : this.fillAdvance;
    if (left <= RUN_END || (left <= advance && this.allowed >= end)) return true;
    return (
      left <= (isLast ? this.settings.offTrackDistance : SETTLING_DISTANCE) && this.stalledFor(now) > SETTLING_TIME
    );
  }

  /** A robot rolls out of a fill run with its nozzle open, so its permit reaches a little beyond. */
  private extendPermit(): void {
    const { run, settings } = this;
    const rollsOut = run.fills && this.rollsThroughSwitches && !isSpeck(run);
    const end = Math.min(run.end + (rollsOut ? switchingDistance(run.speed, settings) : 0), this.path.length);
    // It stands at a refill anyway, and the way beyond may be long in coming free.
    const stop = this.stops.at(0) ?? Infinity;
    const cleared = Math.max(this.clearTo - this.stoppingDistance, this.clearTo >= stop ? stop : -Infinity);
    const free = this.clearTo >= this.path.length ? end : Math.min(end, cleared);
    const worthwhile = !this.isHolding || free >= Math.min(run.end, stop, this.progress + WORTHWHILE_WAY);
    if (worthwhile) this.permit = Math.max(this.permit, free);
  }
}

const isSpeck = ({ fills, start, end }: MeasuredRun): boolean => fills && end - start < 2 * GREATEST_ADVANCE;

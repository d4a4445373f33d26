import { add, type Point } from "../geometry/point.js";
import type { Waypoint } from "../model/route.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { accelerationOf, stoppingDistance } from "../motion/braking.js";
import { pathIdOf, type Order, type TaskMode } from "./orders.js";
import { ProgressTracker } from "./progressTracker.js";
import { stretchesOf, type Stretch } from "./stretches.js";
import { TimedPath } from "../motion/timedPath.js";

/** A robot this many metres short of a place is there. */
const ARRIVAL = 0.005;
/** So is one that has stopped this near the end of a stretch, and stays so for `SETTLING_TIME` seconds. */
const SETTLING_DISTANCE = 0.03;
const SETTLING_TIME = 1;
/** The most by which the nozzle opens early, for a robot whose next pose would be past the start of a fill run. */
const GREATEST_LEAD = 0.06;
/** A hold ends only for this many metres of free way, so that the nozzle does not chatter. */
const WORTHWHILE_WAY = 0.15;
/** A robot that gains less than this many metres in `DAWDLING_TIME` seconds would pour sealant on one spot. */
export const HEADWAY = 0.02;
const DAWDLING_TIME = 2;
/** The share of the free way that one creep aims for. The rest pays for uneven delays. */
const CREEP_SHARE = 0.6;

/**
 * Takes one robot along one path. The robot is never permitted past the end of its present stretch, so the nozzle
 * switches at the right place under any latency. Short of traffic it is held a stopping distance early, so a robot
 * that heeds only the mode stops in time too.
 */
export class Pilot {
  readonly course: TimedPath;
  readonly tracker: ProgressTracker;
  /** How far the way is free of other robots. It only grows; see traffic.ts. */
  clearTo = 0;
  /** The robot that ends the free way, if one does. */
  blocker: Pilot | undefined;
  mode: TaskMode = "idle";
  /** When the robot was last told to move. */
  drivenAt = -Infinity;
  private readonly pathId: number;
  private readonly stretches: readonly Stretch[];
  private stretchIndex = 0;
  private permit = 0;
  private switchedAt = -Infinity;
  /** How far along the robot will be when it acts on its latest order to fill. */
  private opensAt = 0;
  private pulse = { endsAt: -Infinity, restsAt: -Infinity };
  private headway = { progress: 0, at: Infinity };

  constructor(
    readonly robot: Robot,
    waypoints: readonly Waypoint[],
    private readonly settings: Settings,
    followsFill = false,
  ) {
    this.course = new TimedPath(waypoints);
    this.tracker = new ProgressTracker(this.course, settings.strayDistance);
    this.pathId = pathIdOf(waypoints);
    this.stretches = stretchesOf(this.course, robot, settings.nozzleRadius, followsFill);
  }

  get progress(): number {
    return this.tracker.progress;
  }

  get isDone(): boolean {
    return this.stretchIndex === this.stretches.length;
  }

  get isHolding(): boolean {
    return !this.isDone && this.permit < this.stretch.end && this.progress >= this.permit - ARRIVAL;
  }

  get stoppingDistance(): number {
    return this.isDone ? 0 : stoppingDistance(this.stretch.speed, this.settings);
  }

  /** How far the way should be cleared for the robot to keep its speed. */
  get horizon(): number {
    const speed = Math.max(this.robot.exploreSpeed, this.robot.fillSpeed);
    const way = 2 * stoppingDistance(speed, this.settings) + 3 * speed * this.settings.heartbeatPeriod;
    return Math.min(this.course.length, this.progress + way + 2 * WORTHWHILE_WAY);
  }

  /** For how many seconds the robot has been told to move without doing so. */
  stalledFor(now: number): number {
    if (this.mode === "idle" || this.isDone) return 0;
    return now - this.headway.at - HEADWAY / this.stretch.speed - this.settings.nozzleSwitchTime;
  }

  isFilling(now: number): boolean {
    return this.mode === "fill" && !this.isSwitching(now) && this.progress >= this.opensAt;
  }

  /** The robot's order now. With `mayDrive` false it is told to stop. */
  steer(now: number, mayDrive: boolean): Order {
    if (this.mode === "idle" || this.progress > this.headway.progress + HEADWAY) {
      this.headway = { progress: this.progress, at: now };
    }
    if (this.stalledFor(now) > SETTLING_TIME) this.tracker.settleAt(this.permit, SETTLING_DISTANCE);
    while (mayDrive && !this.isDone && this.hasEndedStretch(now)) {
      this.stretchIndex++;
      this.headway = { progress: this.progress, at: now };
    }
    const { pathId, progress } = this;
    if (!this.isDone) this.extendPermit();
    const creeps = this.isHolding && now < this.pulse.endsAt;
    if (!mayDrive || this.isDone || (this.isHolding && !creeps)) {
      this.setMode("idle", now);
      return { mode: "idle", pathId, progress, permittedDistance: this.permit, speedLimit: 0 };
    }
    const { fills, speed, end } = this.stretch;
    const dawdles = fills && this.stalledFor(now) > DAWDLING_TIME;
    const onTrack = this.tracker.offTrack <= this.settings.offTrackDistance;
    this.setMode(fills && onTrack && !dawdles ? "fill" : "explore", now);
    this.drivenAt = now;
    const leeway = this.isSwitching(now) ? 0 : dawdles ? 2 * HEADWAY : Infinity;
    const permittedDistance = Math.min(creeps ? Math.min(this.clearTo, end) : this.permit, progress + leeway);
    return { mode: this.mode, pathId, progress, permittedDistance, speedLimit: speed };
  }

  /**
   * Spends some of the stopping distance, where robots hold for each other. The robot is let go for so short a time
   * that it stops within the free way even if it heeds only the mode, and is seen at rest before it goes again.
   */
  creep(now: number): void {
    const way = CREEP_SHARE * (this.clearTo - this.progress);
    if (now < this.pulse.restsAt || way < ARRIVAL) return;
    const seconds = Math.max(Math.sqrt(way / accelerationOf(this.settings)), way / this.stretch.speed);
    const brakingTime = Math.min(seconds, this.stretch.speed / accelerationOf(this.settings));
    const switchTime = this.stretch.fills ? this.settings.nozzleSwitchTime : 0;
    const endsAt = now + switchTime + seconds;
    this.pulse = { endsAt, restsAt: endsAt + brakingTime + switchTime + 2 * this.settings.reactionTime };
  }

  /** Where a robot whose poses ended at `lastPoseAt` may have come to rest. */
  restingLine(lastPoseAt: number): Point[] {
    const { settings, progress } = this;
    const speed = this.stretches.at(Math.min(this.stretchIndex, this.stretches.length - 1))?.speed ?? 0;
    const blindWay = speed * Math.max(settings.poseTimeout, settings.heartbeatTimeout);
    const brakingWay = stoppingDistance(speed, settings);
    const wasMoving = (lastPoseAt - this.drivenAt) * speed < 2 * brakingWay;
    const end = wasMoving ? Math.min(progress + blindWay + brakingWay, this.clearTo) : progress;
    return this.course.piece(progress, Math.max(progress, end)).map((point) => add(point, this.tracker.offset));
  }

  private get stretch(): Stretch {
    return this.stretches[this.stretchIndex];
  }

  /** How far a robot that rolls into a fill run, and does not stop there, goes before it acts on a new mode. */
  private get delayWay(): number {
    return Math.min(this.tracker.speed, this.robot.exploreSpeed) * this.settings.modeDelay;
  }

  private isSwitching(now: number): boolean {
    return now < this.switchedAt + this.settings.nozzleSwitchTime;
  }

  private setMode(mode: TaskMode, now: number): void {
    if ((mode === "fill") !== (this.mode === "fill")) this.switchedAt = now;
    if (mode === "fill" && this.mode !== "fill") {
      // Within a run, smoothing may have the robot further back than it is.
      const lag = this.progress > this.stretch.start + SETTLING_DISTANCE ? this.tracker.blur : 0;
      const way = this.delayWay + lag;
      // A robot that has come to rest for the order opens where it stands.
      this.opensAt = way > SETTLING_DISTANCE ? Math.min(this.progress + way, this.stretch.end - SETTLING_DISTANCE) : 0;
    }
    this.mode = mode;
  }

  private hasEndedStretch(now: number): boolean {
    const { start, end, fills } = this.stretch;
    const left = end - this.progress;
    if (left < -SETTLING_DISTANCE) return true;
    if (fills && end - start < 2 * GREATEST_LEAD) {
      // A speck is filled standing: the order must have time to arrive.
      const openFor = now - this.switchedAt - this.settings.nozzleSwitchTime;
      if (this.mode !== "fill" || openFor < this.settings.reactionTime) return this.stalledFor(now) > DAWDLING_TIME;
    }
    const isLast = this.stretchIndex === this.stretches.length - 1;
    const lead = fills || isLast ? 0 : Math.min(this.tracker.stride, GREATEST_LEAD) + this.delayWay;
    if (left <= ARRIVAL || (left <= lead && this.permit >= end)) return true;
    return (
      left <= (isLast ? this.settings.offTrackDistance : SETTLING_DISTANCE) && this.stalledFor(now) > SETTLING_TIME
    );
  }

  private extendPermit(): void {
    const { end } = this.stretch;
    const free = this.clearTo >= this.course.length ? end : Math.min(end, this.clearTo - this.stoppingDistance);
    const worthwhile = !this.isHolding || free === end || free >= this.progress + WORTHWHILE_WAY;
    if (worthwhile) this.permit = Math.max(this.permit, free);
  }
}

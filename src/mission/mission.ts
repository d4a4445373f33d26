import type { Polyline } from "../geometry/polyline.js";
import type { Region } from "../geometry/region.js";
import type { Fault } from "../model/assessment.js";
import type { Pose } from "../model/orders.js";
import type { Plan } from "../model/plan.js";
import type { Stroke, Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { FollowerStatus, StopKind } from "../model/stops.js";
import type { StrokeReport } from "../model/strokeOrders.js";
import type { Settings } from "../settings/schema.js";
import type { MissionHistory } from "./assessDriven.js";
import { Conductor } from "./conductor.js";
import { DetectionIntake, type Look } from "./detectionIntake.js";
import { marginWarningOf } from "./fleet/marginMonitor.js";
import type { MissionHost } from "./host.js";
import { keepOutOf } from "./keepOutOf.js";
import { nightSoFar, type NightSoFar } from "./nightSoFar.js";
import { Operator } from "./operator.js";
import { isKeepOut, type GroundLayer } from "./record/groundLayers.js";
import type { JournalRecord } from "./record/journal.js";
import type { Knot } from "./record/seenCracks.js";
import type { JoinedSurveys } from "./record/surveys.js";
import type { TrailPoint } from "./record/trail.js";
import type { PlanAnswer } from "./replanning/planRequest.js";
import { hasEnded, type Command } from "./states.js";
import type { MissionEvent, MissionStatus, Reply } from "./status.js";
import type { Power } from "./supplies/battery.js";

/**
 * Sees a mission through: surveys, poses, commands and time in; paths, orders, plan requests and journal records out,
 * through `host`. It does no I/O and reads no clock. Times are the host's, in seconds.
 */
export class Mission {
  private readonly conductor: Conductor;
  private readonly operator: Operator;
  private readonly detections: DetectionIntake;

  /** With the records of a mission that was under way, it comes back paused. */
  constructor(
    private readonly settings: Settings,
    host: MissionHost,
    journal: readonly JournalRecord[] = [],
  ) {
    this.conductor = new Conductor(settings, host, journal);
    this.operator = new Operator(this.conductor);
    this.detections = new DetectionIntake(settings, this.conductor.notify);
  }

  /** All surveys so far, as one, with the obstacles of `map` and without the keep-outs. */
  get site(): Site | undefined {
    return this.conductor.record.ground.site;
  }

  get keepOuts(): Region {
    return this.conductor.record.ground.keepOuts;
  }

  /** The same, one by one. */
  get keepOutLayers(): GroundLayer[] {
    return this.conductor.record.ground.layers.filter(isKeepOut);
  }

  /** Live, and not copied. */
  get events(): readonly MissionEvent[] {
    return this.conductor.record.events;
  }

  /** The plan on which the fleet set out. */
  get firstPlan(): Plan | undefined {
    return this.conductor.record.firstPlan;
  }

  /** Tells one pause or abort from the next, for as long as it keeps the mission from starting by itself. */
  get hold(): number | undefined {
    return this.conductor.machine.isHeld ? this.conductor.machine.holds : undefined;
  }

  /** The latest plan, for the robots that could work at the time. */
  get plan(): Plan | undefined {
    return this.conductor.replanner.plan;
  }

  /** Where the robots were measured to drive. */
  tracks(): Track[] {
    return this.conductor.fleet.robots.map(
      ({ name }) => this.conductor.record.work?.trackOf(name) ?? { name, waypoints: [] },
    );
  }

  /** The same, live and not copied: only a trail's last point may yet change. */
  trails(): (readonly TrailPoint[])[] {
    return this.conductor.fleet.robots.map(({ name }) => this.conductor.record.work?.trailOf(name) ?? []);
  }

  /** Each robot's strokes so far, live too. */
  strokes(): (readonly Stroke[])[] {
    return this.conductor.fleet.robots.map(
      ({ name }) => this.conductor.record.work?.sealing.beads.strokesOf(name) ?? [],
    );
  }

  /** For a robot that is withdrawn: the host's time from which its bead is struck. Infinite if none is. */
  struckSince(name: string): number {
    return (this.conductor.fleet.robotNamed(name)?.struckFrom ?? Infinity) + this.conductor.time.offset;
  }

  /** What is needed to judge the tracks. */
  history(): MissionHistory {
    const { work, outlook, events } = this.conductor.record;
    const { replans, starts, wrecks, deferred } = outlook;
    const trackingMargin = this.settings.trackingMargin + (work?.allowance ?? 0);
    return {
      answered: { starts, wrecks, deferred, keepOuts: this.keepOuts, trackingMargin },
      replans,
      earlierBeads: work?.sealing.beads.earlier,
      sightings: work?.sealing.sightings,
      events: [...events],
      startedAt: work?.clock.startedAt,
    };
  }

  /** The points of the cracks that robots have seen, live. */
  seenCracks(): readonly Knot[] {
    return this.conductor.record.work?.sealing.seen.knots ?? [];
  }

  /** Takes an index into the site's crack points. */
  isFilled(crackPoint: number): boolean {
    return this.conductor.record.work?.sealing.cracks.isFilled(crackPoint) ?? false;
  }

  /** Returns false for a survey that is set aside at once. */
  receiveSurvey(survey: Site): boolean {
    const isTaken = this.conductor.replanner.surveys.offer(survey);
    this.conductor.fleet.noteGround(this.conductor.time.now);
    this.conductor.proceed();
    return isTaken;
  }

  receiveMerge(jobId: number, merged: JoinedSurveys): void {
    this.conductor.replanner.surveys.receiveMerge(jobId, merged);
    this.conductor.proceed();
  }

  mergeFailed(jobId: number, message: string): void {
    this.conductor.replanner.surveys.failMerge(jobId, message);
    this.conductor.proceed();
  }

  /** Takes the obstacles of `map`, in place of the last. */
  receiveObstacles(region: Region): Reply {
    return this.operator.setObstacles(region);
  }

  /** Takes the keep-outs of a mask, in place of the last. */
  receiveMask(region: Region): void {
    this.operator.setMask(region);
  }

  receiveStop(name: string, kind: StopKind, isRaised: boolean, hostTime: number): void {
    this.conductor.fleet.receiveStop(name, kind, isRaised, this.conductor.readClock(hostTime));
    this.conductor.proceed();
  }

  receiveFollowerStatus(name: string, status: FollowerStatus, hostTime: number): void {
    if (this.conductor.fleet.receiveFollowerStatus(name, status, this.conductor.readClock(hostTime)))
      this.conductor.proceed();
  }

  /** Says whether the host sees a base that waits for commands, and nothing that would send it any. */
  setUndriven(name: string, isUndriven: boolean): void {
    const robot = this.conductor.fleet.robotNamed(name);
    if (robot) robot.follower.isUndriven = isUndriven;
  }

  receivePose(name: string, pose: Pose, hostTime: number): void {
    const now = this.conductor.readClock(hostTime);
    const robot = this.conductor.fleet.receivePose(name, pose, hostTime, now);
    if (robot) this.conductor.fleet.steer(robot, now, this.conductor.mayDrive);
  }

  receiveStrokeReport(name: string, report: StrokeReport, hostTime: number): void {
    const now = this.conductor.readClock(hostTime);
    const robot = this.conductor.fleet.receiveStrokeReport(name, report, hostTime, now);
    if (robot) this.conductor.fleet.steer(robot, now, this.conductor.mayDrive);
  }

  /** A look that has no cracks is news too. */
  receiveDetections(name: string, look: Look, hostTime: number): void {
    const now = this.conductor.readClock(hostTime);
    const lines =
      hasEnded(this.conductor.machine.state) || this.conductor.isShutDown
        ? undefined
        : this.detections.admit(name, look, now);
    if (lines) this.conductor.fleet.receiveDetections(name, lines, now);
  }

  receiveSealant(name: string, litres: number, hostTime: number): void {
    const now = this.conductor.readClock(hostTime);
    this.conductor.fleet.robotNamed(name)?.takeSealant(litres, now);
  }

  /** `charge` is from 0 to 1. */
  receiveCharge(name: string, charge: number, hostTime: number, power?: Power): void {
    const [now, robot] = [this.conductor.readClock(hostTime), this.conductor.fleet.robotNamed(name)];
    robot?.battery.read(charge, power, robot.feed.position, robot.order.mode !== "idle", now);
  }

  /** Call at 20 to 50 Hz. */
  tick(hostTime: number): void {
    this.conductor.tick(hostTime);
  }

  receivePlan(requestId: number, answer: PlanAnswer): void {
    this.conductor.proceed(this.conductor.replanner.receive(requestId, answer, this.conductor.time.now));
  }

  planFailed(requestId: number, message: string): void {
    this.conductor.proceed(this.conductor.replanner.fail(requestId, message, this.conductor.time.now));
  }

  /** Takes the faults that the driven tracks were found to have, once the mission has ended. */
  receiveFaults(faults: readonly Fault[]): void {
    this.conductor.receiveFaults(faults);
  }

  /** A sentence on why no robot may drive, which pauses the mission; an empty one lifts the last under that key. */
  setHindrance(key: string, reason: string): void {
    this.conductor.setHindrance(key, reason);
  }

  /** Says that the journal has lost records. The mission then waits for an operator, whatever is left of it. */
  noteLoss(message: string): void {
    this.conductor.noteLoss(message);
  }

  get isActive(): boolean {
    return this.conductor.machine.isActive;
  }

  /** Deactivating pauses a running mission, and activating does not resume it. Surveys are planned either way. */
  setActive(isActive: boolean): void {
    this.conductor.setActive(isActive);
  }

  /** `abort` keeps the record, so `start` takes up what is left; `reset` sets it aside. */
  command(command: Command): Reply {
    return this.operator.command(command);
  }

  /** See fleet/robotCommands.ts. None of them starts a mission that does not run. */
  commandRobot(name: string, command: string, redoSeconds = 0): Reply {
    return this.operator.commandRobot(name, command, redoSeconds);
  }

  /** The operator's word that the robots at the depot have been refilled or charged. */
  serviced(): Reply {
    return this.operator.serviced();
  }

  /** Sets or replaces a keep-out, from its outline or as a region. An empty one removes it. */
  keepOut(name: string, shape: Polyline | { readonly region: Region }): Reply {
    return this.operator.keepOut(name, "region" in shape ? shape.region : keepOutOf(shape));
  }

  setSpeedShare(share: number): Reply {
    return this.operator.setSpeedShare(share);
  }

  /** Stops every robot, for a host that is about to exit. */
  shutdown(): void {
    this.conductor.shutdown();
  }

  nightSoFar(): NightSoFar {
    return nightSoFar(this.conductor, this.settings);
  }

  status(): MissionStatus {
    const { machine, replanner, fleet } = this.conductor;
    const { work, outlook } = this.conductor.record;
    return {
      state: machine.state,
      replanning: replanner.need !== undefined && !replanner.problem && machine.is("ready", "running", "paused"),
      problem: this.conductor.problem,
      surveyError: replanner.surveys.error,
      marginWarning: marginWarningOf(this.settings, work?.allowance ?? 0),
      progress: this.conductor.progress,
      crackPoints: work ? work.sealing.cracks.size + work.sealing.seen.knots.length : 0,
      filledPoints: work ? work.sealing.cracks.filledCount + work.sealing.sealedKnots : 0,
      timeLeftS: hasEnded(machine.state) ? 0 : fleet.remainder().leftS,
      closureLeftS: fleet.closure.secondsLeft,
      replans: outlook.replans,
      planWaitS: fleet.planWaitS,
      surveyOffset: replanner.surveyOffset,
      unreachable: replanner.unreachable,
      left: outlook.left,
      speedShare: fleet.speedShare,
      robots: fleet.robots.map((robot) => robot.status(this.conductor.time.now)),
    };
  }
}

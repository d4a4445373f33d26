import { ORIGIN } from "../geometry/point.js";
import { isWorkLeft, type Fault } from "../model/assessment.js";
import type { Pose } from "../model/orders.js";
import type { Plan } from "../model/plan.js";
import type { Stroke, Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { StrokeReport } from "../model/strokeOrders.js";
import type { Settings } from "../settings/schema.js";
import type { MissionHistory } from "./assessDriven.js";
import { DetectionIntake, type Look } from "./detectionIntake.js";
import { Fleet } from "./fleet/fleet.js";
import { marginWarningOf } from "./fleet/marginMonitor.js";
import { holdUpOf, unaccountedFor } from "./holdUp.js";
import type { MissionHost } from "./host.js";
import type { JournalRecord } from "./record/journal.js";
import { MissionRecord } from "./record/missionRecord.js";
import type { Knot } from "./record/seenCracks.js";
import type { TrailPoint } from "./record/trail.js";
import type { PlanAnswer } from "./replanning/planRequest.js";
import { Replanner } from "./replanning/replanner.js";
import { hasEnded, HOW_TO_RESET, StateMachine, type Command, type StateEvent } from "./states.js";
import type { MissionStatus, Notice, Reply } from "./status.js";
import { SteadyTime } from "./steadyTime.js";

const DONE: Record<Command, string> = {
  start: "Started.",
  pause: "Paused.",
  resume: "Resumed.",
  abort: "Aborted.",
  replan: "Planning anew.",
  reset: "Beginning afresh.",
};

/**
 * Sees a mission through: surveys, poses, commands and time in; paths, orders, plan requests and journal records out,
 * through `host`. It does no I/O and reads no clock. Times are the host's, in seconds.
 */
export class Mission {
  private readonly time = new SteadyTime();
  private readonly machine: StateMachine;
  private readonly record: MissionRecord;
  private readonly fleet: Fleet;
  private readonly replanner: Replanner;
  private readonly detections: DetectionIntake;
  /** Why the mission has paused itself, or which promises it broke. It stands until the state next changes. */
  private alarm = "";
  private holdUp = "";
  private stateSince = 0;
  private tickedAt = 0;
  private isShutDown = false;

  /** With the records of a mission that was under way, it comes back paused. */
  constructor(
    private readonly settings: Settings,
    private readonly host: MissionHost,
    journal: readonly JournalRecord[] = [],
  ) {
    const record = (this.record = new MissionRecord(settings, (records) => host.record?.(records), journal));
    const { state: last, held } = record.standing;
    const state = record.workSoFar ? (hasEnded(last) ? last : "paused") : record.site ? "planning" : "waiting";
    this.machine = new StateMachine(state, held || state === "paused");
    record.standing = { state, held: this.machine.isHeld };
    this.fleet = new Fleet(settings, host, record);
    this.replanner = new Replanner(settings, host, this.machine, this.fleet, record);
    this.detections = new DetectionIntake(settings, (notice) => host.notify(notice));
    if (record.site) this.replanner.demand("the mission was taken up from its journal");
    if (!record.workSoFar) return;
    const done = `${Math.floor(100 * this.progress)}% done`;
    const goOn = state === "complete" ? "" : " To go on with it, call start.";
    const message = `The mission in the journal was taken up: it is ${state}, and ${done}.${goOn} ${HOW_TO_RESET}`;
    host.notify({ level: "info", message });
  }

  /** All surveys so far, as one. */
  get site(): Site | undefined {
    return this.record.site;
  }

  /** The latest plan, for the robots that could work at the time. */
  get plan(): Plan | undefined {
    return this.replanner.plan;
  }

  /** Where the robots were measured to drive. */
  tracks(): Track[] {
    return this.fleet.robots.map(({ name }) => this.record.work?.trackOf(name) ?? { name, waypoints: [] });
  }

  /** The same, live and not copied: only a trail's last point may yet change. */
  trails(): (readonly TrailPoint[])[] {
    return this.fleet.robots.map(({ name }) => this.record.work?.trailOf(name) ?? []);
  }

  /** Each robot's strokes so far, live too. */
  strokes(): (readonly Stroke[])[] {
    return this.fleet.robots.map(({ name }) => this.record.work?.sealing.beads.strokesOf(name) ?? []);
  }

  /** What is needed to judge the tracks. */
  history(): MissionHistory {
    const { answered, replans } = this.replanner;
    const { work } = this.record;
    return { answered, replans, earlierBeads: work?.sealing.beads.earlier, sightings: work?.sealing.seen.sightings };
  }

  /** The points of the cracks that robots have seen, live. */
  seenCracks(): readonly Knot[] {
    return this.record.work?.sealing.seen.knots ?? [];
  }

  /** Takes an index into the site's crack points. */
  isFilled(crackPoint: number): boolean {
    return this.record.work?.sealing.cracks.isFilled(crackPoint) ?? false;
  }

  /** Returns false for a survey that is set aside at once. */
  receiveSurvey(survey: Site): boolean {
    const isTaken = this.replanner.offer(survey);
    this.proceed();
    return isTaken;
  }

  receivePose(name: string, pose: Pose, hostTime: number): void {
    const now = this.readClock(hostTime);
    const robot = this.fleet.receivePose(name, pose, hostTime, now);
    if (robot) this.fleet.steer(robot, now, this.mayDrive);
  }

  receiveStrokeReport(name: string, report: StrokeReport, hostTime: number): void {
    const now = this.readClock(hostTime);
    const robot = this.fleet.receiveStrokeReport(name, report, hostTime, now);
    if (robot) this.fleet.steer(robot, now, this.mayDrive);
  }

  /** A look that has no cracks is news too. */
  receiveDetections(name: string, look: Look, hostTime: number): void {
    const now = this.readClock(hostTime);
    const lines = hasEnded(this.machine.state) || this.isShutDown ? undefined : this.detections.admit(name, look, now);
    if (lines) this.fleet.receiveDetections(name, lines, now);
  }

  receiveSealant(name: string, litres: number, hostTime: number): void {
    const now = this.readClock(hostTime);
    this.fleet.robotNamed(name)?.takeSealant(litres, now);
  }

  /** `charge` is from 0 to 1. */
  receiveCharge(name: string, charge: number, hostTime: number): void {
    const [now, robot] = [this.readClock(hostTime), this.fleet.robotNamed(name)];
    robot?.battery.read(charge, robot.feed.position, robot.order.mode !== "idle", now);
  }

  /** The operator's word that the robots at the depot have been refilled or charged. */
  serviced(): Reply {
    const names = this.fleet.depot.releaseAll(this.fleet.active, this.time.now).map(({ name }) => name);
    this.proceed();
    return names.length > 0
      ? { success: true, message: `Back to work: ${names.join(", ")}.` }
      : { success: false, message: "No robot waits at the depot." };
  }

  /** Call at 20 to 50 Hz. */
  tick(hostTime: number): void {
    const now = this.readClock(hostTime);
    const { machine, replanner } = this;
    if (machine.is("running") && replanner.need) this.fleet.countPlanWait(now - this.tickedAt, replanner.stopsFleet);
    this.tickedAt = now;
    const waitsForPoses = replanner.need !== undefined && !replanner.pending && !hasEnded(machine.state);
    if (machine.is("running", "paused") || waitsForPoses) this.fleet.health.inspect(now, !replanner.pending);
    this.proceed();
  }

  receivePlan(requestId: number, answer: PlanAnswer): void {
    this.proceed(this.replanner.receive(requestId, answer, this.time.now));
  }

  planFailed(requestId: number, message: string): void {
    this.proceed(this.replanner.fail(requestId, message, this.time.now));
  }

  /** Takes the faults that the driven tracks were found to have, once the mission has ended. */
  receiveFaults(faults: readonly Fault[]): void {
    if (faults.length === 0) return;
    const told = faults.map(({ message }) => message).join(" ");
    // A mission that ended early has said so already, and that is no cause for a new alarm.
    const isExpected = this.machine.state !== "complete" && faults.every(isWorkLeft);
    if (isExpected) return this.host.notify({ level: "info", message: `The mission left work undone. ${told}` });
    const message = `The mission broke its promises. ${told}`;
    this.host.notify({ level: "error", message });
    if (hasEnded(this.machine.state)) this.alarm = message;
  }

  get isActive(): boolean {
    return this.machine.isActive;
  }

  /** Deactivating pauses a running mission, and activating does not resume it. Surveys are planned either way. */
  setActive(isActive: boolean): void {
    this.machine.isActive = isActive;
    if (!isActive) this.halt("info", "The planner was deactivated, so the mission is paused.");
    this.proceed();
  }

  /**
   * `abort` keeps the record, so `start` takes up what is left; `reset` sets it aside. All but `pause` and `abort` call
   * robots back.
   */
  command(command: Command): Reply {
    const { machine, replanner, record } = this;
    const runs = command === "start" || command === "resume";
    const unknown = runs && unaccountedFor(this.fleet);
    const refusal = machine.refusalOf(command) ?? (unknown && `Cannot ${command}: ${unknown}`);
    if (refusal) return { success: false, message: refusal };
    if (command === "abort") {
      replanner.cancel();
      record.work?.flush();
    } else if (command === "replan") {
      if (!record.workSoFar) record.reopenSurvey();
      replanner.demand("the operator asked");
    } else if (command === "reset") {
      record.beginAfresh();
      replanner.demand("the operator asked to begin afresh");
    } else if (runs && (replanner.problem || (hasEnded(machine.state) && record.workSoFar))) {
      replanner.demand("the operator asked to go on");
    }
    if (command !== "pause" && command !== "abort") this.fleet.health.recall(this.time.now, "all");
    this.proceed(command);
    return runs && !machine.is("running")
      ? { success: false, message: this.alarm }
      : { success: true, message: DONE[command] };
  }

  /** Stops every robot, for a host that is about to exit. */
  shutdown(): void {
    this.machine.isActive = false;
    this.isShutDown = true;
    this.replanner.cancel();
    this.take("halt");
    this.fleet.steerAll(this.time.now, false);
    this.record.work?.close();
  }

  status(): MissionStatus {
    const { machine, replanner, fleet } = this;
    const { work } = this.record;
    const surveyError = machine.is("running") ? "" : replanner.surveyError;
    return {
      state: machine.state,
      replanning: replanner.need !== undefined && !replanner.problem && machine.is("ready", "running", "paused"),
      problem: [replanner.problem, this.alarm].join(" ").trim() || this.holdUp || surveyError,
      surveyError: replanner.surveyError,
      marginWarning: marginWarningOf(this.settings, work?.allowance ?? 0),
      progress: this.progress,
      crackPoints: work ? work.sealing.cracks.size + work.sealing.seen.knots.length : 0,
      filledPoints: work ? work.sealing.cracks.filledCount + work.sealing.sealedKnots : 0,
      timeLeftS: hasEnded(machine.state) ? 0 : fleet.remainder().leftS,
      replans: replanner.replans,
      planWaitS: fleet.planWaitS,
      surveyOffset: work?.sealing.cracks.offset ?? ORIGIN,
      unreachable: replanner.unreachable,
      robots: fleet.robots.map((robot) => robot.status(this.time.now)),
    };
  }

  /** The one condition under which any robot is told to move. */
  private get mayDrive(): boolean {
    const { machine, fleet, replanner, record } = this;
    return machine.is("running") && fleet.isUnderWay && !replanner.stopsFleet && !record.writeError;
  }

  private get startsItself(): boolean {
    const { machine } = this;
    return this.settings.autoStart && machine.is("ready") && machine.isActive && !machine.isHeld;
  }

  private get progress(): number {
    if (this.machine.is("complete")) return 1;
    return this.record.workSoFar ? this.record.progress : 0;
  }

  /** Takes an event, and then brings everything up to date: the state, the need for a plan, the orders and the request. */
  private proceed(event?: StateEvent): void {
    const { machine, replanner, fleet, record } = this;
    const { now } = this.time;
    this.take(event);
    this.take(replanner.takeUpSurvey(now));
    if (this.startsItself && !unaccountedFor(fleet)) this.take("start");
    if (machine.is("ready", "running", "paused")) replanner.watch(now);
    const maySetOut = machine.is("running") && !fleet.isUnderWay && replanner.need === undefined;
    const isLookingAbout = () => fleet.active.some((robot) => robot.isLookingAbout(now));
    if (maySetOut && fleet.isInPlace(now) && !isLookingAbout()) fleet.setOut(now);
    if (!replanner.stopsFleet && !hasEnded(machine.state)) record.noteProgress(fleet.remainder().leftM);
    if (record.writeError) {
      this.halt("error", `The journal cannot be written (${record.writeError}). Free some space, then resume.`);
    }
    fleet.steerAll(now, this.mayDrive);
    if (!hasEnded(machine.state)) replanner.ask(now);
    this.watchHoldUp(now);
  }

  private take(event: StateEvent | undefined): void {
    const { machine } = this;
    if (!event || !machine.take(event)) return;
    this.alarm = "";
    this.stateSince = this.time.now;
    // The robots are stopped first, as the disk may be slow.
    this.fleet.steerAll(this.time.now, false);
    this.record.noteState(machine.state, machine.isHeld);
    this.host.stateChanged?.(machine.state);
  }

  private halt(level: Notice["level"], message: string): void {
    if (!this.machine.is("running")) return;
    this.take("halt");
    this.alarm = message;
    this.host.notify({ level, message });
  }

  private watchHoldUp(now: number): void {
    const seconds = now - Math.max(this.stateSince, this.fleet.movedAt);
    const isWaiting =
      this.machine.is("running") || this.startsItself || (this.machine.is("planning") && !this.replanner.pending);
    const isPlanning = this.replanner.pending !== undefined;
    const holdUp = isWaiting ? holdUpOf(this.fleet, this.settings, { now, seconds, isPlanning }) : "";
    if (holdUp && holdUp !== this.holdUp) this.host.notify({ level: "warning", message: holdUp });
    if (this.holdUp && !holdUp && isWaiting) this.host.notify({ level: "info", message: "The wait is over." });
    this.holdUp = holdUp;
  }

  private readClock(hostTime: number): number {
    if (this.time.read(hostTime)) this.halt("warning", "The clock jumped back, so the mission is paused.");
    return this.time.now;
  }
}

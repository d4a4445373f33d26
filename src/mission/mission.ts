import { ORIGIN } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Region } from "../geometry/region.js";
import { isWorkLeft, type Fault } from "../model/assessment.js";
import { quoted } from "../model/inputValues.js";
import type { Pose } from "../model/orders.js";
import type { Plan } from "../model/plan.js";
import type { Stroke, Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { FollowerStatus, StopKind } from "../model/stops.js";
import type { StrokeReport } from "../model/strokeOrders.js";
import type { Settings } from "../settings/schema.js";
import type { MissionHistory } from "./assessDriven.js";
import { DetectionIntake, type Look } from "./detectionIntake.js";
import { Fleet } from "./fleet/fleet.js";
import { marginWarningOf } from "./fleet/marginMonitor.js";
import { commandRobot } from "./fleet/robotCommands.js";
import { callsForSomeone, reasonOf } from "./fleet/robotCondition.js";
import { holdUpOf, refusalToStart, unaccountedFor } from "./holdUp.js";
import type { MissionHost } from "./host.js";
import { keepOutOf } from "./keepOutOf.js";
import { fetchText, leftText } from "./leftWords.js";
import { MissionLog } from "./missionLog.js";
import { withObstacles, type GroundLayer } from "./record/groundLayers.js";
import type { JournalRecord } from "./record/journal.js";
import { MissionRecord } from "./record/missionRecord.js";
import type { Knot } from "./record/seenCracks.js";
import type { JoinedSurveys } from "./record/surveys.js";
import type { TrailPoint } from "./record/trail.js";
import type { PlanAnswer } from "./replanning/planRequest.js";
import { Replanner } from "./replanning/replanner.js";
import { hasEnded, HOW_TO_RESET, StateMachine, stopsFleet, type Command, type StateEvent } from "./states.js";
import type { MissionStatus, Notice, Reply } from "./status.js";
import { SteadyTime } from "./steadyTime.js";
import type { Power } from "./supplies/battery.js";

const DONE: Record<Command, string> = {
  start: "Started.",
  pause: "Paused.",
  resume: "Resumed.",
  abort: "Aborted.",
  replan: "Planning anew.",
  reset: "Beginning afresh.",
  go_home: "Every robot ends its stroke and goes home.",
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
  private readonly log: MissionLog;
  /** Reasons that only the host can see, for which no robot may drive. */
  private readonly hindrances = new Map<string, string>();
  /** Why the mission has paused itself, or which promises it broke. It stands until the state next changes. */
  private alarm = "";
  private loss = "";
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
    const placeOf = (name: string) => this.fleet.robotNamed(name)?.feed.position;
    const { notify } = (this.log = new MissionLog(record, (notice) => host.notify(notice), placeOf));
    this.fleet = new Fleet(settings, host, record, notify);
    this.replanner = new Replanner(settings, host, this.machine, this.fleet, record, notify);
    this.detections = new DetectionIntake(settings, notify);
    if (record.site) this.replanner.demand("the mission was taken up from its journal");
    if (!record.workSoFar) return;
    const done = `${Math.floor(100 * this.progress)}% done`;
    const goOn = state === "complete" ? "" : " To go on with it, call start.";
    const message = `The mission in the journal was taken up: it is ${state}, and ${done}.${goOn} ${HOW_TO_RESET}`;
    notify({ level: "info", kind: "restart", message });
    if (state !== "paused") return;
    this.alarm = "The planner has restarted, so the mission is paused. It waits for someone to call resume.";
  }

  /** All surveys so far, as one, with the obstacles of `map` and without the keep-outs. */
  get site(): Site | undefined {
    return this.record.siteWithObstacles;
  }

  get keepOuts(): Region {
    return this.record.ground.keepOuts;
  }

  /** The plan on which the fleet set out. */
  get firstPlan(): Plan | undefined {
    return this.record.firstPlan;
  }

  /** Tells one pause or abort from the next, for as long as it keeps the mission from starting by itself. */
  get hold(): number | undefined {
    return this.machine.isHeld ? this.machine.holds : undefined;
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

  /** For a robot that is withdrawn: the host's time from which its bead is struck. Infinite if none is. */
  struckSince(name: string): number {
    return (this.fleet.robotNamed(name)?.struckFrom ?? Infinity) + this.time.offset;
  }

  /** What is needed to judge the tracks. */
  history(): MissionHistory {
    const { work, outlook, events } = this.record;
    const { replans, starts, wrecks } = outlook;
    const trackingMargin = this.settings.trackingMargin + (work?.allowance ?? 0);
    return {
      answered: { starts, wrecks, keepOuts: this.keepOuts, trackingMargin },
      replans,
      earlierBeads: work?.sealing.beads.earlier,
      sightings: work?.sealing.seen.sightings,
      events: [...events],
      startedAt: work?.clock.startedAt,
    };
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
    const isTaken = this.replanner.surveys.offer(survey);
    this.fleet.noteGround(this.time.now);
    this.proceed();
    return isTaken;
  }

  receiveMerge(jobId: number, merged: JoinedSurveys): void {
    this.replanner.surveys.receiveMerge(jobId, merged);
    this.proceed();
  }

  mergeFailed(jobId: number, message: string): void {
    this.replanner.surveys.failMerge(jobId, message);
    this.proceed();
  }

  /** Takes the obstacles of `map`, in place of the last. */
  receiveObstacles(region: Region): Reply {
    const [layer, survey] = [{ source: "map", name: "", region } as const, this.record.mergeBase];
    if (survey && withObstacles(survey, [layer]).ground.length === 0) {
      return { success: false, message: "The obstacle map leaves nothing of the deck. Are both in the same frame?" };
    }
    this.setLayer(layer, "The obstacle map has changed.");
    return { success: true, message: "" };
  }

  /** Takes the keep-outs of a mask, in place of the last. */
  receiveMask(region: Region): void {
    this.setLayer({ source: "mask", name: "", region }, "The keep-out mask has changed.");
  }

  /** Sets, replaces or, with an empty outline, removes a keep-out. */
  keepOut(name: string, outline: Polyline): Reply {
    const region = keepOutOf(name, outline);
    const what = `The keep-out ${quoted(name)}`;
    if (typeof region === "string")
      return this.answer("keep_out", { success: false, message: `${what} is refused: ${region}.` });
    return this.keepOutRegion(name, region);
  }

  keepOutRegion(name: string, region: Region): Reply {
    const what = `The keep-out ${quoted(name)}`;
    const message = `${what} is ${region.length > 0 ? "set" : "removed"}.`;
    const isNews = this.setLayer({ source: "keep_out", name, region }, message);
    if (!isNews && region.length === 0) return { success: true, message: `${what} was not set.` };
    const inside = this.fleet.robots.filter((robot) => robot.isInKeepOut).map((robot) => robot.name);
    return {
      success: true,
      message: inside.length > 0 ? `${message} Inside a keep-out: ${inside.join(", ")}.` : message,
    };
  }

  /** Call for each message, repeats too. */
  receiveStop(name: string, kind: StopKind, isRaised: boolean, hostTime: number): void {
    this.fleet.receiveStop(name, kind, isRaised, this.readClock(hostTime));
    this.proceed();
  }

  receiveFollowerStatus(name: string, status: FollowerStatus, hostTime: number): void {
    if (this.fleet.receiveFollowerStatus(name, status, this.readClock(hostTime))) this.proceed();
  }

  /** Says whether the host sees a base that waits for commands, and nothing that would send it any. */
  setUndriven(name: string, isUndriven: boolean): void {
    const robot = this.fleet.robotNamed(name);
    if (robot) robot.follower.isUndriven = isUndriven;
  }

  /** A sentence on why no robot may drive, which pauses the mission; an empty one lifts the last under that key. */
  setHindrance(key: string, reason: string): void {
    if (reason === (this.hindrances.get(key) ?? "")) return;
    if (!reason) return void this.hindrances.delete(key);
    this.hindrances.set(key, reason);
    if (this.machine.is("running")) this.halt("error", `The mission is paused. ${reason}`);
    else this.log.notify({ level: "error", message: reason });
  }

  /** Says that the journal has lost records. The mission then waits for an operator, whatever is left of it. */
  noteLoss(message: string): void {
    this.loss = message;
    this.log.notify({ level: "error", kind: "journal", message });
    this.take("pause");
  }

  setSpeedShare(share: number): Reply {
    const success = share >= 0.1 && share <= 1;
    if (success) this.fleet.speedShare = share;
    const message = success
      ? `Robots drive at ${share} of their speeds.`
      : `It is ${share}, but must be from 0.1 to 1.`;
    return this.answer("speed_share", { success, message });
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
  receiveCharge(name: string, charge: number, hostTime: number, power?: Power): void {
    const [now, robot] = [this.readClock(hostTime), this.fleet.robotNamed(name)];
    robot?.battery.read(charge, power, robot.feed.position, robot.order.mode !== "idle", now);
  }

  /** The operator's word that the robots at the depot have been refilled or charged. */
  serviced(): Reply {
    const { robots, depot } = this.fleet;
    const names = robots.filter((robot) => depot.dismiss(robot, this.time.now)).map(({ name }) => name);
    this.proceed();
    const message = names.length > 0 ? `Back to work: ${names.join(", ")}.` : "No robot waits at the depot.";
    return this.answer("serviced", { success: names.length > 0, message });
  }

  /** See fleet/robotCommands.ts. None of them starts a mission that does not run. */
  commandRobot(name: string, command: string, redoSeconds = 0): Reply {
    const { fleet, record, replanner, machine } = this;
    const sealedBefore = record.work?.sealing.cracks.filledCount;
    const reply = commandRobot(fleet, name, command, redoSeconds, this.time.now);
    const reopens = record.work?.sealing.cracks.filledCount !== sealedBefore;
    if (reply.success && command !== "hold") replanner.reconsider();
    this.proceed(reopens && machine.is("complete") ? "workLeft" : undefined);
    return this.answer(reply.success ? command : "command_robot", reply, fleet.robotNamed(name)?.name);
  }

  /** Call at 20 to 50 Hz. */
  tick(hostTime: number): void {
    const now = this.readClock(hostTime);
    const { machine, replanner } = this;
    if (machine.is("running") && replanner.need) this.fleet.countPlanWait(now - this.tickedAt, replanner.stopsFleet);
    this.tickedAt = now;
    const waitsForPoses = replanner.need !== undefined && !replanner.pending && !hasEnded(machine.state);
    if (machine.is("running", "paused") || waitsForPoses) this.fleet.health.inspect(now, !replanner.pending);
    if (machine.is("running") && !replanner.pending) this.fleet.health.relieve(now);
    this.fleet.watch(now);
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
    if (isExpected)
      return this.log.notify({ level: "info", kind: "left", message: `The mission left work undone. ${told}` });
    const message = `The mission broke its promises. ${told}`;
    this.log.notify({ level: "error", kind: "fault", message });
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

  /** `abort` keeps the record, so `start` takes up what is left; `reset` sets it aside. */
  command(command: Command): Reply {
    return this.answer(command, this.obey(command));
  }

  /** Stops every robot, for a host that is about to exit. */
  shutdown(): void {
    this.machine.isActive = false;
    this.isShutDown = true;
    this.replanner.cancel();
    this.take("halt");
    this.fleet.steerAll(this.time.now, false);
    this.record.work?.close();
    this.log.notify({ level: "info", kind: "state", message: "The planner is shut down." });
  }

  status(): MissionStatus {
    const { machine, replanner, fleet } = this;
    const { work, outlook } = this.record;
    return {
      state: machine.state,
      replanning: replanner.need !== undefined && !replanner.problem && machine.is("ready", "running", "paused"),
      problem: this.problem,
      surveyError: replanner.surveys.error,
      marginWarning: marginWarningOf(this.settings, work?.allowance ?? 0),
      progress: this.progress,
      crackPoints: work ? work.sealing.cracks.size + work.sealing.seen.knots.length : 0,
      filledPoints: work ? work.sealing.cracks.filledCount + work.sealing.sealedKnots : 0,
      timeLeftS: hasEnded(machine.state) ? 0 : fleet.remainder().leftS,
      replans: outlook.replans,
      planWaitS: fleet.planWaitS,
      surveyOffset: work?.sealing.cracks.offset ?? ORIGIN,
      unreachable: replanner.unreachable,
      left: outlook.left,
      speedShare: fleet.speedShare,
      robots: fleet.robots.map((robot) => robot.status(this.time.now)),
    };
  }

  private get problem(): string {
    const { machine, replanner, fleet, holdUp } = this;
    const { now } = this.time;
    const calls = fleet.robots.filter((robot) => callsForSomeone(robot, now)).map((robot) => reasonOf(robot, now));
    const alarms = [...this.hindrances.values(), this.loss, replanner.problem, this.alarm].filter(Boolean);
    const told = [...alarms, ...(alarms.length > 0 ? [] : [holdUp]), this.endWarning, ...calls].filter(Boolean);
    const once = told.filter(
      (text, at) => !told.some((other, by) => by !== at && other.includes(text) && (other !== text || by < at)),
    );
    return once.join(" ") || (machine.is("running") ? "" : replanner.surveys.error);
  }

  /** What a mission that has ended leaves for people to see to, beyond what was never in reach. */
  private get endWarning(): string {
    if (!hasEnded(this.machine.state)) return "";
    const left = this.machine.is("aborted") ? [] : this.record.outlook.left;
    return `${leftText(left.filter(({ reason }) => reason !== "out_of_reach"))} ${fetchText(this.fleet.robots)}`.trim();
  }

  private obey(command: Command): Reply {
    const { machine, replanner, record, fleet } = this;
    const { now } = this.time;
    const runs = command === "start" || command === "resume";
    if (command === "go_home" && !record.workSoFar) {
      this.proceed("pause");
      return { success: true, message: "No robot has set out, and none will until start." };
    }
    fleet.health.review(now);
    const hindrance = runs
      ? this.refusalToStart
      : command === "go_home"
        ? (this.hindrance ?? unaccountedFor(fleet))
        : "";
    const refusal = machine.refusalOf(command) ?? (hindrance && `Cannot ${command}: ${hindrance}`);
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
    } else if (command !== "pause" && (replanner.problem || (hasEnded(machine.state) && record.workSoFar))) {
      replanner.demand(runs ? "the operator asked to go on" : "the robots are sent home");
    }
    if (command === "go_home" || command === "start" || command === "reset") {
      const changed = fleet.robots.filter(({ state }) => state.set("sent_home", command === "go_home", now));
      if (changed.length > 0) replanner.reconsider();
    }
    if (!stopsFleet(command)) fleet.health.recallAll(now);
    if (runs) this.loss = "";
    this.proceed(command);
    return runs && machine.is("paused")
      ? { success: false, message: this.alarm }
      : { success: true, message: DONE[command] };
  }

  /** Puts a command and its reply on record. */
  private answer(command: string, reply: Reply, robot?: string): Reply {
    const message = `${command}: ${reply.message}`;
    this.log.notify({ level: reply.success ? "info" : "warning", kind: "command", robot, message });
    return reply;
  }

  private setLayer(layer: GroundLayer, message: string): boolean {
    const { record, replanner, machine } = this;
    if (!record.setLayer(layer)) return false;
    this.fleet.noteGround(this.time.now);
    this.log.notify({ level: "info", kind: layer.source === "map" ? "map" : "keep_out", message });
    replanner.noteGround();
    // An obstacle that has gone may have hidden work.
    const reopens = layer.source === "map" && machine.is("complete");
    if (reopens) replanner.demand("the obstacle map has changed");
    this.proceed(reopens ? "survey" : undefined);
    return true;
  }

  private get hindrance(): string | undefined {
    return [...this.hindrances.values()].at(0);
  }

  private get refusalToStart(): string | undefined {
    return this.hindrance ?? refusalToStart(this.fleet, this.time.now);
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
    fleet.health.review(now);
    if (this.startsItself && !this.refusalToStart) this.take("start");
    if (machine.is("ready", "running", "paused")) replanner.watch(now);
    const maySetOut = machine.is("running") && !fleet.isUnderWay && replanner.need === undefined;
    const isLookingAbout = () => fleet.active.some((robot) => robot.isLookingAbout(now));
    if (maySetOut && fleet.isInPlace(now) && !isLookingAbout()) {
      if (replanner.plan && !record.workSoFar) record.noteFirstPlan(replanner.plan);
      fleet.setOut(now);
    }
    if (!machine.is("complete")) record.noteProgress();
    if (record.writeError) {
      this.halt("error", `The journal cannot be written (${record.writeError}). Free some space, then resume.`);
    }
    fleet.steerAll(now, this.mayDrive);
    for (const { name, state } of fleet.robots) record.noteRobot(name, state.kept);
    if (!hasEnded(machine.state)) replanner.ask(now);
    this.watchHoldUp(now);
  }

  private take(event: StateEvent | undefined): void {
    const { machine } = this;
    const wasHeld = machine.isHeld;
    if (!event) return;
    if (!machine.take(event))
      return void (machine.isHeld !== wasHeld && this.record.noteState(machine.state, machine.isHeld));
    this.alarm = "";
    this.stateSince = this.time.now;
    // The robots are stopped first, as the disk may be slow.
    this.fleet.steerAll(this.time.now, false);
    this.record.noteState(machine.state, machine.isHeld);
    this.log.notify({ level: "info", kind: "state", message: `The mission is ${machine.state}.` });
    if (this.endWarning) this.log.notify({ level: "warning", kind: "left", message: this.endWarning });
    this.host.stateChanged?.(machine.state);
  }

  private halt(level: Notice["level"], message: string): void {
    if (!this.machine.is("running")) return;
    this.take("halt");
    this.alarm = message;
    this.log.notify({ level, kind: "halt", message });
  }

  private watchHoldUp(now: number): void {
    const seconds = now - Math.max(this.stateSince, this.fleet.movedAt);
    const isWaiting =
      this.machine.is("running") || this.startsItself || (this.machine.is("planning") && !this.replanner.pending);
    const isPlanning = this.replanner.pending !== undefined;
    const holdUp = isWaiting ? holdUpOf(this.fleet, this.settings, { now, seconds, isPlanning }) : "";
    if (holdUp && holdUp !== this.holdUp) this.log.notify({ level: "warning", kind: "wait", message: holdUp });
    if (this.holdUp && !holdUp && isWaiting)
      this.log.notify({ level: "info", kind: "wait", message: "The wait is over." });
    this.holdUp = holdUp;
  }

  private readClock(hostTime: number): number {
    const hasJumped = this.time.read(hostTime);
    if (Number.isFinite(hostTime)) {
      this.record.readClock(this.time.now, hostTime);
      this.log.readClock(hostTime);
    }
    if (hasJumped) this.halt("warning", "The clock jumped back, so the mission is paused.");
    return this.time.now;
  }
}

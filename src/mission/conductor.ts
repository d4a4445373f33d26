import { isWorkLeft, type Fault } from "../model/assessment.js";
import type { Settings } from "../settings/schema.js";
import { Fleet } from "./fleet/fleet.js";
import { callsForSomeone, reasonOf } from "./fleet/robotCondition.js";
import { holdUpOf, unaccountedFor, unfitnessOf } from "./holdUp.js";
import type { MissionHost } from "./host.js";
import { fetchText, leftText } from "./leftWords.js";
import { MissionLog } from "./missionLog.js";
import type { JournalRecord } from "./record/journal.js";
import { MissionRecord } from "./record/missionRecord.js";
import { Replanner } from "./replanning/replanner.js";
import { hasEnded, HOW_TO_RESET, StateMachine, type Command, type StateEvent } from "./states.js";
import { NO_WORK, type Notice } from "./status.js";
import { SteadyTime } from "./steadyTime.js";

/** Holds a mission's parts, and keeps them in step after each input. It alone changes the state, and lets robots drive. */
export class Conductor {
  readonly time = new SteadyTime();
  readonly machine: StateMachine;
  readonly record: MissionRecord;
  readonly fleet: Fleet;
  readonly replanner: Replanner;
  isShutDown = false;
  private readonly log: MissionLog;
  /** Reasons that only the host can see, for which no robot may drive. */
  private readonly hindrances = new Map<string, string>();
  /** Why the mission has paused itself, or which promises it broke. It stands until the state next changes. */
  private alarm = "";
  /** What the journal has lost. It stands until the mission runs. */
  private loss = "";
  private holdUp = "";
  private stateSince = 0;
  private tickedAt = 0;

  constructor(
    private readonly settings: Settings,
    private readonly host: MissionHost,
    journal: readonly JournalRecord[],
  ) {
    const record = (this.record = new MissionRecord(settings, (records) => host.record?.(records), journal));
    const { state: last, held } = record.standing;
    const state = record.workSoFar ? (hasEnded(last) ? last : "paused") : record.site ? "planning" : "waiting";
    this.machine = new StateMachine(state, held || state === "paused");
    record.standing = { state, held: this.machine.isHeld };
    const placeOf = (name: string) => this.fleet.robotNamed(name)?.feed.position;
    this.log = new MissionLog(record, (notice) => host.notify(notice), placeOf);
    this.fleet = new Fleet(settings, host, record, this.notify);
    this.replanner = new Replanner(settings, host, this.machine, this.fleet, record, this.notify);
    if (record.site) this.replanner.demand("the mission was taken up from its journal");
    if (!record.workSoFar) return;
    const done = `${Math.floor(100 * this.progress)}% done`;
    const goOn = state === "complete" ? "" : " To go on with it, call start.";
    const message = `The mission in the journal was taken up: it is ${state}, and ${done}.${goOn} ${HOW_TO_RESET}`;
    this.notify({ level: "info", kind: "restart", message });
    if (state !== "paused") return;
    this.alarm = "The planner has restarted, so the mission is paused. It waits for someone to call resume.";
  }

  readonly notify = (notice: Notice): void => this.log.notify(notice);

  /** The one condition under which any robot is told to move. */
  get mayDrive(): boolean {
    const { machine, fleet, replanner, record } = this;
    return machine.is("running") && fleet.isUnderWay && !replanner.stopsFleet && !record.writeError;
  }

  get progress(): number {
    if (this.machine.is("complete")) return 1;
    return this.record.workSoFar ? this.record.progress : 0;
  }

  /** See `MissionStatus`. */
  get problem(): string {
    const { machine, replanner, fleet, time } = this;
    const alarms = [...this.hindrances.values(), this.loss, replanner.problem, this.alarm].filter(Boolean);
    const calls = fleet.robots.filter((robot) => callsForSomeone(robot, time.now));
    const sentences = [...(alarms.length > 0 ? alarms : [this.holdUp]), this.endWarning, this.closureWarning];
    for (const robot of calls) sentences.push(reasonOf(robot, time.now));
    const told = sentences.reduce((all, next) => (all.includes(next) ? all : `${all} ${next}`.trim()), "");
    return told || (machine.is("running") ? "" : replanner.surveys.error);
  }

  /** Why a command cannot be given now, if it cannot. Robots that can be driven may go home without those that cannot. */
  refusalOf(command: Command): string | undefined {
    const { machine, fleet, hindrances, time } = this;
    const refusal = machine.refusalOf(command);
    if (refusal || !["start", "resume", "go_home"].includes(command)) return refusal;
    const unfitness = command === "go_home" ? undefined : unfitnessOf(fleet, time.now);
    const reason = [...hindrances.values()].at(0) ?? unaccountedFor(fleet) ?? unfitness;
    return reason && `Cannot ${command}: ${reason}`;
  }

  /** Returns the mission's time. */
  readClock(hostTime: number): number {
    const hasJumped = this.time.read(hostTime);
    if (Number.isFinite(hostTime)) {
      this.record.readClock(this.time.now, hostTime);
      this.log.readClock(hostTime);
    }
    if (hasJumped) this.halt("warning", "The clock jumped back, so the mission is paused.");
    return this.time.now;
  }

  tick(hostTime: number): void {
    const now = this.readClock(hostTime);
    const { machine, replanner, fleet } = this;
    if (machine.is("running") && replanner.need) fleet.countPlanWait(now - this.tickedAt, replanner.stopsFleet);
    this.tickedAt = now;
    const waitsForPoses = replanner.need !== undefined && !replanner.pending && !hasEnded(machine.state);
    if (machine.is("running", "paused") || waitsForPoses) fleet.health.inspect(now, !replanner.pending);
    if (machine.is("running") && !replanner.pending) fleet.health.relieve(now);
    fleet.watch(now);
    this.proceed();
  }

  /** Takes an event, and then brings everything up to date: the state, the need for a plan, the orders and the request. */
  proceed(event?: StateEvent): void {
    const { machine, replanner, fleet, record } = this;
    const { now } = this.time;
    this.take(event);
    this.take(replanner.takeUpSurvey(now));
    fleet.health.review(now);
    if (this.startsItself && !this.refusalOf("start")) this.take("start");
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

  receiveFaults(faults: readonly Fault[]): void {
    if (faults.length === 0) return;
    const told = faults.map(({ message }) => message).join(" ");
    // A mission that ended early has said so already, and that is no cause for a new alarm.
    const isExpected = this.machine.state !== "complete" && faults.every(isWorkLeft);
    if (isExpected)
      return this.notify({ level: "info", kind: "left", message: `The mission left work undone. ${told}` });
    const message = `The mission broke its promises. ${told}`;
    this.notify({ level: "error", kind: "fault", message });
    if (hasEnded(this.machine.state)) this.alarm = message;
  }

  setHindrance(key: string, reason: string): void {
    if (reason === (this.hindrances.get(key) ?? "")) return;
    if (!reason) return void this.hindrances.delete(key);
    this.hindrances.set(key, reason);
    if (this.machine.is("running")) this.halt("error", reason);
    else this.notify({ level: "error", kind: "halt", message: reason });
  }

  noteLoss(message: string): void {
    this.loss = message;
    this.notify({ level: "error", kind: "journal", message });
    this.take("pause");
  }

  setActive(isActive: boolean): void {
    this.machine.isActive = isActive;
    if (!isActive) this.halt("info", "The planner was deactivated, so the mission is paused.");
    this.proceed();
  }

  shutdown(): void {
    this.machine.isActive = false;
    this.isShutDown = true;
    this.replanner.cancel();
    this.take("halt");
    this.fleet.steerAll(this.time.now, false);
    this.record.work?.close();
    this.notify({ level: "info", kind: "state", message: "The planner is shut down." });
  }

  private get startsItself(): boolean {
    const { machine } = this;
    return this.settings.autoStart && machine.is("ready") && machine.isActive && !machine.isHeld;
  }

  /** What a mission that has ended leaves for people to see to, beyond what was never in reach. */
  private get endWarning(): string {
    const { machine, record, fleet } = this;
    if (!hasEnded(machine.state)) return "";
    const left = machine.is("aborted") ? [] : record.outlook.left.filter(({ reason }) => !NO_WORK.includes(reason));
    const goOn = machine.is("incomplete") ? "Call start to take up what is left." : "";
    return [leftText(left), goOn, fetchText(fleet.robots, record.site?.georeference)].filter(Boolean).join(" ");
  }

  /** A fleet that stands cannot keep the closure by itself. */
  private get closureWarning(): string {
    const { machine, fleet } = this;
    const { secondsLeft } = fleet.closure;
    if (!machine.is("running", "paused")) return "";
    if (secondsLeft < 0) return "reopen_by has passed, and robots are still on the deck.";
    const isTight = machine.is("paused") && fleet.isOverrun;
    return isTight ? "The pause is costing work: resume, and the robots do what still fits before reopen_by." : "";
  }

  private take(event: StateEvent | undefined): void {
    if (!event) return;
    const { machine, record } = this;
    const wasHeld = machine.isHeld;
    const hasChanged = machine.take(event);
    // The robots are stopped first, as the disk may be slow.
    if (hasChanged) this.fleet.steerAll(this.time.now, false);
    if (hasChanged || machine.isHeld !== wasHeld) record.noteState(machine.state, machine.isHeld);
    if (!hasChanged) return;
    this.alarm = "";
    if (machine.is("running")) this.loss = "";
    this.stateSince = this.time.now;
    this.notify({ level: "info", kind: "state", message: `The mission is ${machine.state}.` });
    if (machine.is("complete", "incomplete")) {
      const message = leftText(record.outlook.left.filter(({ reason }) => NO_WORK.includes(reason)));
      if (message) this.notify({ level: "info", kind: "left", message });
    }
    if (this.endWarning) this.notify({ level: "warning", kind: "left", message: this.endWarning });
    this.host.stateChanged?.(machine.state);
  }

  private halt(level: Notice["level"], message: string): void {
    if (!this.machine.is("running")) return;
    this.take("halt");
    this.alarm = message;
    this.notify({ level, kind: "halt", message });
  }

  private watchHoldUp(now: number): void {
    const seconds = now - Math.max(this.stateSince, this.fleet.movedAt);
    const isWaiting =
      this.machine.is("running") || this.startsItself || (this.machine.is("planning") && !this.replanner.pending);
    const isPlanning = this.replanner.pending !== undefined;
    const holdUp = isWaiting ? holdUpOf(this.fleet, this.settings, { now, seconds, isPlanning }) : "";
    if (holdUp && holdUp !== this.holdUp) this.notify({ level: "warning", kind: "wait", message: holdUp });
    if (this.holdUp && !holdUp && isWaiting) this.notify({ level: "info", kind: "wait", message: "The wait is over." });
    this.holdUp = holdUp;
  }
}

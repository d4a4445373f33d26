import type { Unreachable } from "../model/assessment.js";
import type { Plan } from "../model/plan.js";
import type { Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { Clock } from "./clock.js";
import { Crew } from "./crew.js";
import type { MissionHost } from "./host.js";
import type { JournalRecord } from "./journal.js";
import { Ledger } from "./ledger.js";
import type { Member } from "./member.js";
import type { Pose } from "./orders.js";
import { PlanDesk } from "./planDesk.js";
import type { PlanAnswer } from "./planRequest.js";
import { ageOf } from "./poseFeed.js";
import { hasEnded, type MissionState, type MissionStatus, type Notice, type Reply } from "./status.js";
import { Supervisor } from "./supervisor.js";
import type { TrailPoint } from "./trail.js";

/** A mission that needs more touch-ups than this in a row is not getting anywhere. */
const MOST_TOUCH_UPS = 6;
const MOST_PLAN_FAILURES = 3;
const WARNING_PERIOD = 5;

/**
 * Sees a mission through: surveys, poses, commands and time in; paths, orders, plan requests and journal records out,
 * through `host`. It does no I/O and reads no clock. Times are the host's, in seconds.
 */
export class Mission {
  /** The latest plan, for the robots that could work at the time. */
  plan: Plan | undefined;
  private state: MissionState = "waiting";
  /** The state to go back to when planning fails. */
  private stateBeforePlanning: MissionState = "waiting";
  private problem = "";
  private unreachable: readonly Unreachable[] = [];
  private replans = 0;
  private touchUps = 0;
  /** The clock's time at which the trails' time is 0; unknown until the fleet sets out. */
  private timeOrigin: number | undefined;
  private readonly clock = new Clock();
  private readonly crew: Crew;
  private readonly ledger: Ledger;
  private readonly supervisor: Supervisor;
  private readonly desk: PlanDesk;

  /** With the records of a mission that was under way, it comes back paused. */
  constructor(
    private readonly settings: Settings,
    private readonly host: MissionHost,
    journal: readonly JournalRecord[] = [],
  ) {
    const write = (record: JournalRecord) => this.write(record);
    const ledger = (this.ledger = new Ledger(settings, write, journal));
    this.crew = new Crew(settings, host);
    this.supervisor = new Supervisor(this.crew, settings, {
      isOnDeck: (point) => ledger.isOnDeck(point),
      lastKnown: (robot) => ({ place: ledger.workSoFar?.lastPlace(robot), line: ledger.wrecks.get(robot) }),
      notify: (notice) => host.notify(notice),
      write,
    });
    this.desk = new PlanDesk(settings, this.crew, ledger, this.supervisor);
    if (!ledger.work) return;
    if (!ledger.workSoFar) {
      ledger.reopenSurvey();
      this.state = "planning";
    } else this.state = hasEnded(ledger.lastState) ? ledger.lastState : "paused";
    if (!hasEnded(this.state)) this.desk.demand("the mission was taken up from its journal");
  }

  /** All surveys so far, as one. */
  get site(): Site | undefined {
    return this.ledger.site;
  }

  /** Where the robots were measured to drive. */
  tracks(): Track[] {
    return this.crew.members.map(({ name }) => this.ledger.work?.trackOf(name) ?? { name, waypoints: [] });
  }

  /** The same, live and not copied: only a trail's last point may yet change. */
  trails(): (readonly TrailPoint[])[] {
    return this.crew.members.map(({ name }) => this.ledger.work?.trailOf(name) ?? []);
  }

  /** Takes an index into the site's crack points. */
  isFilled(crackPoint: number): boolean {
    return this.ledger.work?.cracks.isFilled(crackPoint) ?? false;
  }

  receiveSurvey(survey: Site): Reply {
    const isAtWork = this.state === "running" || this.state === "paused";
    const mayBeginAnew = !isAtWork || this.timeOrigin === undefined;
    if (!this.ledger.propose(survey, mayBeginAnew)) return { success: true, message: "The survey holds nothing new." };
    const isAnotherMission = !this.ledger.workSoFar && this.ledger.work?.hasBegun;
    if (!isAtWork || isAnotherMission) this.enter("planning");
    this.askAfresh("a new survey came");
    return { success: true, message: "Planning for the new survey." };
  }

  receivePose(robot: string, pose: Pose, hostTime: number): void {
    const member = this.crew.named(robot);
    if (!member) return;
    const now = this.readClock(hostTime);
    const flaw = member.feed.accept(pose, ageOf(pose, hostTime), now);
    if (flaw) return this.warnOfPose(member, flaw);
    const { work } = this.ledger;
    const last = member.pilot && work?.lastPlace(robot);
    const samples = last ? member.follow(pose, now, last, member.feed.measuredAt - (this.timeOrigin ?? 0)) : [];
    for (const sample of samples) work?.observe(robot, sample);
    this.crew.steer(member, now, this.mayDrive);
  }

  /** Call at 20 to 50 Hz. */
  tick(hostTime: number): void {
    const now = this.readClock(hostTime);
    const expectsPoses = this.state === "running" || (this.ledger.workSoFar && !hasEnded(this.state));
    const trouble = expectsPoses ? this.supervisor.inspect(now) : undefined;
    if (trouble) this.desk.demand(trouble);
    if (this.mayDrive) this.watchProgress(now);
    else if (!this.crew.isUnderWay && !this.desk.isBusy && this.plan) this.watchPlaces(now);
    this.proceed();
  }

  receivePlan(requestId: number, { plan, unreachable }: PlanAnswer): void {
    const request = this.desk.pending;
    if (request?.id !== requestId) return;
    this.desk.cancel();
    this.desk.failures = 0;
    this.problem = "";
    this.unreachable = unreachable;
    this.ledger.acceptProposal();
    if (!this.ledger.workSoFar) [this.replans, this.timeOrigin] = [0, undefined];
    if (!plan) return this.enter("complete");
    if (this.touchUps > MOST_TOUCH_UPS) {
      this.report(
        "error",
        `Work is left after ${MOST_TOUCH_UPS} touch-ups. Check the poses, or raise tracking_margin.`,
      );
      return this.enter("incomplete");
    }
    if (this.ledger.workSoFar) this.replans++;
    this.plan = plan;
    this.crew.handOut(plan, request.starts !== undefined);
    this.host.planAdopted?.(plan);
    if (this.state !== "planning") return;
    this.enter("ready");
    if (this.settings.autoStart && this.stateBeforePlanning !== "aborted") this.enter("running");
  }

  planFailed(requestId: number, message: string): void {
    const { desk, ledger } = this;
    const request = desk.pending;
    if (request?.id !== requestId) return;
    desk.cancel();
    desk.failures++;
    if (request.starts && desk.failures < MOST_PLAN_FAILURES) desk.demand(request.reason);
    else if (ledger.hasProposal) {
      ledger.dropProposal();
      desk.failures = 0;
      this.report("error", `The survey is set aside. ${message}`);
      if (this.state === "planning") this.enter(this.stateBeforePlanning);
      if (ledger.workSoFar && !hasEnded(this.state)) desk.demand("the mission goes on without the new survey");
    } else {
      this.report("error", `No plan could be made from where the robots stand. ${message}`);
      if (this.state === "running") this.enter("paused");
      if (this.state === "planning") this.enter(this.stateBeforePlanning);
    }
    this.proceed();
  }

  start(): Reply {
    if (this.state === "paused") return this.resume();
    if (this.state === "running") return { success: true, message: "The mission is already running." };
    if (!["ready", "aborted", "incomplete"].includes(this.state) || !this.ledger.work) return this.refusal("start");
    return this.run("Started.");
  }

  pause(): Reply {
    if (this.state !== "running" && this.state !== "paused") return this.refusal("pause");
    this.enter("paused");
    return { success: true, message: "Paused." };
  }

  resume(): Reply {
    if (this.state === "running") return { success: true, message: "The mission is already running." };
    return this.state === "paused" ? this.run("Resumed.") : this.refusal("resume");
  }

  /** Stops for good. The record is kept, so `start` takes up what is left. */
  abort(): Reply {
    if (this.state === "waiting" || this.state === "complete") return this.refusal("abort");
    this.desk.cancel();
    this.enter("aborted");
    this.ledger.work?.flush();
    if (!this.ledger.work) this.ledger.dropProposal();
    return { success: true, message: "Aborted." };
  }

  /** Plans what is left from where the robots stand, with every robot that can be heard. */
  replan(): Reply {
    if (!this.ledger.site) return this.refusal("replan");
    this.supervisor.recall(this.clock.now, "all");
    if (!this.ledger.workSoFar) this.ledger.reopenSurvey();
    if (hasEnded(this.state)) this.enter("planning");
    this.askAfresh("the operator asked");
    return { success: true, message: "Planning anew." };
  }

  /** Stops every robot, for a host that is about to exit. */
  shutdown(): void {
    if (this.state === "running") this.enter("paused");
    this.crew.steerAll(this.clock.now, false);
    this.ledger.work?.close();
  }

  status(): MissionStatus {
    const { work } = this.ledger;
    const { leftM, leftS } = hasEnded(this.state) ? { leftM: 0, leftS: 0 } : this.crew.remainder();
    const drivenM = work?.drivenM ?? 0;
    const filledShare = work?.cracks.filledCount ? work.cracks.filledCount / work.cracks.size : 0;
    const lacksRobots = this.desk.need !== undefined && this.crew.active.length === 0;
    return {
      state: this.state,
      replanning: this.desk.isBusy && this.state !== "planning",
      problem: lacksRobots ? "No robot can work: waiting for one to rejoin." : this.problem,
      progress: this.state === "complete" ? 1 : leftM > 0 ? drivenM / (drivenM + leftM) : filledShare,
      crackPoints: work?.cracks.size ?? 0,
      filledPoints: work?.cracks.filledCount ?? 0,
      timeLeftS: leftS,
      replans: this.replans,
      unreachable: this.unreachable,
      robots: this.crew.members.map((member) => member.status(this.clock.now)),
    };
  }

  private get mayDrive(): boolean {
    const { desk } = this;
    return this.state === "running" && this.crew.isUnderWay && !desk.isBusy && desk.failures === 0;
  }

  private run(message: string): Reply {
    const needsPlan =
      (hasEnded(this.state) && (this.ledger.workSoFar || this.ledger.hasProposal)) || this.desk.failures > 0;
    this.problem = "";
    this.enter("running");
    if (this.state !== "running") return { success: false, message: this.problem };
    this.supervisor.recall(this.clock.now, "all");
    if (needsPlan) this.askAfresh("the operator asked to go on");
    return { success: true, message };
  }

  private askAfresh(reason: string): void {
    this.touchUps = this.desk.failures = 0;
    this.desk.demand(reason);
    this.proceed();
  }

  /** Brings the robots' orders and the plan request up to date. */
  private proceed(): void {
    this.crew.steerAll(this.clock.now, this.mayDrive);
    const request = this.desk.ask(this.clock.now);
    if (!request) return;
    this.host.notify({ level: "info", message: `Planning, as ${request.reason}.` });
    this.host.requestPlan(request);
  }

  private watchProgress(now: number): void {
    const { isDone, active } = this.crew;
    const newcomer = active.find(({ pilot, feed }) => !pilot && feed.position);
    if (newcomer) return this.desk.demand(`${newcomer.name} has appeared`);
    if (!isDone && this.crew.standstill(now) < this.settings.stuckTimeout) return;
    this.touchUps++;
    if (isDone) this.supervisor.recall(now, "promising");
    this.desk.demand(isDone ? "all paths are driven, to see whether anything was missed" : "robots block each other");
  }

  /** Sets out once the robots stand where their paths begin; plans transit legs for those that stand elsewhere. */
  private watchPlaces(now: number): void {
    const { crew, ledger } = this;
    if (hasEnded(this.state) || this.desk.failures > 0) return;
    if (!crew.isInPlace(now)) {
      if (this.desk.settledPlaces(now)) this.desk.demand("robots do not stand where their paths begin");
    } else if (this.state === "running" && ledger.work) {
      this.timeOrigin ??= now - ledger.work.endTime;
      crew.setOut(now, ledger.work.cracks.filledCount > 0);
      for (const { name, pilot, feed } of crew.members) {
        if (!pilot || !feed.position) continue;
        ledger.settleHome(name, feed.position);
        ledger.work.observe(name, { x: feed.position.x, y: feed.position.y, t: now - this.timeOrigin, stroke: "jump" });
      }
    }
  }

  private readClock(hostTime: number): number {
    if (this.clock.read(hostTime) && this.state === "running") {
      this.report("warning", "The clock jumped back, so the mission is paused.");
      this.enter("paused");
    }
    return this.clock.now;
  }

  private enter(state: MissionState): void {
    if (state === this.state) return;
    if (state === "planning") this.stateBeforePlanning = this.state;
    this.state = state;
    if (state !== "running") this.crew.steerAll(this.clock.now, false);
    this.write({ kind: "state", state });
    if (this.state === state) this.host.stateChanged?.(state);
  }

  private write(record: JournalRecord): void {
    try {
      this.host.record?.(record);
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      this.report("error", `The journal cannot be written (${cause}). Free some space, then resume.`);
      if (this.state === "running") this.enter("paused");
    }
  }

  private report(level: Notice["level"], message: string): void {
    if (message !== this.problem) this.host.notify({ level, message });
    this.problem = message;
  }

  private warnOfPose(member: Member, flaw: string): void {
    if (this.clock.now - member.warnedAt < WARNING_PERIOD) return;
    member.warnedAt = this.clock.now;
    const message = `A pose of ${member.name} is dropped: ${flaw} (${member.feed.dropped} so far).`;
    this.host.notify({ level: "warning", message });
  }

  private refusal(command: string): Reply {
    const why = { waiting: "no survey has come yet", planning: "the plan is not ready yet" }[this.state as string];
    return { success: false, message: `Cannot ${command}: ${why ?? `the mission is ${this.state}`}.` };
  }
}

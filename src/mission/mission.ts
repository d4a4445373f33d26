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
import { Lifecycle } from "./lifecycle.js";
import type { Pose } from "./orders.js";
import { PlanDesk } from "./planDesk.js";
import type { PlanAnswer } from "./planRequest.js";
import { ageOf } from "./poseFeed.js";
import { hasEnded, type MissionStatus, type Reply } from "./status.js";
import { Supervisor } from "./supervisor.js";
import type { TrailPoint } from "./trail.js";

/** A mission that needs more touch-ups than this in a row is not getting anywhere. */
const MOST_TOUCH_UPS = 6;
const MOST_PLAN_FAILURES = 3;

/**
 * Sees a mission through: surveys, poses, commands and time in; paths, orders, plan requests and journal records out,
 * through `host`. It does no I/O and reads no clock. Times are the host's, in seconds.
 */
export class Mission {
  /** The latest plan, for the robots that could work at the time. */
  plan: Plan | undefined;
  private unreachable: readonly Unreachable[] = [];
  private replans = 0;
  private touchUps = 0;
  private readonly clock = new Clock();
  private readonly life: Lifecycle;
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
    this.life = new Lifecycle(host, () => this.crew.steerAll(this.clock.now, false));
    const write = (record: JournalRecord) => this.life.write(record);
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
      this.life.state = "planning";
    } else this.life.state = hasEnded(ledger.lastState) ? ledger.lastState : "paused";
    if (!this.life.hasEnded) this.desk.demand("the mission was taken up from its journal");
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
    const isAtWork = this.life.is("running", "paused");
    const mayBeginAnew = !isAtWork || this.ledger.work?.timeOrigin === undefined;
    if (!this.ledger.propose(survey, mayBeginAnew)) return { success: true, message: "The survey holds nothing new." };
    const isAnotherMission = !this.ledger.workSoFar && this.ledger.work?.hasBegun;
    if (!isAtWork || isAnotherMission) this.life.enter("planning");
    this.askAfresh("a new survey came");
    return { success: true, message: "Planning for the new survey." };
  }

  receivePose(robot: string, pose: Pose, hostTime: number): void {
    const member = this.crew.named(robot);
    if (!member) return;
    const now = this.readClock(hostTime);
    const flaw = member.feed.accept(pose, ageOf(pose, hostTime), now);
    if (flaw) return this.crew.warnOfPose(member, flaw, now);
    if (this.ledger.work) member.follow(pose, now, this.ledger.work);
    this.crew.steer(member, now, this.mayDrive);
  }

  /** Call at 20 to 50 Hz. */
  tick(hostTime: number): void {
    const now = this.readClock(hostTime);
    const expectsPoses = this.life.is("running") || (this.ledger.workSoFar && !this.life.hasEnded);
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
    this.life.problem = "";
    this.unreachable = unreachable;
    this.ledger.acceptProposal();
    if (!this.ledger.workSoFar) this.replans = 0;
    if (!plan) return this.life.enter("complete");
    if (this.touchUps > MOST_TOUCH_UPS) {
      this.life.report("error", "Touching up leaves work undone. Check the poses, or raise tracking_margin.");
      return this.life.enter("incomplete");
    }
    if (this.ledger.workSoFar) this.replans++;
    this.plan = plan;
    this.crew.handOut(plan, request.starts !== undefined);
    this.host.planAdopted?.(plan);
    if (!this.life.is("planning")) return;
    this.life.enter("ready");
    if (this.settings.autoStart && this.life.stateBeforePlanning !== "aborted") this.life.enter("running");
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
      this.life.report("error", `The survey is set aside. ${message}`);
      if (this.life.is("planning")) this.life.enter(this.life.stateBeforePlanning);
      if (ledger.workSoFar && !this.life.hasEnded) desk.demand("the mission goes on without the new survey");
    } else {
      this.life.halt("error", `No plan could be made from where the robots stand. ${message}`);
      if (this.life.is("planning")) this.life.enter(this.life.stateBeforePlanning);
    }
    this.proceed();
  }

  start(): Reply {
    if (this.life.is("running", "paused")) return this.resume();
    if (!this.life.is("ready", "aborted", "incomplete") || !this.ledger.work) return this.life.refusal("start");
    return this.run("Started.");
  }

  pause(): Reply {
    if (!this.life.is("running", "paused")) return this.life.refusal("pause");
    this.life.enter("paused");
    return { success: true, message: "Paused." };
  }

  resume(): Reply {
    if (this.life.is("running")) return { success: true, message: "The mission is already running." };
    return this.life.is("paused") ? this.run("Resumed.") : this.life.refusal("resume");
  }

  /** Stops for good. The record is kept, so `start` takes up what is left. */
  abort(): Reply {
    if (this.life.is("waiting", "complete")) return this.life.refusal("abort");
    this.desk.cancel();
    this.life.enter("aborted");
    this.ledger.work?.flush();
    if (!this.ledger.work) this.ledger.dropProposal();
    return { success: true, message: "Aborted." };
  }

  /** Plans what is left from where the robots stand, with every robot that can be heard. */
  replan(): Reply {
    if (!this.ledger.site) return this.life.refusal("replan");
    this.supervisor.recall(this.clock.now, "all");
    if (!this.ledger.workSoFar) this.ledger.reopenSurvey();
    if (this.life.hasEnded) this.life.enter("planning");
    this.askAfresh("the operator asked");
    return { success: true, message: "Planning anew." };
  }

  /** Stops every robot, for a host that is about to exit. */
  shutdown(): void {
    if (this.life.is("running")) this.life.enter("paused");
    this.crew.steerAll(this.clock.now, false);
    this.ledger.work?.close();
  }

  status(): MissionStatus {
    const { work } = this.ledger;
    const { leftM, leftS } = this.life.hasEnded ? { leftM: 0, leftS: 0 } : this.crew.remainder();
    const drivenM = work?.drivenM ?? 0;
    const filledShare = work?.cracks.filledCount ? work.cracks.filledCount / work.cracks.size : 0;
    const lacksRobots = this.desk.need !== undefined && this.crew.active.length === 0;
    return {
      state: this.life.state,
      replanning: this.desk.isBusy && !this.life.is("planning"),
      problem: lacksRobots ? "No robot can work: waiting for one to rejoin." : this.life.problem,
      progress: this.life.is("complete") ? 1 : leftM > 0 ? drivenM / (drivenM + leftM) : filledShare,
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
    return this.life.is("running") && this.crew.isUnderWay && !desk.isBusy && desk.failures === 0;
  }

  private run(message: string): Reply {
    const needsPlan =
      (this.life.hasEnded && (this.ledger.workSoFar || this.ledger.hasProposal)) || this.desk.failures > 0;
    this.life.problem = "";
    this.life.enter("running");
    if (!this.life.is("running")) return { success: false, message: this.life.problem };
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
    if (this.life.hasEnded || this.desk.failures > 0) return;
    if (!crew.isInPlace(now)) {
      if (this.desk.settledPlaces(now)) this.desk.demand("robots do not stand where their paths begin");
    } else if (this.life.is("running") && ledger.work) {
      crew.setOut(now, ledger.work.cracks.filledCount > 0);
      for (const { name, pilot, feed } of crew.members) {
        if (pilot && feed.position) ledger.setOutFrom(name, feed.position, now);
      }
    }
  }

  private readClock(hostTime: number): number {
    const jumpedBack = this.clock.read(hostTime);
    if (jumpedBack && this.life.is("running"))
      this.life.halt("warning", "The clock jumped back, so the mission is paused.");
    return this.clock.now;
  }
}

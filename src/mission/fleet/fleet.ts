import { distance, type Point } from "../../geometry/point.js";
import { piecesWhere, polylineLength } from "../../geometry/polyline.js";
import { IDLE_ORDER, type Pose } from "../../model/orders.js";
import type { Plan } from "../../model/plan.js";
import type { Track } from "../../model/route.js";
import type { SeenLine } from "../../model/sightings.js";
import type { FollowerStatus, StopKind } from "../../model/stops.js";
import type { StrokeReport } from "../../model/strokeOrders.js";
import { fleetOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { MissionHost } from "../host.js";
import { PassingWarning } from "../passingWarning.js";
import type { MissionRecord } from "../record/missionRecord.js";
import { isCommitted, type PlanRequest } from "../replanning/planRequest.js";
import type { Notice } from "../status.js";
import { Depot } from "../supplies/depot.js";
import { Assignment, LEAST_GAIN } from "./assignment.js";
import { ClosureWatch } from "./closureWatch.js";
import { canCommit, commit, type Commitment } from "./commitment.js";
import { FleetRobot } from "./fleetRobot.js";
import { joined } from "./handover.js";
import { HealthMonitor } from "./healthMonitor.js";
import { PathGuard } from "./pathGuard.js";
import { MarginMonitor, marginWarningOf } from "./marginMonitor.js";
import { RightOfWay } from "./rightOfWay.js";
import { reasonOf } from "./robotCondition.js";
import { WaitLog } from "./waitLog.js";
import { stopsOf, strokeOrderOf, StrokeTracker } from "./strokeTracker.js";

/** In seconds. */
const GUARD_PERIOD = 0.1;
/** In sensor radii. A detection further from its robot is in the wrong frame or the wrong units. */
const FARTHEST_VIEW = 3;

/** The robots as the mission drives them: takes their poses, hands out paths, and keeps each one's order up to date. */
export class Fleet {
  readonly robots: readonly FleetRobot[];
  readonly health: HealthMonitor;
  readonly guard: PathGuard;
  readonly depot: Depot;
  readonly closure: ClosureWatch;
  /** Whether the robots have set out on the paths that they hold. */
  isUnderWay = false;
  /** The tracking margin that those paths were planned with. */
  plannedMargin: number;
  /** When the fleet last gained ground, and when a robot last stood for a refill, a charge or a cure. */
  movedAt = 0;
  awaitedAt = -Infinity;
  /** The seconds that robots have stood for want of a plan, added up. */
  planWaitS = 0;
  speedShare: number;
  /** When a robot was last free to drive, overdue with its poses, or gave up its path. */
  private busyAt = 0;
  private progressThen = 0;
  private lookedAt = -Infinity;
  private readonly byName: ReadonlyMap<string, FleetRobot>;
  private readonly poseWarnings: ReadonlyMap<string, PassingWarning>;
  private readonly margins: MarginMonitor;
  private readonly waits: WaitLog;
  private rightOfWay: RightOfWay;
  private endangered = new Set<Assignment>();

  constructor(
    private readonly settings: Settings,
    private readonly host: MissionHost,
    private readonly record: MissionRecord,
    private readonly notify: (notice: Notice) => void,
  ) {
    this.speedShare = settings.speedShare;
    this.waits = new WaitLog(notify);
    this.robots = fleetOf(settings).map((robot) => new FleetRobot(robot, settings, record));
    this.byName = new Map(this.robots.map((robot) => [robot.name, robot]));
    this.poseWarnings = new Map(
      this.robots.map(({ name }) => [
        name,
        new PassingWarning((notice) => notify({ ...notice, kind: "pose", robot: name })),
      ]),
    );
    this.health = new HealthMonitor(this.robots, settings, notify);
    this.closure = new ClosureWatch(settings, record);
    this.guard = new PathGuard(this.robots, settings, record, this.closure);
    this.depot = new Depot(settings, record, notify);
    this.margins = new MarginMonitor(settings);
    this.plannedMargin = settings.trackingMargin;
    this.rightOfWay = new RightOfWay([], settings);
  }

  /** Those that are not out of the mission. */
  get active(): FleetRobot[] {
    return this.robots.filter(({ state }) => !state.isOut);
  }

  get isDone(): boolean {
    return this.active.every(({ assignment }) => !assignment || assignment.isDone);
  }

  /** Whether the paths no longer fit before `reopen_by`. */
  get isOverrun(): boolean {
    return this.active.some((robot) => this.closure.isOverrun(robot, this.speedShare));
  }

  /** Whether the mission is not to end without a robot that is out: as it has yet to get home, or if it bars work. */
  get awaiting(): PlanRequest["awaiting"] {
    const awaited = this.robots.map(({ state }) => state).filter((state) => state.isOut && state.isAwaited);
    if (awaited.some((state) => state.goal === "home" && state.endsByItself)) return "homecoming";
    if (awaited.length === 0 || this.active.every(({ state }) => state.goal === "home")) return undefined;
    return this.settings.returnHome ? "homecoming" : "work";
  }

  /** Returns the robot, if the pose is taken. */
  receivePose(name: string, pose: Pose, hostTime: number, now: number): FleetRobot | undefined {
    const robot = this.byName.get(name);
    if (!robot) return undefined;
    const flaw = robot.feed.accept(pose, hostTime, now);
    const warning = this.poseWarnings.get(name);
    if (flaw) return void warning?.raise(`A pose of ${name} is dropped: ${flaw} (${robot.feed.dropped} so far).`, now);
    warning?.clear(`The poses of ${name} are sound again.`, now);
    robot.follow(pose, now);
    if (robot.assignment && robot.order.mode !== "idle") this.margins.observe(robot.assignment, now);
    return robot;
  }

  receiveStop(name: string, kind: StopKind, isRaised: boolean, now: number): void {
    const robot = this.byName.get(name);
    robot?.stopSignals.takeTopic(kind, isRaised, now);
    if (robot && isRaised && kind === "emergency_stop") this.latchStop(robot, kind, now);
  }

  /** Returns whether the follower's halt has changed. */
  receiveFollowerStatus(name: string, status: FollowerStatus, now: number): boolean {
    const robot = this.byName.get(name);
    robot?.follower.take(status, now);
    if (!robot?.stopSignals.takeHalt(status.halt)) return false;
    if (status.halt === "emergency_stop") this.latchStop(robot, status.halt, now);
    if (status.halt === "bumped" && this.isUnderWay && robot.assignment?.isDone === false) {
      this.latchStop(robot, status.halt, now);
    }
    if (status.halt === "carried" && robot.assignment) robot.carryWatch.confirm();
    return true;
  }

  receiveStrokeReport(name: string, report: StrokeReport, hostTime: number, now: number): FleetRobot | undefined {
    const robot = this.byName.get(name);
    if (!robot) return undefined;
    const before = robot.mark;
    robot.takeReport(report, hostTime - now, now);
    const { mark } = robot;
    if (mark.done !== before.done || mark.stamp !== before.stamp) this.host.sendStrokeMark(name, mark);
    return robot;
  }

  robotNamed(name: string): FleetRobot | undefined {
    return this.byName.get(name);
  }

  /** Takes one look of a robot's detector, in the map frame. */
  receiveDetections(name: string, lines: readonly SeenLine[], now: number): void {
    const [robot, work] = [this.byName.get(name), this.record.standingWork];
    if (!robot?.feed.position || !robot.feed.isFresh(now)) return;
    robot.detector = { looks: work ? robot.detector.looks + 1 : 0, heardAt: now };
    const { position } = robot.feed;
    const inView = lines.flatMap((line) =>
      piecesWhere(line, (point) => distance(point, position) <= FARTHEST_VIEW * this.settings.sensorRadius).map(
        (piece) => Object.assign(piece, { width: line.width }),
      ),
    );
    if (work) this.guard.notice(work.see(name, inView, position, now));
  }

  /** Commits each active robot for so many seconds. Undefined while one has yet to stop. */
  commit(seconds: number, now: number): Commitment[] | undefined {
    const { active, rightOfWay, settings } = this;
    this.lookAhead(now);
    if (active.length === 0 || !active.every((robot) => canCommit(robot, now, settings))) return undefined;
    return active.map((robot) => commit(robot, { seconds, now, rightOfWay, settings }));
  }

  /** For when no plan will follow on from the fences. */
  unfence(): void {
    for (const { assignment } of this.robots) if (assignment) assignment.fence = Infinity;
  }

  /** Robots that are under way go on without a stop, if the request has their commitments. */
  handOut(plan: Plan, request: PlanRequest, now: number): void {
    const { id, wrecks } = request;
    this.isUnderWay = isCommitted(request);
    this.plannedMargin = request.settings.trackingMargin;
    this.guard.expectBeads(plan, request);
    for (const robot of this.robots) {
      const { name, assignment: last } = robot;
      const asked = request.robots.find((each) => each.name === name);
      const lead = asked?.commitment?.lead;
      const track = plan.robots.find((track) => track.name === name) ?? { name, waypoints: [] };
      robot.plannedGoal = asked?.goal;
      if (last && lead && track.waypoints.length > 0) {
        const next = joined(last, track, lead[lead.length - 1].t, this.settings);
        [robot.path, robot.strokes] = [next.path.corners, next.strokes];
        robot.assign(next);
      } else {
        robot.endAssignment();
        [robot.path, robot.stops] = [track.waypoints, stopsOf(track)];
        robot.strokes = new StrokeTracker(strokeOrderOf(track, id + now));
        robot.strokes.isReported = robot.report !== undefined;
        robot.plannedLine = wrecks.find((wreck) => wreck.name === name)?.line ?? robot.path.slice(0, 1);
      }
      this.host.sendPath(name, robot.path, robot.strokes.order);
      this.host.sendStrokeMark(name, robot.mark);
    }
    if (this.isUnderWay) this.setOut(now);
    else this.guard.notePaths();
  }

  /** The plan's tracks, each with the committed beginning that its robot has been sent. */
  tracks({ robots }: Plan): Track[] {
    return robots.map((track) => ({ ...track, waypoints: this.byName.get(track.name)?.path ?? [] }));
  }

  /** Whether each robot with a path stands where it begins, and the paths keep clear of all others. */
  isInPlace(now: number): boolean {
    return this.robots.every((robot) =>
      robot.path.length > 0 ? !robot.state.isOut && robot.feed.isFresh(now) && robot.isAtPathStart : robot.isPlannedFor,
    );
  }

  setOut(now: number): void {
    const sinceFill = this.record.work?.sealing.beads.isEmpty === false ? 0 : Infinity;
    for (const robot of this.robots) {
      if (robot.assignment || robot.state.isOut || robot.path.length === 0 || !robot.feed.position) continue;
      const assignment = new Assignment(robot.robot, robot.path, this.settings, sinceFill, robot.strokes);
      assignment.stops = [...robot.stops];
      robot.assign(assignment);
      this.record.setOutFrom(robot.name, { ...robot.feed.position, ...robot.headed });
    }
    const assignments = this.robots.flatMap(({ assignment }) => assignment ?? []);
    const wrecks = this.robots.flatMap(({ assignment, line }) => (assignment || line.length === 0 ? [] : [line]));
    this.rightOfWay = new RightOfWay(assignments, { ...this.settings, trackingMargin: this.plannedMargin }, wrecks);
    this.guard.notePaths();
    this.lookAhead(now);
    if (!this.isUnderWay) this.busyAt = now;
    this.isUnderWay = true;
    this.progressThen = this.progress;
  }

  /** Has the paths checked against the ground before any robot is steered again. */
  noteGround(now: number): void {
    for (const robot of this.robots) robot.leave(now, "stranded");
    if (this.isUnderWay) this.lookAhead(now);
  }

  /** Call on each tick. Widens the margin if robots keep leaving it, and tells of waits. */
  watch(now: number): void {
    for (const { robot, assignment, state } of this.robots) {
      if (state.isOut || assignment?.tracker.isAstray) this.margins.excuse(robot);
    }
    this.waits.watch(this.robots, now);
    const before = this.record.work?.allowance ?? 0;
    const allowance = this.record.work ? this.margins.allowanceAt(now, before) : 0;
    if (allowance === before) return;
    this.record.allow(allowance);
    this.notify({ level: "warning", kind: "margin", message: marginWarningOf(this.settings, allowance) });
  }

  /** Counts a step of time for each robot that has work, and stands only because a plan is being made. */
  countPlanWait(seconds: number, isGeneral: boolean): void {
    for (const { assignment, order, path, awaits, state } of this.active) {
      const isHeld = assignment?.isHolding === true && (!assignment.blocker || assignment.strokes.usable < Infinity);
      if (order.mode === "idle" && path.length > 0 && !awaits && !state.cause && (isGeneral || isHeld))
        this.planWaitS += seconds;
    }
  }

  /** For how many seconds every robot has stood although all could drive. */
  standstill(now: number): number {
    return now - Math.max(this.busyAt, this.movedAt);
  }

  steerAll(now: number, mayDrive: boolean): void {
    if (mayDrive) {
      this.rightOfWay.loosenRings(now);
      this.endangered = this.rightOfWay.robotsInDanger();
      if (now - this.lookedAt >= GUARD_PERIOD - 1e-6) this.lookAhead(now);
      this.noteHeadway(now);
    }
    if (!mayDrive || this.isDone) this.busyAt = now;
    for (const robot of this.robots) this.steer(robot, now, mayDrive);
  }

  steer(robot: FleetRobot, now: number, mayDrive: boolean): void {
    const { assignment, order: last } = robot;
    const hasWork = mayDrive && assignment !== undefined && !robot.state.isOut;
    const isFree = hasWork && !robot.state.cause && !robot.stopSignals.followerHalt && robot.feed.isFresh(now);
    if (isFree) {
      robot.freeAt = now;
      this.rightOfWay.clearWay(assignment);
    }
    if (assignment) assignment.speedShare = this.speedShare;
    const isOnPath = isFree && !assignment.tracker.isAstray && !robot.carryWatch.isCarried(now);
    const order = assignment?.steer(now, isOnPath && !this.endangered.has(assignment)) ?? IDLE_ORDER;
    const isBusy = isFree && (order.mode === "idle" ? !assignment.isDone && robot.awaits : !assignment.isHolding);
    if (isBusy || (hasWork && !isFree && !(robot.state.cause && assignment.isDone))) this.busyAt = now;
    const isNews = order.mode !== last.mode || order.speedLimit !== last.speedLimit || order.pathId !== last.pathId;
    if (!isNews && now - robot.orderedAt < this.settings.heartbeatPeriod - 1e-6) return;
    robot.order = order;
    robot.orderedAt = now;
    this.host.sendOrder(robot.name, order);
  }

  /** The metres that the paths still hold, and the seconds that the plan allows the last robot for them. */
  remainder(): { leftM: number; leftS: number } {
    let [leftM, leftS] = [0, 0];
    for (const { path, assignment, secondsLeft } of this.active) {
      leftM += polylineLength(path) - (assignment?.progress ?? 0);
      leftS = Math.max(leftS, secondsLeft / this.speedShare);
    }
    return { leftM, leftS };
  }

  /** Where the active robots stand, once each of them is heard on the deck, and no robot that can be heard moves. */
  settledPlaces(now: number): Point[] | undefined {
    const { active } = this;
    const isStill = this.robots.every((robot) => robot.isAtRest(now) || !robot.feed.isFresh(now));
    const isSettled =
      isStill && active.length > 0 && active.every((robot) => robot.feed.isFresh(now) && robot.isOnDeck);
    return isSettled ? active.flatMap(({ feed }) => feed.position ?? []) : undefined;
  }

  /** A point of a stroke is worth about as much as the least gain. */
  private get progress(): number {
    return this.robots.reduce(
      (sum, { assignment, strokes }) => sum + (assignment?.progress ?? 0) + LEAST_GAIN * strokes.done,
      0,
    );
  }

  /** A robot that gives up its path takes its progress with it. That may free others, but it is no headway. */
  private noteHeadway(now: number): void {
    const { progress } = this;
    const gain = progress - this.progressThen;
    if (Math.abs(gain) <= LEAST_GAIN) return;
    this.progressThen = progress;
    if (gain > 0) this.movedAt = now;
    else this.busyAt = now;
  }

  private latchStop(robot: FleetRobot, kind: "emergency_stop" | "bumped", now: number): void {
    if (robot.state.has(kind)) return;
    robot.enter(kind, now);
    this.steer(robot, now, false);
    this.notify({ level: "warning", kind, robot: robot.name, message: reasonOf(robot, now, kind) });
  }

  private lookAhead(now: number): void {
    this.lookedAt = now;
    this.depot.inspect(this.active, now);
    for (const { name, strokes } of this.host.sendStrokes ? this.guard.correct() : [])
      this.host.sendStrokes?.(name, strokes.order);
    this.guard.look(now);
    for (const robot of this.robots) this.closure.observe(robot, this.speedShare, now);
    if (this.robots.some(({ awaits }) => awaits)) this.awaitedAt = now;
  }
}

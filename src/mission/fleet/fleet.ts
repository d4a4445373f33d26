import type { Point } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import { IDLE_ORDER, type Pose } from "../../model/orders.js";
import type { Plan } from "../../model/plan.js";
import type { StrokeReport } from "../../model/strokeOrders.js";
import { fleetOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { MissionHost } from "../host.js";
import { PassingWarning } from "../passingWarning.js";
import type { MissionRecord } from "../record/missionRecord.js";
import type { PlanRequest } from "../replanning/planRequest.js";
import { Assignment, LEAST_GAIN } from "./assignment.js";
import { FleetRobot } from "./fleetRobot.js";
import { HealthMonitor } from "./healthMonitor.js";
import { MarginMonitor, marginWarningOf } from "./marginMonitor.js";
import { RightOfWay } from "./rightOfWay.js";
import { strokeOrderOf, StrokeTracker } from "./strokeTracker.js";

/** The robots as the mission drives them: takes their poses, hands out paths, and keeps each one's order up to date. */
export class Fleet {
  readonly robots: readonly FleetRobot[];
  readonly health: HealthMonitor;
  /** Whether the robots have set out on the paths that they hold. */
  isUnderWay = false;
  /** The tracking margin that those paths were planned with. */
  plannedMargin: number;
  /** When the fleet last gained ground. */
  movedAt = 0;
  /** When a robot was last free to drive, or overdue with its poses. */
  private busyAt = 0;
  private progressThen = 0;
  private readonly byName: ReadonlyMap<string, FleetRobot>;
  private readonly poseWarnings: ReadonlyMap<string, PassingWarning>;
  private readonly margins: MarginMonitor;
  private rightOfWay: RightOfWay;
  private endangered = new Set<Assignment>();

  constructor(
    private readonly settings: Settings,
    private readonly host: MissionHost,
    private readonly record: MissionRecord,
  ) {
    this.robots = fleetOf(settings).map((robot) => new FleetRobot(robot, settings, record));
    this.byName = new Map(this.robots.map((robot) => [robot.name, robot]));
    this.poseWarnings = new Map(
      this.robots.map(({ name }) => [name, new PassingWarning((notice) => host.notify(notice))]),
    );
    this.health = new HealthMonitor(this.robots, settings, (notice) => host.notify(notice));
    this.margins = new MarginMonitor(settings);
    this.plannedMargin = settings.trackingMargin;
    this.rightOfWay = new RightOfWay([], settings);
  }

  /** Those that are not out of the mission. */
  get active(): FleetRobot[] {
    return this.robots.filter(({ outage }) => !outage);
  }

  get isDone(): boolean {
    return this.active.every(({ assignment }) => !assignment || assignment.isDone);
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
    if (robot.assignment && robot.order.mode !== "idle") this.watchMargin(robot.assignment);
    return robot;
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

  handOut(plan: Plan, { id, wrecks, settings }: PlanRequest, now: number): void {
    this.isUnderWay = false;
    this.plannedMargin = settings.trackingMargin;
    for (const robot of this.robots) {
      robot.assignment = undefined;
      robot.astraySince = Infinity;
      const track = plan.robots.find(({ name }) => name === robot.name) ?? { name: robot.name, waypoints: [] };
      robot.path = track.waypoints;
      robot.strokes = new StrokeTracker(strokeOrderOf(track, id + now));
      robot.strokes.isReported = robot.report !== undefined;
      robot.plannedLine = wrecks.find(({ name }) => name === robot.name)?.line ?? [];
      this.host.sendPath(robot.name, robot.path, robot.strokes.order);
      this.host.sendStrokeMark(robot.name, robot.mark);
    }
  }

  /** Whether each robot with a path stands where it begins, and the paths keep clear of all others. */
  isInPlace(now: number): boolean {
    return this.robots.every((robot) =>
      robot.path.length > 0 ? !robot.outage && robot.feed.isFresh(now) && robot.isAtPathStart : robot.isPlannedFor,
    );
  }

  setOut(now: number): void {
    const followsFill = (this.record.work?.cracks.filledCount ?? 0) > 0;
    for (const robot of this.robots) {
      if (robot.path.length === 0 || !robot.feed.position) continue;
      robot.assignment = new Assignment(robot.robot, robot.path, this.settings, followsFill, robot.strokes);
      this.record.setOutFrom(robot.name, robot.feed.position, now);
    }
    const assignments = this.robots.flatMap(({ assignment }) => assignment ?? []);
    this.rightOfWay = new RightOfWay(assignments, { ...this.settings, trackingMargin: this.plannedMargin });
    this.isUnderWay = true;
    this.busyAt = now;
    this.progressThen = 0;
  }

  /** For how many seconds every robot has stood although all could drive. */
  standstill(now: number): number {
    return now - Math.max(this.busyAt, this.movedAt);
  }

  steerAll(now: number, mayDrive: boolean): void {
    if (mayDrive) {
      this.rightOfWay.loosenRings(now);
      this.endangered = this.rightOfWay.robotsInDanger();
      // A point of a stroke is worth about as much as the least gain.
      const progress = this.robots.reduce(
        (sum, { assignment, strokes }) => sum + (assignment?.progress ?? 0) + LEAST_GAIN * strokes.done,
        0,
      );
      if (Math.abs(progress - this.progressThen) > LEAST_GAIN) [this.movedAt, this.progressThen] = [now, progress];
    } else this.busyAt = now;
    for (const robot of this.robots) this.steer(robot, now, mayDrive);
  }

  steer(robot: FleetRobot, now: number, mayDrive: boolean): void {
    const { assignment, order: last } = robot;
    const works = mayDrive && assignment !== undefined && !robot.outage;
    const isFresh = robot.feed.isFresh(now);
    if (works && isFresh) this.rightOfWay.clearWay(assignment);
    const isSafe = works && isFresh && !assignment.tracker.isAstray && !this.endangered.has(assignment);
    const order = assignment?.steer(now, isSafe) ?? IDLE_ORDER;
    if (works && (!isFresh || (order.mode !== "idle" && !assignment.isHolding))) this.busyAt = now;
    const isNews = order.mode !== last.mode || order.speedLimit !== last.speedLimit || order.pathId !== last.pathId;
    if (!isNews && now - robot.orderedAt < this.settings.heartbeatPeriod - 1e-6) return;
    robot.order = order;
    robot.orderedAt = now;
    this.host.sendOrder(robot.name, order);
  }

  /** The metres that the paths still hold, and the seconds that the plan allows the last robot for them. */
  remainder(): { leftM: number; leftS: number } {
    let [leftM, leftS] = [0, 0];
    for (const { path, assignment } of this.active) {
      leftM += polylineLength(path) - (assignment?.progress ?? 0);
      leftS = Math.max(leftS, (path.at(-1)?.t ?? 0) - (assignment?.path.timeAt(assignment.progress) ?? 0));
    }
    return { leftM, leftS };
  }

  /** Where the active robots stand, once each of them is heard on the deck, and no robot that can be heard moves. */
  settledPlaces(now: number): Point[] | undefined {
    const { active } = this;
    // A base may stand while its nozzle works, so the order to stop must have had time to act and be answered too.
    const isAtRest = ({ feed, assignment }: FleetRobot) =>
      feed.isStanding &&
      now - (assignment?.drivenAt ?? -Infinity) > this.settings.reactionTime + this.settings.heartbeatPeriod;
    const isStill = this.robots.every((robot) => isAtRest(robot) || !robot.feed.isFresh(now));
    const isSettled =
      isStill && active.length > 0 && active.every((robot) => robot.feed.isFresh(now) && robot.isOnDeck);
    return isSettled ? active.flatMap(({ feed }) => feed.position ?? []) : undefined;
  }

  private watchMargin(assignment: Assignment): void {
    const before = this.record.work?.allowance ?? 0;
    const allowance = this.margins.observe(assignment, before);
    if (allowance === before) return;
    this.record.allow(allowance);
    this.host.notify({ level: "warning", message: marginWarningOf(this.settings, allowance) });
  }
}

import type { Point } from "../geometry/point.js";
import { polylineLength } from "../geometry/polyline.js";
import type { Plan } from "../model/plan.js";
import { fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import type { MissionHost } from "./host.js";
import { Member } from "./member.js";
import { IDLE_ORDER } from "./orders.js";
import { HEADWAY, Pilot } from "./pilot.js";
import { Traffic } from "./traffic.js";

/** Seconds between warnings of one robot's dropped poses. */
const WARNING_PERIOD = 5;

/** The fleet as the mission drives it: hands out paths, and keeps each robot's order up to date. */
export class Crew {
  readonly members: readonly Member[];
  /** Whether the robots have set out on the paths that they hold. */
  isUnderWay = false;
  /** When a robot was last free to drive, overdue with its poses, or creeping on; and the fleet's progress then. */
  private busyAt = 0;
  private progressThen = 0;
  /** Whether the plan was made from the robots' places, with those that are out as obstacles. */
  private avoidsWrecks = false;
  private readonly byName: ReadonlyMap<string, Member>;
  private traffic: Traffic;
  private endangered = new Set<Pilot>();

  constructor(
    private readonly settings: Settings,
    private readonly host: MissionHost,
  ) {
    this.members = fleetOf(settings).map((robot) => new Member(robot, settings));
    this.byName = new Map(this.members.map((member) => [member.name, member]));
    this.traffic = new Traffic([], settings);
  }

  /** Those that are not out of the mission. */
  get active(): Member[] {
    return this.members.filter(({ wreck }) => !wreck);
  }

  get isDone(): boolean {
    return this.members.every(({ pilot, wreck }) => wreck !== undefined || !pilot || pilot.isDone);
  }

  named(name: string): Member | undefined {
    return this.byName.get(name);
  }

  handOut(plan: Plan, avoidsWrecks: boolean): void {
    this.avoidsWrecks = avoidsWrecks;
    this.isUnderWay = false;
    for (const member of this.members) {
      member.pilot = undefined;
      member.astraySince = Infinity;
      member.path = plan.robots.find(({ name }) => name === member.name)?.waypoints ?? [];
      this.host.sendPath(member.name, member.path);
    }
  }

  /** Whether each robot with a path stands where it begins, and no other is known to stand in the way. */
  isInPlace(now: number): boolean {
    return this.members.every((member) => {
      const { path, wreck, feed } = member;
      if (path.length > 0) return !wreck && feed.isFresh(now) && member.isAtPathStart;
      return wreck ? this.avoidsWrecks || wreck.line.length === 0 : !feed.position;
    });
  }

  setOut(now: number, followsFill: boolean): void {
    for (const member of this.active.filter(({ path }) => path.length > 0)) {
      member.pilot = new Pilot(member.robot, member.path, this.settings, followsFill);
    }
    const pilots = this.members.flatMap(({ pilot }) => pilot ?? []);
    this.traffic = new Traffic(pilots, this.settings);
    this.isUnderWay = true;
    this.busyAt = now;
  }

  /** For how many seconds every robot has stood although all could drive. */
  standstill(now: number): number {
    return now - this.busyAt;
  }

  steerAll(now: number, mayDrive: boolean): void {
    if (mayDrive) {
      this.traffic.loosenRings(now);
      this.endangered = this.traffic.robotsInDanger();
      const progress = this.members.reduce((sum, { pilot }) => sum + (pilot?.progress ?? 0), 0);
      if (Math.abs(progress - this.progressThen) > HEADWAY) [this.busyAt, this.progressThen] = [now, progress];
    } else this.busyAt = now;
    for (const member of this.members) this.steer(member, now, mayDrive);
  }

  steer(member: Member, now: number, mayDrive: boolean): void {
    const { pilot, order: last } = member;
    const works = mayDrive && pilot !== undefined && !member.wreck;
    const isFresh = member.feed.isFresh(now);
    if (works && isFresh) this.traffic.clearWay(pilot);
    const order =
      pilot?.steer(now, works && isFresh && !pilot.tracker.isAstray && !this.endangered.has(pilot)) ?? IDLE_ORDER;
    if (works && (!isFresh || (order.mode !== "idle" && !pilot.isHolding))) this.busyAt = now;
    const isNews = order.mode !== last.mode || order.speedLimit !== last.speedLimit || order.pathId !== last.pathId;
    if (!isNews && now - member.orderedAt < this.settings.heartbeatPeriod - 1e-6) return;
    member.order = order;
    member.orderedAt = now;
    this.host.sendOrder(member.name, order);
  }

  warnOfPose(member: Member, flaw: string, now: number): void {
    if (now - member.warnedAt < WARNING_PERIOD) return;
    member.warnedAt = now;
    const message = `A pose of ${member.name} is dropped: ${flaw} (${member.feed.dropped} so far).`;
    this.host.notify({ level: "warning", message });
  }

  /** The metres that the paths still hold, and the seconds that the plan allows the last robot for them. */
  remainder(): { leftM: number; leftS: number } {
    let [leftM, leftS] = [0, 0];
    for (const { path, pilot } of this.active) {
      leftM += pilot ? pilot.course.length - pilot.progress : polylineLength(path);
      leftS = Math.max(leftS, (path.at(-1)?.t ?? 0) - (pilot?.course.timeAt(pilot.progress) ?? 0));
    }
    return { leftM, leftS };
  }

  /** Where the active robots stand, if all are heard from. */
  places(now: number): Point[] | undefined {
    const { active } = this;
    const places = active.flatMap(({ feed }) => (feed.position && feed.isFresh(now) ? feed.position : []));
    return places.length === active.length ? places.map(({ x, y }) => ({ x, y })) : undefined;
  }
}

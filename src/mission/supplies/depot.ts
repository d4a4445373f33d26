import { offsetRegion } from "../../geometry/clipping.js";
import { FreeSpace } from "../../geometry/freeSpace.js";
import { distance, type Point } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import type { Site } from "../../model/site.js";
import { depotOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { FleetRobot } from "../fleet/fleetRobot.js";
import type { MissionRecord } from "../record/missionRecord.js";
import type { Notice } from "../status.js";

const MOST_REPEATS = 4;

interface Visit {
  readonly since: number;
  readonly isRefilled: (now: number) => boolean;
}

/** Sends robots to charge, holds them while they are refilled, and lets them go back to work. */
export class Depot {
  private readonly visits = new Map<FleetRobot, Visit>();
  private readonly ways = new Map<FleetRobot, { readonly from: Point; readonly metres: number }>();
  /** Where each robot last turned home to charge, and how often in a row it had done no more by then. */
  private readonly turns = new Map<
    FleetRobot,
    { readonly place: Point; readonly laid: number; readonly repeats: number }
  >();
  private room: { readonly site: Site; readonly space: FreeSpace } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly record: MissionRecord,
    private readonly notify: (notice: Notice) => void,
  ) {}

  inspect(robots: readonly FleetRobot[], now: number): void {
    for (const robot of robots) {
      this.inspectTank(robot, now);
      this.inspectBattery(robot);
    }
  }

  /** On the operator's word. Returns the robots that were waiting. */
  releaseAll(robots: readonly FleetRobot[], now: number): FleetRobot[] {
    const waiting = robots.filter(({ errand }) => errand === "refilling" || errand === "charging");
    for (const robot of waiting) {
      if (robot.errand === "refilling") this.release(robot, now, now + 1);
      else robot.rest = robot.battery.charge = undefined;
      this.turns.delete(robot);
    }
    return waiting;
  }

  private inspectBattery(robot: FleetRobot): void {
    const { battery, rest, name, feed } = robot;
    const last = this.turns.get(robot);
    if (rest === "charging") {
      if (!battery.isCharged || (last?.repeats ?? 0) >= MOST_REPEATS) return;
      robot.rest = undefined;
      return this.notify({ level: "info", message: `${name} is charged.` });
    }
    if (!feed.position || !this.mustCharge(robot)) return;
    const laid = this.record.work?.sealing.sealant.useOf(name).laid ?? 0;
    const isInVain = last?.laid === laid && distance(last.place, feed.position) < this.settings.sensorRadius;
    const repeats = isInVain ? last.repeats + 1 : 0;
    this.turns.set(robot, { place: feed.position, laid, repeats });
    robot.rest = "charging";
    const left = Math.round(100 * (battery.charge ?? 0));
    this.notify({ level: "info", message: `${name} has ${left}% of its charge left, and turns home.` });
    if (repeats < MOST_REPEATS) return;
    const fix = "Lower battery_reserve or move the depot; or fit a larger battery, and call serviced.";
    this.notify({ level: "error", message: `The battery of ${name} does not last to its work and back. ${fix}` });
  }

  private inspectTank(robot: FleetRobot, now: number): void {
    const { assignment, feed, tank, name, rest } = robot;
    if (!assignment?.isAtStop && rest !== "refilling") return void this.visits.delete(robot);
    if (!feed.isStanding && !this.visits.has(robot)) return;
    const visit = this.visits.get(robot) ?? { since: now, isRefilled: tank.arrive(now) };
    this.visits.set(robot, visit);
    if (visit.isRefilled(now)) return this.release(robot, now, visit.since);
    if (rest || !assignment || now - visit.since < this.settings.refillTime + this.settings.stuckTimeout) return;
    // Others may be waiting for it to go first.
    robot.rest = "refilling";
    assignment.stops = [];
    assignment.fenceAt(assignment.progress);
    this.notify({ level: "warning", message: `${name} is still not refilled, so its work is shared out meanwhile.` });
  }

  /** What the robot said of its level before `since` no longer holds. */
  private release(robot: FleetRobot, now: number, since: number): void {
    this.visits.delete(robot);
    if (robot.assignment?.isAtStop) robot.assignment.stops.shift();
    if (robot.rest === "refilling") robot.rest = undefined;
    robot.tank.refill(since);
    this.record.work?.noteTank("refill", robot.name, now);
    this.notify({ level: "info", message: `${robot.name} is refilled.` });
  }

  private mustCharge(robot: FleetRobot): boolean {
    const { battery } = robot;
    if (battery.charge === undefined || battery.isCharged) return false;
    const needed = battery.neededFor(this.wayFor(robot), robot.robot.exploreSpeed);
    return battery.charge <= this.settings.batteryReserve + needed;
  }

  /** The metres to the depot. The way is sought anew for each metre that the robot moves. */
  private wayFor(robot: FleetRobot): number {
    const { settings, record } = this;
    const [from, { site }] = [robot.feed.position, record];
    const depot = depotOf(settings) ?? record.homes.get(robot.name);
    if (!from || !site || !depot) return 0;
    const known = this.ways.get(robot);
    if (known && distance(known.from, from) < 1) return known.metres + 1;
    if (this.room?.site !== site)
      this.room = { site, space: new FreeSpace(offsetRegion(site.ground, -settings.bodyRadius)) };
    const { space } = this.room;
    const metres = polylineLength(space.shortestPath(space.nearest(from), space.nearest(depot)) ?? [from, depot]);
    this.ways.set(robot, { from, metres });
    return metres + 1;
  }
}

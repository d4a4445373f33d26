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

/** A robot's stand at the depot for a refill. */
export interface DepotStay {
  readonly since: number;
  readonly isRefilled: (now: number) => boolean;
}

/** Where a robot last turned home to charge, and how often in a row it had done no more by then. */
export interface TurnHome {
  readonly place: Point;
  readonly laid: number;
  readonly repeats: number;
}

/** Sends robots to charge, holds them while they are refilled, and lets them go back to work. */
export class Depot {
  private room: { readonly site: Site; readonly space: FreeSpace } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly record: MissionRecord,
    private readonly notify: (notice: Notice) => void,
  ) {}

  inspect(robots: readonly FleetRobot[], now: number): void {
    for (const robot of robots) {
      this.inspectTank(robot, now);
      this.inspectBattery(robot, now);
    }
  }

  /** On the operator's word. Returns whether the robot was waiting. */
  dismiss(robot: FleetRobot, now: number): boolean {
    const { awaits, battery } = robot;
    if (awaits !== "refilling" && awaits !== "charging" && !battery.isPluggedIn) return false;
    if (awaits === "refilling") this.endStay(robot, now, now + 1);
    if (awaits !== "refilling" || battery.isPluggedIn) {
      robot.leave(now, "charging");
      battery.dismiss();
    }
    robot.depot.turn = undefined;
    return true;
  }

  private inspectBattery(robot: FleetRobot, now: number): void {
    const { battery, state, name, feed } = robot;
    const last = robot.depot.turn;
    const tell = (level: Notice["level"], message: string) =>
      this.notify({ level, kind: "battery", robot: name, message });
    if (state.has("charging")) {
      if (!battery.isCharged || (last?.repeats ?? 0) >= MOST_REPEATS) return;
      robot.leave(now, "charging");
      return tell("info", `${name} is charged.`);
    }
    if (!feed.position || !this.mustCharge(robot)) return;
    const laid = this.record.work?.sealing.sealant.useOf(name).laid ?? 0;
    const isInVain = last?.laid === laid && distance(last.place, feed.position) < this.settings.sensorRadius;
    const repeats = isInVain ? last.repeats + 1 : 0;
    robot.depot.turn = { place: feed.position, laid, repeats };
    robot.enter("charging", now);
    tell("info", `${name} has ${Math.round(100 * (battery.charge ?? 0))}% of its charge left, and turns home.`);
    if (repeats < MOST_REPEATS) return;
    const fix = "Lower battery_reserve or move the depot; or fit a larger battery, and call serviced.";
    tell("error", `The battery of ${name} does not last to its work and back. ${fix}`);
  }

  private inspectTank(robot: FleetRobot, now: number): void {
    const { assignment, feed, tank, name, state, depot } = robot;
    if (!assignment?.isAtStop && !state.has("refilling")) return void (depot.stay = undefined);
    if (!feed.isStanding && !depot.stay) return;
    const { since, isRefilled } = (depot.stay ??= { since: now, isRefilled: tank.arrive(now) });
    if (isRefilled(now)) return this.endStay(robot, now, since);
    const { refillTime, stuckTimeout } = this.settings;
    if (state.has("refilling") || !assignment || now - since < refillTime + stuckTimeout) return;
    // Others may be waiting for it to go first.
    robot.enter("refilling", now);
    assignment.stops = [];
    assignment.fenceAt(assignment.progress);
    const message = `${name} is still not refilled, so its work is shared out meanwhile.`;
    this.notify({ level: "warning", kind: "refill", robot: name, message });
  }

  /** What the robot said of its level before `since` no longer holds. */
  private endStay(robot: FleetRobot, now: number, since: number): void {
    const { name, assignment } = robot;
    robot.depot.stay = undefined;
    if (assignment?.isAtStop) assignment.stops.shift();
    robot.leave(now, "refilling");
    robot.tank.refill(since);
    this.record.work?.noteRefill(name);
    this.notify({ level: "info", kind: "refill", robot: name, message: `${name} is refilled.` });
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
    const [from, { site }] = [robot.feed.position, record.ground];
    const depot = depotOf(settings) ?? record.homes.get(robot.name);
    if (!from || !site || !depot) return 0;
    const known = robot.depot.way;
    if (known && distance(known.from, from) < 1) return known.metres + 1;
    if (this.room?.site !== site)
      this.room = { site, space: new FreeSpace(offsetRegion(site.ground, -settings.bodyRadius)) };
    const { space } = this.room;
    const metres = polylineLength(space.shortestPath(space.nearest(from), space.nearest(depot)) ?? [from, depot]);
    robot.depot.way = { from, metres };
    return metres + 1;
  }
}

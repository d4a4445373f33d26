import type { Region } from "../geometry/region.js";
import { quoted } from "../model/inputValues.js";
import type { Conductor } from "./conductor.js";
import { commandRobot } from "./fleet/robotCommands.js";
import { withObstacles, type GroundLayer } from "./record/groundLayers.js";
import { hasEnded, stopsFleet, type Command } from "./states.js";
import { done, refused, type Reply } from "./status.js";

const DONE: Record<Command, string> = {
  start: "Started.",
  pause: "Paused.",
  resume: "Resumed.",
  abort: "Aborted.",
  replan: "Planning anew.",
  reset: "Beginning afresh.",
  go_home: "Every robot ends its stroke and goes home.",
};

const SEEN_SET_ASIDE =
  "The cracks that robots have seen are no part of the new mission. To seal them, publish this mission's cracks.geojson " +
  "as the survey; crackfleet report writes it from the journal that is set aside.";

/** Carries out what people ask of a mission, and puts it on record. `Mission` says what each method is for. */
export class Operator {
  constructor(private readonly conductor: Conductor) {}

  command(command: Command): Reply {
    return this.logged(command, this.obey(command));
  }

  commandRobot(name: string, command: string, redoSeconds: number): Reply {
    const { conductor } = this;
    const { fleet, record, replanner, machine, time } = conductor;
    const filledBefore = record.work?.sealing.cracks.filledCount;
    const reply = commandRobot(fleet, name, command, redoSeconds, time.now);
    const reopens = record.work?.sealing.cracks.filledCount !== filledBefore;
    if (reply.success && command !== "hold") replanner.reconsider();
    conductor.proceed(reopens && machine.is("complete") ? "workLeft" : undefined);
    return this.logged(reply.success ? command : "command_robot", reply, fleet.robotNamed(name)?.name);
  }

  serviced(): Reply {
    const { fleet, time } = this.conductor;
    const names = fleet.robots.filter((robot) => fleet.depot.dismiss(robot, time.now)).map(({ name }) => name);
    this.conductor.proceed();
    const reply =
      names.length > 0 ? done(`Back to work: ${names.join(", ")}.`) : refused("No robot waits at the depot.");
    return this.logged("serviced", reply);
  }

  setSpeedShare(share: number): Reply {
    const isInRange = share >= 0.1 && share <= 1;
    if (!isInRange) return this.logged("speed_share", refused(`It is ${share}, but must be from 0.1 to 1.`));
    this.conductor.fleet.speedShare = share;
    return this.logged("speed_share", done(`Robots drive at ${share} of their speeds.`));
  }

  /** A string in place of the region says why there is none. */
  keepOut(name: string, region: Region | string): Reply {
    const what = `The keep-out ${quoted(name)}`;
    if (typeof region === "string") return this.logged("keep_out", refused(`${what} is refused: ${region}.`));
    const message = `${what} is ${region.length > 0 ? "set" : "removed"}.`;
    const isNews = this.lay({ source: "keep_out", name, region }, message);
    if (!isNews && region.length === 0) return done(`${what} was not set.`);
    const inside = this.conductor.fleet.robots.filter((robot) => robot.isInKeepOut).map((robot) => robot.name);
    return done(inside.length > 0 ? `${message} Inside a keep-out: ${inside.join(", ")}.` : message);
  }

  setMask(region: Region): void {
    this.lay({ source: "mask", name: "", region }, "The keep-out mask has changed.");
  }

  setObstacles(region: Region): Reply {
    const [layer, survey] = [{ source: "map", name: "", region } as const, this.conductor.record.mergeBase];
    if (survey && withObstacles(survey, [layer]).ground.length === 0) {
      return refused("The obstacle map leaves nothing of the deck. Are both in the same frame?");
    }
    this.lay(layer, "The obstacle map has changed.");
    return done("The obstacle map is taken.");
  }

  private obey(command: Command): Reply {
    const { conductor } = this;
    const { machine, replanner, record, fleet, time } = conductor;
    if (command === "go_home" && !record.workSoFar) {
      conductor.proceed("pause");
      return done("No robot has set out, and none will until start.");
    }
    fleet.health.review(time.now);
    const refusal = conductor.refusalOf(command);
    if (refusal) return refused(refusal);
    const seen = command === "reset" && record.work?.sealing.seen.knots.length ? ` ${SEEN_SET_ASIDE}` : "";
    this.prepareFor(command);
    if (command === "go_home" || command === "start" || command === "reset") {
      const changed = fleet.robots.filter(({ state }) => state.set("sent_home", command === "go_home", time.now));
      if (changed.length > 0) replanner.reconsider();
    }
    if (!stopsFleet(command)) fleet.health.recallAll(time.now);
    conductor.proceed(command);
    const hasFailed = (command === "start" || command === "resume") && machine.is("paused");
    return hasFailed ? refused(conductor.problem) : done(DONE[command] + seen);
  }

  /** What a command means for the record and the plan. */
  private prepareFor(command: Command): void {
    const { machine, replanner, record } = this.conductor;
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
      replanner.demand(command === "go_home" ? "the robots are sent home" : "the operator asked to go on");
    }
  }

  /** Returns whether the layer changes anything. */
  private lay(layer: GroundLayer, message: string): boolean {
    const { conductor } = this;
    const { record, replanner, machine, fleet, time } = conductor;
    const wasUnplanned = record.ground.isUnplanned;
    if (!record.ground.setLayer(layer)) return false;
    fleet.noteGround(time.now);
    conductor.notify({ level: "info", kind: layer.source === "map" ? "map" : "keep_out", message });
    const isNews = wasUnplanned || record.ground.isUnplanned || record.proposed !== undefined;
    if (isNews) replanner.noteGround();
    // An obstacle that has gone may have hidden work.
    const reopens = isNews && layer.source === "map" && machine.is("complete");
    if (reopens) replanner.demand("the obstacle map has changed");
    conductor.proceed(reopens ? "survey" : undefined);
    return true;
  }

  private logged(command: string, reply: Reply, robot?: string): Reply {
    const level = reply.success ? "info" : "warning";
    this.conductor.notify({ level, kind: "command", robot, message: `${command}: ${reply.message}` });
    return reply;
  }
}

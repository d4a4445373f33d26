import type { Settings } from "../../settings/schema.js";
import type { Notice } from "../status.js";
import type { FleetRobot } from "./fleetRobot.js";
import { callsForSomeone, reasonOf } from "./robotCondition.js";
import type { StateName } from "./robotState.js";

/** After getting stuck or straying this often, a robot rejoins only on the operator's word, or as the last one. */
const MOST_MISHAPS = 3;
/** A silent robot rejoins after this many seconds of unbroken poses, and after twice as many each time from then on. */
const STEADY_TIME = 1;
/** In seconds: a stand that is simply waited out, and what a new plan may lose against the one in hand. */
const [SHORT_STAND, REPLAN_COST] = [5, 10];
const TROUBLES = ["silent", "carried", "straying", "stuck"] as const;

/** Takes robots out of the mission when they are in trouble or stand for too long, and lets them back in. */
export class HealthMonitor {
  /** Silence counts from here: when poses were first due, and some robot had been heard. */
  private listeningSince = Infinity;

  constructor(
    private readonly robots: readonly FleetRobot[],
    private readonly settings: Settings,
    private readonly notify: (notice: Notice) => void,
  ) {}

  /** Brings up to date the states that follow from a robot's signals and place, whatever the mission is doing. */
  review(now: number): void {
    for (const robot of this.robots) {
      const { state, feed, stopSignals, battery, order, name } = robot;
      const isStill = order.mode === "idle" && (feed.isStanding || !robot.assignment);
      const turn = (to: StateName, holds: boolean, over: string) => {
        if (holds === state.has(to)) return;
        if (holds) robot.enter(to, now);
        else robot.leave(now, to);
        const level = holds && callsForSomeone(robot, now) ? "warning" : "info";
        this.notify({ level, kind: to, robot: name, message: holds ? reasonOf(robot, now, to) : `${name} ${over}.` });
      };
      const isProtected = stopSignals.protects(now, state.has("protective_stop"));
      turn("protective_stop", isProtected, "is free of its protective stop");
      turn("kept_out", (isStill || state.has("kept_out")) && robot.isInKeepOut, "is clear of the keep-outs");
      turn("unfit", robot.fault !== "", "can be driven again");
      turn("plugged_in", (isStill || state.has("plugged_in")) && battery.isPluggedIn, "has stopped charging");
      if (state.has("withdrawn") && robot.isAtRest(now)) robot.enter("relieved", now);
    }
  }

  /** A robot rejoins only if it `mayRejoin`: not while a plan is made without it. */
  inspect(now: number, mayRejoin: boolean): void {
    if (this.listeningSince > now && this.robots.some(({ feed }) => feed.position)) this.listeningSince = now;
    for (const robot of this.robots) {
      this.inspectPoses(robot, now);
      if (!robot.state.isOut) this.inspectDriving(robot, now);
      else if (mayRejoin && isAvailable(robot, now)) this.readmit(robot, now, this.statesOver(robot, now));
    }
  }

  /** Shares out the work of each robot that is made to stand, once waiting for it has become the slower way. */
  relieve(now: number): void {
    for (const robot of this.robots) {
      const { state, name } = robot;
      if (state.isOut || now - state.standsSince < SHORT_STAND || !robot.isAtRest(now)) continue;
      if (!this.delaysOthers(robot)) continue;
      robot.enter("relieved", now);
      this.notify({ level: "info", kind: "relieved", robot: name, message: `The work of ${name} is shared out.` });
    }
  }

  /** On the operator's word: lets back in every robot that can be heard. */
  recallAll(now: number): void {
    for (const robot of this.robots) this.recallOne(robot, now);
  }

  recallOne(robot: FleetRobot, now: number): void {
    robot.mishaps = robot.silences = 0;
    if (!isAvailable(robot, now)) return;
    // The operator knows of a robot that was moved while the mission stood.
    if (robot.assignment?.tracker.isAstray || robot.carryWatch.isCarried(now)) robot.enter("straying", now);
    robot.leave(now, ...TROUBLES, "stranded", ...(robot.state.standsSince < Infinity ? [] : (["relieved"] as const)));
  }

  /** Gives another try to those that have not failed too often. Someone may still be beside one that was carried. */
  recallPromising(now: number): void {
    for (const robot of this.robots) {
      if (robot.mishaps < MOST_MISHAPS && isAvailable(robot, now)) {
        this.readmit(robot, now, ["silent", "straying", "stuck"]);
      }
    }
  }

  /** For a robot that has no room to make way. Only a command brings it back, or being the last. */
  shutIn(robot: FleetRobot, now: number): void {
    if (robot.state.standsSince < Infinity) return robot.enter("relieved", now);
    robot.mishaps = MOST_MISHAPS;
    this.takeOut(robot, "stuck", "has no room to make way, and is now an obstacle", now);
  }

  /** For a robot that has no way to the depot. A change of the ground brings it back, or a command. */
  strand(robot: FleetRobot, now: number): void {
    this.takeOut(robot, "stranded", "cannot get to the depot, and is now an obstacle", now);
  }

  private delaysOthers({ assignment, state, secondsLeft }: FleetRobot): boolean {
    if (!assignment || assignment.isDone) return false;
    const others = this.robots.filter((other) => !other.state.cause);
    if (others.some((other) => other.assignment?.isHolding && other.assignment.blocker === assignment)) return true;
    // No one can go home in its place, so a robot that will go on by itself is waited for.
    if (state.goal === "home") return !state.endsByItself && others.length > 0;
    const seconds = others.filter((other) => !other.state.goal).map((other) => other.secondsLeft);
    return seconds.length > 0 && (Math.min(...seconds) === 0 || secondsLeft >= Math.max(...seconds) + REPLAN_COST);
  }

  private inspectPoses(robot: FleetRobot, now: number): void {
    const { feed, state } = robot;
    const { silentTimeout } = this.settings;
    if (!state.has("silent") && now - Math.max(feed.measuredAt, this.listeningSince) > silentTimeout) {
      robot.silences++;
      this.takeOut(robot, "silent", `has sent no pose for ${silentTimeout} s`, now);
    } else if (!state.has("carried") && robot.carryWatch.isCarried(now)) {
      this.takeOut(robot, "carried", "was carried, or its pose has leapt", now);
    }
  }

  private inspectDriving(robot: FleetRobot, now: number): void {
    const { assignment, feed } = robot;
    const { reactionTime, stuckTimeout } = this.settings;
    const countMishap = (trouble: StateName, what: string) => {
      robot.mishaps++;
      this.takeOut(robot, trouble, what, now);
    };
    if (feed.isStanding && !robot.isOnDeck) {
      this.takeOut(robot, "straying", "stands off the deck", now);
    } else if (assignment?.tracker.isAstray && now - robot.astraySince >= reactionTime) {
      // One wild pose only stops the robot.
      countMishap("straying", `is ${assignment.tracker.offTrack.toFixed(2)} m off its path`);
    } else if (robot.hasMissedPath) {
      countMishap("straying", "has missed its new path, and keeps to the last");
    } else if (assignment && assignment.stalledFor(now) > stuckTimeout) {
      countMishap("stuck", `has not moved for ${stuckTimeout} s`);
    }
  }

  private takeOut(robot: FleetRobot, kind: StateName, what: string, now: number): void {
    const { name } = robot;
    robot.enter(kind, now);
    if (robot.path.length + robot.line.length === 0) return;
    this.notify({ level: "warning", kind, robot: name, message: `${name} ${what}.` });
  }

  private readmit(robot: FleetRobot, now: number, over: readonly StateName[]): void {
    const { name, state } = robot;
    const wasOut = state.isOut;
    robot.leave(now, ...over);
    if (wasOut && !state.cause && robot.path.length + robot.line.length > 0) {
      this.notify({ level: "info", kind: "rejoined", robot: name, message: `${name} is back in the mission.` });
    }
  }

  /** Those of a wreck's states that have run their course. */
  private statesOver({ state, feed, carryWatch, mishaps, silences }: FleetRobot, now: number): StateName[] {
    const { rejoinDelay } = this.settings;
    const mayRetry = mishaps < MOST_MISHAPS || this.robots.every((other) => other.state.isOut);
    const isRested =
      feed.isStanding && (mishaps === 0 || (mayRetry && now - state.since("straying", "stuck") >= rejoinDelay));
    const isOver = {
      silent: now - feed.heardSince >= Math.min(STEADY_TIME * 2 ** (silences - 1), rejoinDelay),
      straying: isRested,
      stuck: isRested,
      carried: now - Math.max(carryWatch.movedAt, state.since("carried")) >= rejoinDelay,
      relieved: state.standsSince === Infinity,
    };
    return [...TROUBLES, "relieved" as const].filter((name) => state.has(name) && isOver[name]);
  }
}

const isAvailable = (robot: FleetRobot, now: number): boolean => robot.feed.isFresh(now) && robot.isOnDeck;

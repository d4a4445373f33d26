import type { Settings } from "../../settings/schema.js";
import type { Notice, Trouble } from "../status.js";
import type { FleetRobot } from "./fleetRobot.js";

/** After getting stuck or straying this often, a robot rejoins only on the operator's word, or as the last one. */
const MOST_STRIKES = 3;
/** A silent robot rejoins after this many seconds of unbroken poses, and after twice as many each time from then on. */
const STEADY_TIME = 1;

/** Takes silent, stuck and straying robots out of the mission, and lets them back in. */
export class HealthMonitor {
  /** Silence counts from here: when poses were first due, and some robot had been heard. */
  private listeningSince = Infinity;
  private readonly strikes = new Map<FleetRobot, number>();
  private readonly silences = new Map<FleetRobot, number>();

  constructor(
    private readonly robots: readonly FleetRobot[],
    private readonly settings: Settings,
    private readonly notify: (notice: Notice) => void,
  ) {}

  /** A robot rejoins only if it `mayRejoin`: not while a plan is made without it. */
  inspect(now: number, mayRejoin: boolean): void {
    if (this.listeningSince > now && this.robots.some(({ feed }) => feed.position)) this.listeningSince = now;
    for (const robot of this.robots) {
      if (!robot.outage) this.inspectActive(robot, now);
      else if (mayRejoin && this.isDueBack(robot, now) && isAvailable(robot, now)) robot.readmit();
    }
  }

  /** Lets back in the robots that can be heard: all of them, or those that have strikes to spare. */
  recall(now: number, which: "all" | "promising"): void {
    if (which === "all") for (const counts of [this.strikes, this.silences]) counts.clear();
    for (const robot of this.robots) {
      if (robot.outage && (this.strikes.get(robot) ?? 0) < MOST_STRIKES && isAvailable(robot, now)) robot.readmit();
    }
  }

  /** For a robot that has no room to make way. Only a command brings it back, or being the last. */
  shutIn(robot: FleetRobot, now: number): void {
    robot.takeOut("stuck", now);
    this.strikes.set(robot, MOST_STRIKES);
    this.notify({ level: "warning", message: `${robot.name} has no room to make way, and is now an obstacle.` });
  }

  private inspectActive(robot: FleetRobot, now: number): void {
    const { assignment, feed } = robot;
    const { silentTimeout, reactionTime, stuckTimeout } = this.settings;
    const takeOut = (trouble: Trouble, what: string, counts?: Map<FleetRobot, number>) => {
      robot.takeOut(trouble, now);
      counts?.set(robot, (counts.get(robot) ?? 0) + 1);
      if (robot.path.length + robot.line.length > 0)
        this.notify({ level: "warning", message: `${robot.name} ${what}.` });
    };
    if (now - Math.max(feed.measuredAt, this.listeningSince) > silentTimeout) {
      takeOut("silent", `has sent no pose for ${silentTimeout} s`, this.silences);
    } else if (feed.isStanding && !robot.isOnDeck) {
      takeOut("straying", "stands off the deck");
    } else if (assignment?.tracker.isAstray && now - robot.astraySince >= reactionTime) {
      // One wild pose only stops the robot.
      takeOut("straying", `is ${assignment.tracker.offTrack.toFixed(2)} m off its path`, this.strikes);
    } else if (robot.hasMissedPath) {
      takeOut("straying", "has missed its new path, and keeps to the last", this.strikes);
    } else if (assignment && assignment.stalledFor(now) > stuckTimeout) {
      takeOut("stuck", `has not moved for ${stuckTimeout} s`, this.strikes);
    }
  }

  private isDueBack(robot: FleetRobot, now: number): boolean {
    const { outage, feed } = robot;
    const { rejoinDelay } = this.settings;
    if (outage?.trouble === "silent") {
      return now - feed.heardSince >= Math.min(STEADY_TIME * 2 ** ((this.silences.get(robot) ?? 1) - 1), rejoinDelay);
    }
    const strikes = this.strikes.get(robot) ?? 0;
    const mayRetry = strikes < MOST_STRIKES || this.robots.every((other) => other.outage);
    return feed.isStanding && (strikes === 0 || (mayRetry && now - (outage?.since ?? 0) >= rejoinDelay));
  }
}

const isAvailable = (robot: FleetRobot, now: number): boolean => robot.feed.isFresh(now) && robot.isOnDeck;

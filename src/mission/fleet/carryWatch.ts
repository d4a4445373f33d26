import { distance, type Point } from "../../geometry/point.js";
import { stoppingDistance } from "../../motion/braking.js";
import type { PoseFeed } from "../../motion/poseFeed.js";
import type { Settings } from "../../settings/schema.js";
import type { Assignment } from "./assignment.js";

/** In metres: how far off its path a robot was carried, and how far along it beyond where it could have stopped. */
const [ASIDE, AHEAD] = [1, 0.5];

/** Tells from a robot's poses that it has been carried, dragged or driven by hand since it set out. */
export class CarryWatch {
  /** When the robot was last seen to move. */
  movedAt = -Infinity;
  private lastOnPath: Point | undefined;
  private overrun = 0;
  private asideSince = Infinity;
  private isCertain = false;

  constructor(
    private readonly feed: PoseFeed,
    private readonly settings: Settings,
  ) {}

  /** One wild pose is over within the reaction time. */
  isCarried(now: number): boolean {
    return this.isCertain || now - this.asideSince >= this.settings.reactionTime;
  }

  /** For when its follower says so. */
  confirm(): void {
    this.isCertain = true;
  }

  reset(): void {
    [this.lastOnPath, this.overrun, this.asideSince, this.isCertain] = [undefined, 0, Infinity, false];
  }

  /** Call for each pose that is on the robot's path. Returns whether the robot can have driven there. */
  follow({ tracker, mode, speed, robot }: Assignment): boolean {
    const { feed, settings, lastOnPath = tracker.position } = this;
    const { interval } = feed.smoother;
    const way = Math.min(tracker.stride, distance(lastOnPath, tracker.position));
    // A robot that is told to drive may be faster than it should, so only a leap counts against it.
    const overrun = mode === "idle" ? this.overrun + way : way - speed * interval;
    this.overrun = feed.isStanding || interval > settings.poseTimeout ? 0 : Math.max(0, overrun);
    this.lastOnPath = tracker.position;
    this.isCertain ||= this.overrun > AHEAD + stoppingDistance(robot.exploreSpeed, settings);
    return !this.isCertain;
  }

  /** Call for each pose. */
  observe(pose: Point, now: number): void {
    const isAside = this.lastOnPath !== undefined && distance(pose, this.lastOnPath) > ASIDE;
    this.asideSince = isAside ? Math.min(this.asideSince, now) : Infinity;
    if (!this.feed.isStanding) this.movedAt = now;
  }
}

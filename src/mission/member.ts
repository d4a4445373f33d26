import { distance, type Point } from "../geometry/point.js";
import { polylineLength, segmentsOf, type Polyline } from "../geometry/polyline.js";
import { distanceToSegment } from "../geometry/segment.js";
import type { Waypoint } from "../model/route.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { IDLE_ORDER, type Order } from "./orders.js";
import type { Pilot } from "./pilot.js";
import { PoseFeed } from "./poseFeed.js";
import type { RobotCondition, RobotStatus, Trouble } from "./status.js";
import type { WorkRecord } from "./workRecord.js";

/** Between poses further apart than this, in metres, a robot is taken to have kept to its path's corners. */
const LONG_STRIDE = 0.1;
/** A pose this near, in metres, to where a path begins needs no second look. */
const EXACT = 0.002;

/** A robot that is out of the mission. Its centre stands somewhere on `line`; with no line, it is not on the deck. */
export interface Wreck {
  readonly trouble: Trouble;
  readonly since: number;
  readonly line: Polyline;
}

/** All that the mission knows of one robot. */
export class Member {
  readonly feed: PoseFeed;
  /** The path that it was last sent. */
  path: readonly Waypoint[] = [];
  /** There is one from when the fleet sets out on a plan until the next plan comes. */
  pilot: Pilot | undefined;
  wreck: Wreck | undefined;
  /** How often it has got stuck or strayed. */
  strikes = 0;
  astraySince = Infinity;
  order: Order = IDLE_ORDER;
  orderedAt = -Infinity;
  warnedAt = -Infinity;

  constructor(
    readonly robot: Robot,
    private readonly settings: Settings,
  ) {
    this.feed = new PoseFeed(settings.poseTimeout);
  }

  get name(): string {
    return this.robot.name;
  }

  get isAtPathStart(): boolean {
    const { position, smoother, isStanding } = this.feed;
    const tolerance = isStanding ? this.settings.offTrackDistance / 2 + 3 * smoother.error : EXACT;
    return position !== undefined && this.path.length > 0 && distance(position, this.path[0]) <= tolerance;
  }

  /** Whether it is out of the mission, and now reports a place that its obstacle does not cover. */
  get hasLeftWreck(): boolean {
    const { position, smoother } = this.feed;
    if (!this.wreck || !position) return false;
    const { line } = this.wreck;
    const tolerance = this.settings.offTrackDistance + smoother.leash;
    return segmentsOf([...line.slice(0, 1), ...line]).every((leg) => distanceToSegment(position, ...leg) > tolerance);
  }

  /** Moves the pilot on by an accepted pose, and records the way that the robot came. */
  follow(pose: Point, now: number, work: WorkRecord): void {
    const last = work.lastPlace(this.name);
    if (!this.pilot || this.wreck || !last) return;
    const { tracker, course } = this.pilot;
    tracker.update(pose, this.feed.smoother);
    this.astraySince = tracker.isAstray ? Math.min(this.astraySince, now) : Infinity;
    if (tracker.isAstray) return;
    const travels = course.corners[course.legAt(tracker.progress)].mode === "transit";
    const stroke = this.pilot.isFilling(now) ? "fill" : travels ? "transit" : "explore";
    // Noise must not grow the trail of a robot that stands, however long it does.
    const rests = this.feed.isStanding && tracker.stride === 0;
    const corners =
      tracker.stride > LONG_STRIDE ? course.piece(tracker.progress - tracker.stride, tracker.progress) : [];
    const places = [...corners.slice(1, -1), rests ? last : tracker.position];
    const span = Math.max(0, this.feed.measuredAt - (work.timeOrigin ?? 0) - last.t);
    places.forEach(({ x, y }, index) => {
      work.observe(this.name, { x, y, t: last.t + (span * (index + 1)) / places.length, stroke });
    });
  }

  status(now: number): RobotStatus {
    const { pilot, feed } = this;
    const condition = this.condition(now);
    return {
      name: this.name,
      condition,
      mode: this.order.mode,
      position: feed.position && { x: feed.position.x, y: feed.position.y },
      waitingFor: condition === "holding" ? pilot?.blocker?.robot.name : undefined,
      progressM: pilot?.progress ?? 0,
      pathLengthM: polylineLength(this.path),
      offTrackM: pilot?.tracker.offTrack ?? 0,
      poseAgeS: now - feed.measuredAt,
      droppedPoses: feed.dropped,
    };
  }

  private condition(now: number): RobotCondition {
    if (!this.feed.position && !this.wreck?.line.length) return "unseen";
    if (this.wreck) return this.wreck.trouble;
    if (!this.feed.isFresh(now)) return "stale";
    if (this.order.mode !== "idle") return "working";
    if (this.pilot?.isDone) return "done";
    return this.pilot?.isHolding && this.pilot.blocker ? "holding" : "standing";
  }
}

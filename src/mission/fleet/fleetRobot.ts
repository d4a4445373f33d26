import { add, distance, type Point } from "../../geometry/point.js";
import { distanceToPolyline, polylineLength, type Polyline } from "../../geometry/polyline.js";
import { IDLE_ORDER, type Order } from "../../model/orders.js";
import type { Waypoint } from "../../model/route.js";
import type { StrokeMark, StrokeReport } from "../../model/strokeOrders.js";
import { PoseFeed } from "../../motion/poseFeed.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { MissionRecord } from "../record/missionRecord.js";
import type { Errand, RobotCondition, RobotStatus, Trouble } from "../status.js";
import { Battery } from "../supplies/battery.js";
import { Tank } from "../supplies/tank.js";
import type { Assignment } from "./assignment.js";
import { nearerBy, pathsLeftFrom } from "./handover.js";
import { StrokeTracker } from "./strokeTracker.js";

/** Between poses further apart than this, in metres, a robot is taken to have kept to its path's corners. */
const LONG_STRIDE = 0.1;
/** A pose this near, in metres, to where a path begins needs no second look. */
const EXACT = 0.002;
/** A robot that stands has not moved until it is this many metres, beyond its noise, from where it was noted. */
const LEAST_MOVE = 0.01;
/** A robot that is this many metres nearer to one of two paths, beyond its noise, is on that one. */
const TELLING_GAP = 0.03;
const FIRST_LOOKS = 5;
/** In seconds. */
const DETECTOR_TIMEOUT = 1.5;

/** All that the mission knows of one robot. */
export class FleetRobot {
  readonly feed: PoseFeed;
  readonly tank: Tank;
  readonly battery = new Battery();
  /** Why it is to stay at the depot and do no work, and whether its path was planned for that. */
  rest: "refilling" | "charging" | undefined;
  isPlannedToRest = false;
  /** Whether its strokes take more sealant than it has, and how far along its path a wet bead lets it go. */
  runsLow = false;
  wetHalt = Infinity;
  /** The path that it was last sent, and where along that it refills. */
  path: readonly Waypoint[] = [];
  stops: readonly number[] = [];
  /** The strokes of that path. */
  strokes = new StrokeTracker();
  /** Its latest word on its nozzle. */
  report: StrokeReport | undefined;
  /** For a robot that does not drive, the line that the others' paths keep clear of. */
  plannedLine: Polyline = [];
  /** There is one from when the fleet sets out, for as long as the robot has a path to drive. */
  assignment: Assignment | undefined;
  /** The last one that it had, until it has another. */
  private former: Assignment | undefined;
  /** How many looks of its detector the record has taken, and when the latest came, taken or not. */
  detector = { looks: 0, heardAt: -Infinity };
  /** Why it is out of the mission, and since when. It is then a wreck: an obstacle to the others. */
  outage: { readonly trouble: Trouble; readonly since: number } | undefined;
  astraySince = Infinity;
  order: Order = IDLE_ORDER;
  orderedAt = -Infinity;

  constructor(
    readonly robot: Robot,
    private readonly settings: Settings,
    private readonly record: MissionRecord,
  ) {
    this.feed = new PoseFeed(settings.poseTimeout);
    this.tank = new Tank(settings, () => record.work?.sealing.sealant.useOf(robot.name) ?? { laid: 0, sinceRefill: 0 });
  }

  get name(): string {
    return this.robot.name;
  }

  /** The line on which its centre may stand, if it is not heard from again. Empty when nothing is known. */
  get line(): Polyline {
    return this.record.whereabouts.lineOf(this.robot);
  }

  /** Whether it may be anywhere on the deck. */
  get isUnaccountedFor(): boolean {
    return !this.feed.position && this.line.length === 0 && !this.settings.offDeck.includes(this.name);
  }

  get mark(): StrokeMark {
    const { order, done } = this.strokes;
    return { id: order.id, done, stamp: this.record.work?.sealing.beads.latestOf(this.name)?.stamp ?? 0 };
  }

  /** What it stands and waits for, other than traffic or a plan. */
  get errand(): Errand | undefined {
    const { assignment, outage, rest } = this;
    if (!assignment || outage || this.order.mode !== "idle") return undefined;
    if (assignment.isAtStop || rest === "refilling") return "refilling";
    if (rest && this.isPlannedToRest && assignment.isDone) return rest;
    return assignment.isHolding && assignment.halt === this.wetHalt && this.wetHalt < assignment.progress + LEAST_MOVE
      ? "curing"
      : undefined;
  }

  get isOnDeck(): boolean {
    return this.feed.position !== undefined && this.record.distanceToDeck(this.feed.position) === 0;
  }

  /** A base may stand while its nozzle works, so the order to stop must have had time to act and be answered too. */
  isAtRest(now: number): boolean {
    const { reactionTime, heartbeatPeriod } = this.settings;
    return this.feed.isStanding && now - (this.assignment?.drivenAt ?? -Infinity) > reactionTime + heartbeatPeriod;
  }

  /** Whether it has a detector that has not yet had time to tell where the cracks about it are. */
  isLookingAbout(now: number): boolean {
    return this.detector.looks < FIRST_LOOKS && now - this.detector.heardAt < DETECTOR_TIMEOUT;
  }

  get isAtPathStart(): boolean {
    const { position, smoother, isStanding } = this.feed;
    const tolerance = isStanding ? this.settings.offTrackDistance / 2 + 3 * smoother.error : EXACT;
    return position !== undefined && this.path.length > 0 && distance(position, this.path[0]) <= tolerance;
  }

  /** For a robot that will not drive: whether the others' paths were planned round its place, or it is clear of the deck. */
  get isPlannedFor(): boolean {
    const { bodyRadius, trackingMargin } = this.settings;
    const tolerance = Math.max(trackingMargin, LEAST_MOVE) + 3 * this.feed.smoother.error;
    const isHarmless = (point: Point) =>
      distanceToPolyline(point, this.plannedLine) <= tolerance || this.record.distanceToDeck(point) > bodyRadius;
    return this.line.every(isHarmless);
  }

  /** Moves on by an accepted pose, and records the way that the robot came or the place where it stands. */
  follow(pose: Point, now: number): void {
    const { assignment, outage, feed } = this;
    if (assignment && !outage) this.drive(assignment, pose, now);
    const { whereabouts } = this.record;
    const drives = assignment && !outage && !assignment.isDone && !assignment.tracker.isAstray;
    if (drives || !feed.position) return whereabouts.note(this.name, []);
    const noted = whereabouts.notedLineOf(this.name);
    const hasMoved = noted.length !== 1 || distance(feed.position, noted[0]) > LEAST_MOVE + 6 * feed.smoother.error;
    if (hasMoved) whereabouts.note(this.name, [feed.position]);
  }

  /** `clockOffset` is how far the host's clock is ahead of the mission's. */
  takeReport(report: StrokeReport, clockOffset: number, now: number): void {
    const { strokes, name } = this;
    const { id, done, bead, nozzle } = report;
    const sum = bead.reduce((all, point) => all + point.x + point.y + point.stamp, done + nozzle.x + nozzle.y);
    if (!Number.isFinite(sum)) return;
    this.report = report;
    strokes.isReported = true;
    this.record.workSoFar?.takeBead(name, bead, clockOffset, now);
    this.disownDryBead();
    if (id !== strokes.order.id) return;
    strokes.done = Math.max(strokes.done, done);
    if (this.assignment) this.assignment.formerPaths = [];
  }

  takeSealant(litres: number, now: number): void {
    this.tank.read(litres, now);
    this.disownDryBead();
  }

  /** Makes it a wreck. One that fell silent on its way may have rolled on. */
  takeOut(trouble: Trouble, now: number): void {
    const { assignment, feed } = this;
    const rolled = trouble === "silent" && assignment && !assignment.tracker.isAstray;
    if (feed.position) {
      this.record.whereabouts.note(this.name, rolled ? assignment.restingLine(feed.measuredAt) : [feed.position]);
    }
    if (assignment) this.plannedLine = assignment.path.piece(assignment.progress, assignment.clearTo);
    this.outage = { trouble, since: now };
  }

  readmit(): void {
    this.withdraw();
    this.outage = undefined;
  }

  /** Ends its assignment. */
  withdraw(): void {
    [this.former, this.assignment] = [this.assignment ?? this.former, undefined];
    this.astraySince = Infinity;
  }

  assign(assignment: Assignment): void {
    this.withdraw();
    const { former, report, settings } = this;
    [this.former, this.assignment] = [undefined, assignment];
    // A robot that has reported the strokes of this path has the path.
    if (former && report?.id !== assignment.strokes.order.id) {
      assignment.formerPaths = pathsLeftFrom(assignment.path.corners[0], former, settings);
    }
  }

  /** Whether it has crept as far as it may without showing which path it has, and has kept to a former one. */
  get hasMissedPath(): boolean {
    const { assignment } = this;
    if (!assignment?.isHolding || assignment.blocker !== assignment) return false;
    return assignment.formerPaths.some(
      (former) => nearerBy(assignment, former) > assignment.tracker.blur + TELLING_GAP,
    );
  }

  status(now: number): RobotStatus {
    const { assignment, feed } = this;
    const condition = this.condition(now);
    return {
      name: this.name,
      condition,
      mode: this.order.mode,
      position: feed.position,
      nozzle: feed.isFresh(now) && this.report ? { place: this.report.nozzle, isOpen: this.report.isOpen } : undefined,
      waitingFor: condition === "holding" ? assignment?.blocker?.robot.name : undefined,
      progressM: assignment?.progress ?? 0,
      pathLengthM: polylineLength(this.path),
      offTrackM: assignment?.tracker.offTrack ?? 0,
      poseAgeS: now - feed.measuredAt,
      droppedPoses: feed.dropped,
      litres: this.tank.level,
      charge: this.battery.charge,
    };
  }

  /** An empty tank seals nothing. It may have been empty since it last said that it was not. */
  private disownDryBead(): void {
    if (this.tank.isEmpty)
      this.record.workSoFar?.noteTank("dry", this.name, this.tank.heldAt - this.settings.reactionTime);
  }

  private drive(assignment: Assignment, pose: Point, now: number): void {
    const { work } = this.record;
    const last = work?.lastPlace(this.name);
    if (!work || !last) return;
    const { tracker, path } = assignment;
    tracker.update(pose, this.feed.smoother);
    this.astraySince = tracker.isAstray ? Math.min(this.astraySince, now) : Infinity;
    if (tracker.isAstray) return;
    assignment.formerPaths = assignment.formerPaths.filter(
      (former) => nearerBy(assignment, former) > -tracker.blur - TELLING_GAP,
    );
    const travels = path.corners[path.legAt(tracker.progress)].mode === "transit";
    // What a detector saw while its link was down never came, so that ground is not sensed.
    const wasUnheard = this.detector.looks > 0 && this.feed.smoother.interval > this.settings.poseTimeout / 2;
    const arrival = assignment.isFilling(now) ? "fill" : wasUnheard ? "jump" : travels ? "transit" : "explore";
    // Noise must not grow the trail of a robot that stands, however long it does.
    const rests = this.feed.isStanding && tracker.stride === 0;
    const corners = tracker.stride > LONG_STRIDE ? path.piece(tracker.progress - tracker.stride, tracker.progress) : [];
    const places = [
      ...corners.slice(1, -1).map((corner) => add(corner, tracker.offset)),
      rests ? last : tracker.position,
    ];
    const span = Math.max(0, this.feed.measuredAt - (work.timeOrigin ?? 0) - last.t);
    places.forEach(({ x, y }, index) => {
      work.observe(this.name, { x, y, t: last.t + (span * (index + 1)) / places.length, arrival });
    });
    if (this.strokes.isReported || arrival !== "fill") return;
    const reach = this.settings.nozzleRadius + tracker.stride;
    const bead = this.strokes.infer(tracker.position, tracker.progress, reach, this.feed.measuredAt);
    work.lay(this.name, bead);
    this.disownDryBead();
  }

  private condition(now: number): RobotCondition {
    if (!this.feed.position && !(this.outage && this.line.length > 0)) return "unseen";
    if (this.outage) return this.outage.trouble;
    if (!this.feed.isFresh(now)) return "stale";
    if (this.order.mode !== "idle") return "working";
    if (this.errand) return this.errand;
    if (this.assignment?.isDone) return "done";
    return this.assignment?.isHolding && this.assignment.blocker ? "holding" : "standing";
  }
}

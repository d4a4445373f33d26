import { add, distance, type Point } from "../../geometry/point.js";
import { distanceToPolyline, polylineLength, type Polyline } from "../../geometry/polyline.js";
import { IDLE_ORDER, type Order } from "../../model/orders.js";
import type { Waypoint } from "../../model/route.js";
import type { StrokeMark, StrokeReport } from "../../model/strokeOrders.js";
import { hasWheels, headingBetween, turnBetween, type Headed } from "../../model/wheels.js";
import { PoseFeed } from "../../motion/poseFeed.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { MissionRecord } from "../record/missionRecord.js";
import type { Awaited, RobotStatus } from "../status.js";
import { Battery } from "../supplies/battery.js";
import type { DepotStay, TurnHome } from "../supplies/depot.js";
import { Tank } from "../supplies/tank.js";
import type { Assignment } from "./assignment.js";
import { CarryWatch } from "./carryWatch.js";
import { FollowerWatch } from "./followerWatch.js";
import { nearerBy, pathsLeftFrom } from "./handover.js";
import { conditionOf, reasonOf } from "./robotCondition.js";
import { RobotState, type StateName } from "./robotState.js";
import { StopSignals } from "./stopSignals.js";
import { StrokeTracker } from "./strokeTracker.js";

/** Between poses further apart than this, in metres, a robot is taken to have kept to its path's corners. */
const LONG_STRIDE = 0.1;
/** A pose this near, in metres, to where a path begins needs no second look. */
const EXACT = 0.002;
/** A robot that stands has not moved until it is this many metres, beyond its noise, from where it was noted. */
const LEAST_MOVE = 0.01;
/** A robot that is this many metres nearer to one of two paths, beyond its noise, is on that one. */
const TELLING_GAP = 0.03;
/** In radians: more than the noise of a heading. */
const NOTABLE_TURN = 0.1;
const FIRST_LOOKS = 5;
/** In seconds. */
const DETECTOR_TIMEOUT = 1.5;

/** All that the mission knows of one robot. */
export class FleetRobot {
  readonly state = new RobotState();
  readonly feed: PoseFeed;
  readonly stopSignals = new StopSignals();
  readonly follower: FollowerWatch;
  readonly carryWatch: CarryWatch;
  readonly tank: Tank;
  readonly battery = new Battery();
  /** The goal of its state that its path was planned for. */
  plannedGoal: RobotState["goal"];
  /** How often it has got stuck or strayed, and fallen silent, since the operator last called it back. */
  mishaps = 0;
  silences = 0;
  /** What the depot keeps of it. */
  depot: { stay?: DepotStay; turn?: TurnHome; way?: { readonly from: Point; readonly metres: number } } = {};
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
  /** While it is withdrawn, no bead that it has laid since this time counts. */
  struckFrom = Infinity;
  /** When it was last free to drive. */
  freeAt: number | undefined;
  astraySince = Infinity;
  order: Order = IDLE_ORDER;
  orderedAt = -Infinity;

  constructor(
    readonly robot: Robot,
    private readonly settings: Settings,
    private readonly record: MissionRecord,
  ) {
    this.feed = new PoseFeed(settings.poseTimeout);
    this.follower = new FollowerWatch(robot, settings);
    this.carryWatch = new CarryWatch(this.feed, settings);
    for (const name of record.robotStates.get(robot.name) ?? []) this.state.set(name, true, 0);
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

  /** What it stands and waits for, other than traffic, a plan or the operator. */
  get awaits(): Awaited | undefined {
    const { assignment, state } = this;
    if (!assignment || state.cause || this.order.mode !== "idle") return undefined;
    if (assignment.isAtStop || this.staysToRefill) return "refilling";
    if (state.goal === "depot" && this.plannedGoal === "depot" && assignment.isDone) return "charging";
    return assignment.isHolding && assignment.halt === this.wetHalt && this.wetHalt < assignment.progress + LEAST_MOVE
      ? "curing"
      : undefined;
  }

  get staysToRefill(): boolean {
    return this.state.has("refilling") && this.state.goal === "depot";
  }

  /** Why it cannot be driven as planned; empty if it can. */
  get fault(): string {
    return this.follower.faultOf(this.feed);
  }

  /** The seconds that the plan allows for the rest of its path. */
  get secondsLeft(): number {
    const { path, assignment } = this;
    return assignment?.isDone ? 0 : (path.at(-1)?.t ?? 0) - (assignment?.path.timeAt(assignment.progress) ?? 0);
  }

  get isOnDeck(): boolean {
    return this.feed.position !== undefined && this.record.ground.distanceToDeck(this.feed.position) === 0;
  }

  /** Whether any of its body is in one. */
  get isInKeepOut(): boolean {
    const { position, smoother } = this.feed;
    // Noise must not take a robot that stands at the rim in and out by turns.
    const doubt = (this.state.has("kept_out") ? -1 : 1) * 4 * smoother.error;
    return position !== undefined && this.record.ground.distanceToKeepOut(position) < this.settings.bodyRadius - doubt;
  }

  /** A base may stand while its nozzle works, so the order to stop must have had time to act and be answered too. */
  isAtRest(now: number): boolean {
    const { reactionTime, heartbeatPeriod } = this.settings;
    return this.feed.isStanding && now - (this.assignment?.drivenAt ?? -Infinity) > reactionTime + heartbeatPeriod;
  }

  /** Whether it has a detector that has not yet had time to tell where the cracks about it are. */
  isLookingAbout(now: number): boolean {
    return this.detector.looks < FIRST_LOOKS && this.hasDetector(now);
  }

  hasDetector(now: number): boolean {
    return now - this.detector.heardAt < DETECTOR_TIMEOUT;
  }

  get isAtPathStart(): boolean {
    const { position, yaw, smoother, isStanding } = this.feed;
    const tolerance = isStanding ? this.settings.offTrackDistance / 2 + 3 * smoother.error : EXACT;
    const start = this.path.at(0);
    if (!position || !start) return false;
    return distance(position, start) <= tolerance && Math.abs(turnBetween(yaw, start.heading ?? yaw)) <= NOTABLE_TURN;
  }

  /** Its measured heading, as a key to spread. There is none without `wheels`. */
  get headed(): Headed {
    return hasWheels(this.settings) && this.feed.position ? { heading: turnBetween(0, this.feed.yaw) } : {};
  }

  /** For a robot that will not drive: whether the others' paths were planned round its place, or it is clear of the deck. */
  get isPlannedFor(): boolean {
    const { bodyRadius, trackingMargin } = this.settings;
    const tolerance = Math.max(trackingMargin, LEAST_MOVE) + 3 * this.feed.smoother.error;
    const isHarmless = (point: Point) =>
      distanceToPolyline(point, this.plannedLine) <= tolerance || this.record.ground.distanceToDeck(point) > bodyRadius;
    return this.line.every(isHarmless);
  }

  /** Moves on by an accepted pose, and records the way that the robot came or the place where it stands. */
  follow(pose: Point, now: number): void {
    const { assignment, feed } = this;
    const { isOut } = this.state;
    if (assignment && !isOut) this.drive(assignment, pose, now);
    this.carryWatch.observe(pose, now);
    const { whereabouts } = this.record;
    const drives = assignment && !isOut && !assignment.isDone && !assignment.tracker.isAstray;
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
    this.disownBead();
    if (id !== strokes.order.id) return;
    strokes.done = Math.max(strokes.done, done);
    if (this.assignment) this.assignment.formerPaths = [];
  }

  takeSealant(litres: number, now: number): void {
    this.tank.read(litres, now);
    this.disownBead();
  }

  enter(name: StateName, now: number): void {
    const { assignment, feed, state } = this;
    const wasOut = state.isOut;
    state.set(name, true, now);
    if (wasOut || !state.isOut) return;
    // One that fell silent on its way may have rolled on.
    const rolled = name === "silent" && assignment && !assignment.tracker.isAstray;
    if (feed.position) {
      this.record.whereabouts.note(this.name, rolled ? assignment.restingLine(feed.measuredAt) : [feed.position]);
    }
    if (assignment) this.plannedLine = assignment.path.piece(assignment.progress, assignment.clearTo);
    if (name === "silent") this.carryWatch.reset();
  }

  /** A wreck that comes back into the mission needs a new path. */
  leave(now: number, ...names: readonly StateName[]): void {
    const { state } = this;
    const wasOut = state.isOut;
    for (const name of names) state.set(name, false, now);
    if (names.includes("carried")) this.carryWatch.reset();
    if (names.includes("withdrawn")) this.struckFrom = Infinity;
    if (wasOut && !state.isOut) this.endAssignment();
  }

  /** Strikes its last seconds of bead, counted from when it was last free to drive. Returns the metres. */
  withdraw(redoSeconds: number, now: number): number {
    this.enter("withdrawn", now);
    const work = this.record.workSoFar;
    // After a restart only its bead tells when that was.
    const until = this.freeAt ?? now - (work ? work.clock.now - (work.sealing.beads.latestOf(this.name)?.t ?? 0) : 0);
    if (redoSeconds > 0) this.struckFrom = Math.min(this.struckFrom, until - redoSeconds);
    return this.disownBead();
  }

  endAssignment(): void {
    [this.former, this.assignment] = [this.assignment ?? this.former, undefined];
    this.astraySince = Infinity;
    if (!this.state.isOut) this.carryWatch.reset();
  }

  assign(assignment: Assignment): void {
    this.endAssignment();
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
    const condition = conditionOf(this, now);
    return {
      name: this.name,
      condition,
      reason: reasonOf(this, now),
      mode: this.order.mode,
      position: feed.position,
      ...this.headed,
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

  /** An empty tank seals nothing, and may have been empty since it last said that it was not. Returns the metres. */
  private disownBead(): number {
    const { tank, struckFrom, settings } = this;
    const from = Math.min(struckFrom, tank.isEmpty ? tank.heldAt - settings.reactionTime : Infinity);
    return from < Infinity ? this.record.strike(this.name, from) : 0;
  }

  private drive(assignment: Assignment, pose: Point, now: number): void {
    const { work } = this.record;
    const last = work?.lastPlace(this.name);
    if (!work || !last) return;
    const { tracker, path } = assignment;
    tracker.update(pose, this.feed.smoother);
    this.astraySince = tracker.isAstray ? Math.min(this.astraySince, now) : Infinity;
    if (tracker.isAstray || !this.carryWatch.follow(assignment)) return;
    assignment.formerPaths = assignment.formerPaths.filter(
      (former) => nearerBy(assignment, former) > -tracker.blur - TELLING_GAP,
    );
    const travels = path.corners[path.legAt(tracker.progress)].mode === "transit";
    // What a detector saw while its link was down never came, so that ground is not sensed.
    const wasUnheard = this.detector.looks > 0 && this.feed.smoother.interval > this.settings.poseTimeout / 2;
    const arrival = assignment.isFilling(now) ? "fill" : wasUnheard ? "jump" : travels ? "transit" : "explore";
    // Noise must not grow the trail of a robot that stands, however long it does.
    const { headed } = this;
    const hasTurned = Math.abs(turnBetween(last.heading ?? 0, headed.heading ?? 0)) > NOTABLE_TURN;
    const stands = this.feed.isStanding && tracker.stride === 0 && !hasTurned;
    const corners = tracker.stride > LONG_STRIDE ? path.piece(tracker.progress - tracker.stride, tracker.progress) : [];
    const places = [
      ...corners.slice(1, -1).map((corner) => add(corner, tracker.offset)),
      stands ? last : tracker.position,
    ];
    const span = Math.max(0, work.clock.timeAt(this.feed.measuredAt) - last.t);
    places.forEach(({ x, y }, index) => {
      const share = (index + 1) / places.length;
      const turned = headingBetween(last, stands ? last : headed, share);
      work.observe(this.name, { x, y, t: last.t + span * share, arrival, ...turned });
    });
    if (this.strokes.isReported || arrival !== "fill") return;
    const reach = this.settings.nozzleRadius + tracker.stride;
    const bead = this.strokes.infer(tracker.position, tracker.progress, reach, this.feed.measuredAt);
    work.lay(this.name, bead);
    this.disownBead();
  }
}

import { distance, lerp, type Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Track } from "../../model/route.js";
import type { SeenLine } from "../../model/sightings.js";
import type { Site } from "../../model/site.js";
import type { BeadPoint } from "../../model/strokeOrders.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { blindDistance, brakingDistance } from "../../motion/braking.js";
import { cornerCut } from "../../motion/corners.js";
import type { BeadEntry } from "./beadRecord.js";
import type { JournalRecord } from "./journal.js";
import { RecordClock } from "./recordClock.js";
import { SealingRecord } from "./sealingRecord.js";
import type { Knot } from "./seenCracks.js";
import { SightingFilter } from "./sightingFilter.js";
import { Trail, type TrailPoint } from "./trail.js";
import { withFillDuring, withoutFillDuring } from "./withFillDuring.js";
import { WorkDone } from "./workDone.js";

const TRAIL_TOLERANCE = 0.003;
/** A robot's place is written down at least this often, in metres: it is the most that a crash can lose. */
const FILL_ENTRY_SPACING = 0.03;
const ENTRY_SPACING = 0.5;
/** In metres. At the kerb a route has the crack only just in reach, so the record cannot ask for more than that. */
const REACH_ROUNDING = 0.001;
/** Poses that are found to be off are taken to have been so for this many seconds before. */
const HINDSIGHT = 30;
/** In seconds. */
const LONGEST_UNHEARD = 1;
/** A robot that shuffles drives this many times as far as its trail shows. */
const UNSEEN_WAY = 1.2;

/** A piece of a trail, and how far to each side of it the ground is surely sensed. */
export interface Swath {
  readonly line: Polyline;
  readonly radius: number;
}

interface Log {
  readonly trail: Trail;
  entered?: TrailPoint;
  /** The last entry from before a restart. */
  replayed?: TrailPoint;
}

/**
 * What the robots are measured to have done. Cracks are marked from the journal's entries alone, so replaying those
 * gives back the same record.
 */
export class WorkRecord {
  readonly sealing: SealingRecord;
  readonly done: WorkDone;
  readonly clock = new RecordClock();
  /** Whether the fleet has set out since the planner started. */
  hasSetOut = false;
  private readonly filter: SightingFilter;
  private readonly logs = new Map<string, Log>();
  /** Each allowance, from the time in the trails at which it begins to count; the latest is last. */
  private readonly allowances = [{ from: -Infinity, metres: 0 }];

  constructor(
    survey: Site,
    private readonly settings: Settings,
    private readonly write: (record: JournalRecord) => void,
  ) {
    this.sealing = new SealingRecord(survey, settings);
    this.done = new WorkDone(this.sealing, settings);
    this.filter = new SightingFilter(this.sealing.seen, settings);
  }

  /** The metres by which plans widen `tracking_margin`, and the record doubts the trails, for errors that were measured. */
  get allowance(): number {
    return this.allowances[this.allowances.length - 1].metres;
  }

  /** How far within the nozzle's reach a crack point must have been to be surely filled. */
  get doubt(): number {
    return this.settings.trackingMargin / 3 + this.allowance;
  }

  /** A margin wider than corners need says that the poses may be off, by about this many metres. */
  get poseDoubt(): number {
    return Math.max(0, this.settings.trackingMargin / 2 - cornerCut(false, this.settings));
  }

  get hasBegun(): boolean {
    return this.logs.size > 0;
  }

  /** An allowance only grows. */
  allow(metres: number): void {
    if (metres <= this.allowance) return;
    const from = this.clock.endTime - HINDSIGHT;
    this.sealing.cracks.doubtSince(from, metres - this.allowance);
    this.allowances.push({ from, metres });
  }

  /** Takes the mission's time and the host's. A journal of format 3 or older has no clock, and gets one here. */
  readClock(now: number, hostTime: number): void {
    this.clock.read(now, hostTime);
    if (this.hasBegun) this.startClock();
  }

  setOutFrom(robot: string, place: Omit<TrailPoint, "t" | "arrival">): void {
    this.hasSetOut = true;
    this.startClock();
    this.observe(robot, { ...place, t: this.clock.now, arrival: "jump" });
  }

  observe(robot: string, sample: TrailPoint): void {
    const log = this.logOf(robot);
    const previous = log.trail.points.at(-1);
    if (log.trail.add(sample) && previous) this.enter(robot, previous);
    const { entered } = log;
    const spacing = sample.arrival === "fill" ? FILL_ENTRY_SPACING : ENTRY_SPACING;
    if (entered?.arrival !== sample.arrival || distance(entered, sample) >= spacing) this.enter(robot, sample);
  }

  /** Takes an entry from the journal. */
  replay(robot: string, entry: TrailPoint): void {
    const log = this.logOf(robot);
    log.trail.add(entry);
    log.replayed = entry;
    this.account(log, entry);
  }

  /** Enters what is new in a robot's report. `clockOffset` is how far the host's clock is ahead of the mission's. */
  takeBead(robot: string, bead: readonly BeadPoint[], clockOffset: number, now: number): void {
    const latest = this.sealing.beads.latestOf(robot)?.stamp;
    const begunAt = now + clockOffset - this.clock.timeAt(now);
    // A stamp that lies ahead is from before the clock jumped back.
    const since = latest === undefined ? begunAt : latest > now + clockOffset + LONGEST_UNHEARD ? -Infinity : latest;
    this.lay(robot, this.sealing.beads.newsIn(robot, bead, since), clockOffset);
  }

  lay(robot: string, points: readonly BeadPoint[], clockOffset = 0): void {
    for (const { x, y, stamp, begins } of points) {
      const latest = this.sealing.beads.latestOf(robot);
      // A stamp from before a restart may be of another clock.
      const t = Math.max(
        Math.min(this.clock.timeAt(stamp - clockOffset), this.clock.now + LONGEST_UNHEARD),
        latest?.t ?? 0,
      );
      const entry = { x, y, t, stamp, begins };
      this.replayBead(robot, entry);
      this.write({ kind: "bead", robot, ...entry });
    }
  }

  replayBead(robot: string, entry: BeadEntry): void {
    this.sealing.lay(robot, entry);
    this.clock.note(entry.t);
  }

  noteRefill(robot: string): void {
    const t = this.clock.now;
    this.sealing.sealant.refill(robot, t);
    this.write({ kind: "refill", robot, t });
  }

  /** Takes back what a robot has laid since a time of the mission. Returns the metres. */
  strike(robot: string, since: number): number {
    const t = Math.max(-1, this.clock.timeAt(since));
    if (!((this.sealing.beads.strokesOf(robot).at(-1)?.at(-1)?.t ?? -Infinity) > t)) return 0;
    this.write({ kind: "dry", robot, t });
    return this.sealing.strike(robot, t);
  }

  /** How far a robot has driven since it last sealed, if that is under `most` metres. */
  sinceSealing(robot: string, most: number): number {
    const [trail, sealedAt] = [this.trailOf(robot), this.sealing.beads.latestOf(robot)?.t ?? NaN];
    let way = 0;
    for (let at = trail.length - 1; at > 0 && way < most && trail[at].t > sealedAt; at--) {
      const [from, to] = [trail[at - 1], trail[at]];
      way += UNSEEN_WAY * distance(from, to) * Math.min(1, (to.t - sealedAt) / (to.t - from.t));
    }
    return way < most && !Number.isNaN(sealedAt) ? way : Infinity;
  }

  /** Takes one look of a detector. Returns the knots that are new or have moved, and are not sealed. */
  see(robot: string, lines: readonly SeenLine[], viewer: Point, now: number): Knot[] {
    const weighed = this.filter.weigh(lines, viewer, 2 * this.poseDoubt + this.allowance, now);
    if (Object.values(weighed).every(({ length }) => length === 0)) return [];
    const from = this.sealing.seen.knots.length;
    const isFind = (weighed.knots.at(-3) ?? -1) >= from;
    const change = { ...weighed, ...(isFind && { finders: [{ from, robot, t: this.clock.timeAt(now) }] }) };
    this.write({ kind: "seen", ...change });
    return this.sealing.see(change);
  }

  /** Enters each robot's latest place. */
  flush(): void {
    for (const [robot, { trail }] of this.logs) this.enter(robot, trail.points[trail.points.length - 1]);
  }

  /** Enters that no robot fills any more. */
  close(): void {
    for (const [robot, { trail }] of this.logs) {
      const last = trail.points[trail.points.length - 1];
      if (last.arrival === "fill") this.observe(robot, { ...last, arrival: "explore" });
    }
    this.flush();
  }

  /**
   * When the host dies, a robot fills on until it misses the heartbeat, then brakes with its nozzle shut. Where it is
   * found tells how far that was.
   */
  creditUnseenFill(robot: Robot, foundAt: Point): void {
    const last = this.lastPlace(robot.name);
    if (last?.arrival !== "fill" || last !== this.logOf(robot.name).replayed) return;
    const { settings } = this;
    const way = distance(last, foundAt);
    const filledWay = way - brakingDistance(robot.fillSpeed, settings);
    const longest = blindDistance(robot.fillSpeed, settings);
    if (filledWay <= 0 || way > longest + FILL_ENTRY_SPACING) return;
    const t = last.t + filledWay / robot.fillSpeed;
    this.observe(robot.name, { ...last, ...lerp(last, foundAt, filledWay / way), t, arrival: "fill" });
    this.observe(robot.name, {
      ...last,
      x: foundAt.x,
      y: foundAt.y,
      t: t + settings.heartbeatTimeout,
      arrival: "explore",
    });
  }

  lastPlace(robot: string): TrailPoint | undefined {
    return this.trailOf(robot).at(-1);
  }

  swaths(): Swath[] {
    return this.allowances.flatMap(({ from, metres }, index) => {
      const until = this.allowances.at(index + 1)?.from ?? Infinity;
      const radius = this.settings.sensorRadius - 2 * TRAIL_TOLERANCE - this.poseDoubt - metres;
      return [...this.logs.values()].flatMap(({ trail }) => trail.lines(from, until)).map((line) => ({ line, radius }));
    });
  }

  fillLines(): Polyline[] {
    return [...this.logs.values()].flatMap(({ trail: { points } }) =>
      points.flatMap((to, at) => (to.arrival === "fill" && at > 0 ? [[points[at - 1], to]] : [])),
    );
  }

  trailOf(robot: string): readonly TrailPoint[] {
    return this.logs.get(robot)?.trail.points ?? [];
  }

  /** Without the wait at its end. */
  trackOf(robot: string): Track {
    const strokes = this.sealing.beads.strokesOf(robot).map((stroke) => stroke.map(({ x, y, t }) => ({ x, y, t })));
    const trail = this.logs.get(robot)?.trail.waypoints() ?? [];
    const waypoints = withFillDuring(withoutFillDuring(trail, this.sealing.struck.get(robot) ?? []), strokes);
    const [end, { refills }] = [waypoints[waypoints.length - 1], this.sealing.sealant.useOf(robot)];
    const lastAway = waypoints.findLastIndex(
      (point) => point.mode === "fill" || distance(point, end) > TRAIL_TOLERANCE,
    );
    return {
      name: robot,
      waypoints: waypoints.slice(0, lastAway + 2),
      strokes,
      ...(refills.length > 0 && { refills: [...refills] }),
    };
  }

  private startClock(): void {
    const startedAt = this.clock.start();
    if (startedAt !== undefined) this.write({ kind: "clock", startedAt });
  }

  private logOf(robot: string): Log {
    const log = this.logs.get(robot) ?? { trail: new Trail(TRAIL_TOLERANCE) };
    this.logs.set(robot, log);
    return log;
  }

  private enter(robot: string, entry: TrailPoint): void {
    const log = this.logOf(robot);
    if (log.entered === entry) return;
    this.account(log, entry);
    this.write({ kind: "trail", robot, ...entry });
  }

  private account(log: Log, entry: TrailPoint): void {
    const from = entry.arrival === "jump" ? entry : (log.entered ?? entry);
    const reach = this.settings.nozzleRadius + REACH_ROUNDING;
    if (entry.arrival === "fill") this.sealing.cracks.markFilled(from, entry, reach, this.doubt);
    this.done.sense(from, entry);
    this.clock.note(entry.t);
    log.entered = entry;
  }
}

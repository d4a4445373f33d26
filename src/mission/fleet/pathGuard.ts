import { CloudGrid } from "../../geometry/cloudGrid.js";
import { clamp, distance, type Point } from "../../geometry/point.js";
import { toCloud } from "../../geometry/pointCloud.js";
import type { Plan } from "../../model/plan.js";
import { tankSpare } from "../../model/sealant.js";
import type { Deferred, Site } from "../../model/site.js";
import { hasWheels } from "../../model/wheels.js";
import { lastAtMost } from "../../motion/measuredPath.js";
import { shortestGap } from "../../motion/runs.js";
import type { Settings } from "../../settings/schema.js";
import type { MissionRecord } from "../record/missionRecord.js";
import { gridOf } from "../record/surveys.js";
import type { WorkRecord } from "../record/workRecord.js";
import type { PlanRequest } from "../replanning/planRequest.js";
import type { Assignment } from "./assignment.js";
import type { ClosureWatch } from "./closureWatch.js";
import { opensAt } from "./commitment.js";
import { correctedStrokes } from "./correctStrokes.js";
import { ExpectedBeads } from "./expectedBeads.js";
import type { FleetRobot } from "./fleetRobot.js";
import { wetHalt } from "./wetHalt.js";
import { workTest } from "./workTest.js";

/** In metres: how far a stroke may lie from its crack, and what keeps this test looser than the planner's. */
const [ON_CRACK, SLACK] = [0.025, 0.08];
/** In metres: how far ahead strokes and ground are looked at, and the step along the path. */
const [STROKES_AHEAD, GROUND_AHEAD, STEP] = [2.5, 12, 0.1];
/** In metres. A path may lie this much nearer to a new edge than plans do. */
const EDGE_SLACK = 0.01;
/** Of what plans leave in a tank, the share that no stroke may count on. */
const LAST_DROPS = 0.3;

/**
 * Holds each robot short of what its path no longer suits: ground that has been taken away, a crack that lies elsewhere,
 * a stroke that it has no sealant or no time for, or a wet bead.
 */
export class PathGuard {
  /** Seen cracks that no stroke serves, and that no request has been told of. */
  finds: Point[] = [];
  /** Whether a robot is held for strokes that only a new plan can replace. */
  isUrgent = false;
  /** Whether sightings have borne the survey out. Until they have, a robot with a detector seals only what has been seen. */
  isSurveyFirm = false;
  /** The finds of the request that is pending. */
  private asked: Point[] = [];
  private planned: CloudGrid | undefined;
  /** Stroke points that were stale at the latest request. A plan that keeps one has the last word. */
  private stale: Point[] = [];
  private excused: Point[] = [];
  private scope:
    { readonly site: Site; readonly deferred?: Deferred; readonly holds: (place: Point) => boolean } | undefined;
  private expected: ExpectedBeads | undefined;

  constructor(
    private readonly robots: readonly FleetRobot[],
    private readonly settings: Settings,
    private readonly record: MissionRecord,
    private readonly closure: ClosureWatch,
  ) {}

  /** Takes the places of seen cracks that are new or have moved. */
  notice(places: readonly Point[]): void {
    if (places.length === 0 || this.settings.job === "sense") return;
    const points = () => this.robots.flatMap(({ strokes }) => strokes.order.points);
    const planned = (this.planned ??= new CloudGrid(toCloud(points())));
    const news = places.filter(
      (place) => !planned.someNear(place, place, ON_CRACK, () => true) && this.mayBeWork(place),
    );
    this.finds = [...new Set([...this.finds, ...news])];
  }

  noteRequest(): void {
    [this.asked, this.finds, this.excused] = [this.finds, [], this.stale];
  }

  /** Call for each plan that is handed out. */
  expectBeads(plan: Plan, { wet = [] }: PlanRequest): void {
    const { settings } = this;
    this.expected = hasWheels(settings) && settings.cureTime > 0 ? new ExpectedBeads(plan, wet, settings) : undefined;
  }

  /** Call when the robots have new paths. */
  notePaths(): void {
    this.asked = [];
    this.refilter();
  }

  /** Moves strokes onto the cracks that have been seen beside them. Returns the robots whose strokes have changed. */
  correct(): FleetRobot[] {
    const seen = this.record.work?.sealing.seen;
    if (!seen || seen.isBlind) return [];
    const changed = this.robots.filter(({ assignment, strokes, state }) => {
      const mayMove = assignment && strokes.isReported && !state.isOut;
      const points = mayMove && correctedStrokes(assignment, seen, (place) => this.mayBeWork(place), this.settings);
      if (points) strokes.order = { ...strokes.order, points };
      return points;
    });
    if (changed.length > 0) this.refilter();
    return changed;
  }

  /** Sets each robot's halt and its speed cap. */
  look(now: number): void {
    const [{ settings }, { work }] = [this, this.record];
    const unserved = [...this.finds, ...this.asked];
    this.stale = [];
    for (const robot of this.robots) {
      const { assignment, state } = robot;
      robot.runsLow = false;
      if (!assignment || state.isOut || !work) continue;
      const { tracker, fence, progress, strokes } = assignment;
      const affordable = this.affordable(robot, assignment, work);
      robot.runsLow = affordable < Infinity;
      const isLate = this.closure.isTooLateToSeal && strokes.done < strokes.order.points.length;
      strokes.usable = Math.min(
        this.firstStale(assignment, robot.hasDetector(now)),
        affordable,
        isLate ? Math.floor(strokes.done) : Infinity,
      );
      const barred =
        strokes.usable < Infinity ? opensAt(assignment, strokes.order.points[strokes.usable], settings) : Infinity;
      robot.wetHalt = wetHalt(assignment, work, now, settings, this.expected);
      assignment.halt = Math.min(barred, robot.wetHalt, this.groundHalt(assignment));
      // Slowing for a find keeps the committed way short, and leaves the plan free to turn to it.
      const isAtFind = unserved.some((find) => distance(find, tracker.position) <= settings.sensorRadius);
      // The plan may fill again at the fence, and the 3a rule would then hold for the way there.
      const isInGap = fence < Infinity && assignment.sinceFillAt(progress) + fence - progress < shortestGap(settings);
      assignment.speedCap = isAtFind || isInGap ? assignment.robot.fillSpeed : Infinity;
    }
    this.isUrgent = this.stale.length > 0 || this.robots.some(({ runsLow }) => runsLow);
  }

  private refilter(): void {
    const { finds } = this;
    [this.planned, this.finds] = [undefined, []];
    this.notice(finds);
  }

  private mayBeWork(place: Point): boolean {
    const { site, outlook } = this.record;
    if (!site) return true;
    if (this.scope?.site !== site || this.scope.deferred !== outlook.deferred) {
      this.scope = { site, deferred: outlook.deferred, holds: workTest(site, this.settings, outlook.deferred) };
    }
    return this.scope.holds(place);
  }

  /** How many of its points a robot can seal before its next refill; infinite if that is all of them. */
  private affordable({ tank, state }: FleetRobot, { strokes, stops }: Assignment, work: WorkRecord): number {
    const [next, end] = [Math.floor(strokes.done), strokes.countBy(stops.at(0) ?? Infinity)];
    if (tank.capacity === Infinity || next >= end || state.has("refilling")) return Infinity;
    const litres = strokes.litres((line) => work.sealing.sealant.litresOf(line));
    const most =
      litres[strokes.firstNeeded] + Math.max(0, tank.level - LAST_DROPS * tankSpare(tank.capacity, this.settings));
    return litres[end - 1] <= most ? Infinity : Math.max(next, lastAtMost(litres, most, end - 1) + 1);
  }

  private firstStale({ strokes, progress }: Assignment, hasDetector: boolean): number {
    const [{ points }, seen] = [strokes.order, this.record.standingWork?.sealing.seen];
    for (let at = Math.floor(strokes.done); at < points.length && points[at].along < progress + STROKES_AHEAD; at++) {
      if (this.isStale(points[at])) {
        this.stale.push(points[at]);
        return at;
      }
      const awaitsSight = hasDetector && !this.isSurveyFirm && seen && !seen.hasWatched(points[at], SLACK);
      if (awaitsSight && this.settings.nozzleRadius < seen.watchedRadius - SLACK && !seen.nearest(points[at], ON_CRACK))
        return at;
    }
    return Infinity;
  }

  private isStale(place: Point): boolean {
    const { proposed, standingWork: work } = this.record;
    if (proposed && this.movesCrack(proposed, place)) return true;
    if (!work || work.sealing.seen.isBlind || work.sealing.seen.nearest(place, ON_CRACK)) return false;
    const { seen } = work.sealing;
    const isWrong =
      seen.supersedes(place, SLACK) ||
      (!(this.settings.sealUnseen && this.isSurveyFirm) && seen.hasWatched(place, SLACK));
    return isWrong && this.excused.every((other) => distance(other, place) > SLACK);
  }

  private movesCrack(survey: Site, place: Point): boolean {
    const showsWithin = (reach: number) => gridOf(survey).someNear(place, place, reach, () => true);
    return !showsWithin(ON_CRACK) && showsWithin(this.settings.matchDistance);
  }

  private groundHalt({ path, progress, stoppingDistance }: Assignment): number {
    const { record, settings } = this;
    if (!record.ground.isUnplanned) return Infinity;
    const { ground } = record;
    // A robot that stands within the margin of an edge may leave it.
    const here = ground.clearanceAt(path.pointAt(progress));
    const clearance = clamp(
      here,
      settings.bodyRadius,
      settings.bodyRadius + Math.max(0, settings.trackingMargin - EDGE_SLACK),
    );
    const end = Math.min(path.length + STEP, progress + GROUND_AHEAD);
    let along = progress;
    while (along < end && ground.clearanceAt(path.pointAt(along)) >= clearance) along += STEP;
    return along > path.length ? Infinity : along - STEP - stoppingDistance;
  }
}

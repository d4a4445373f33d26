import { distance } from "../../geometry/point.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { isWorkLeft, type Unreachable } from "../../model/assessment.js";
import type { Plan } from "../../model/plan.js";
import { offsetText } from "../../model/sightings.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import type { Fleet } from "../fleet/fleet.js";
import type { MissionHost } from "../host.js";
import type { MissionRecord } from "../record/missionRecord.js";
import { asTileOf, isSameSurvey } from "../record/surveys.js";
import type { StateEvent, StateMachine } from "../states.js";
import { Polishing } from "./polishing.js";
import { draftRequest } from "./draftRequest.js";
import type { PlanAnswer, PlanRequest } from "./planRequest.js";
import { needUnderWay, reasonToStop, reasonToTouchUp, type Need } from "./reasonToReplan.js";
import { SurveyQueue } from "./surveyQueue.js";
import { TouchUps } from "./touchUps.js";
import { withShutIn } from "./withShutIn.js";

const MOST_FAILURES = 3;
/** Robots are committed for this many times as long as the last answer took. */
const SPARE_TIME = 1.25;
/** In seconds. While a robot follows a crack, each look adds a little of it. */
const REVISION_PERIOD = 1;
/** In metres. */
const NOTABLE_OFFSET = 0.01;

/**
 * Sees that the fleet has a plan for the work and the robots as they are: asks for one, tries again, and hands it over.
 * It reads the mission's state but never changes it. Its methods return the event that should.
 */
export class Replanner {
  /** The latest plan, for the robots that could work at the time. */
  plan: Plan | undefined;
  unreachable: readonly Unreachable[] = [];
  replans = 0;
  /** Why it has stopped trying; empty while it has not. */
  problem = "";
  surveyError = "";
  /** From when it is found until the plan stands. */
  need: Need | undefined;
  /** The last request that was answered, as it was understood. */
  answered: PlanRequest | undefined;
  /** The request that awaits its answer. */
  pending: PlanRequest | undefined;
  private failures = 0;
  private askedAt = 0;
  private answeredAt = NaN;
  /** How many seconds the next answer of each kind is likely to take. */
  private readonly usualSeconds = { stop: 0, search: 2, revise: 1 };
  private readonly polishing = new Polishing();
  private lastId = 0;
  private touchUps = new TouchUps();
  private readonly surveys: SurveyQueue;

  constructor(
    private readonly settings: Settings,
    private readonly host: MissionHost,
    private readonly machine: Pick<StateMachine, "is">,
    private readonly fleet: Fleet,
    private readonly record: MissionRecord,
  ) {
    this.surveys = new SurveyQueue(settings);
  }

  /** Drops the search that is running, and forgets earlier failures. */
  demand(reason: string, kind: Need["kind"] = "stop"): void {
    this.cancel();
    this.need = { reason, kind };
    this.problem = "";
    this.failures = 0;
    this.touchUps = new TouchUps();
  }

  /** The need stays, for when the mission goes on. */
  cancel(): void {
    if (this.pending) this.host.cancelPlan();
    this.pending = undefined;
    this.fleet.release();
  }

  get stopsFleet(): boolean {
    return this.need?.kind === "stop";
  }

  /** Returns whether the survey is taken, now or later. */
  offer(given: Site): boolean {
    const { record, settings, surveys } = this;
    const deck = surveys.waiting ?? record.proposed ?? record.site;
    const survey = settings.tiles && deck ? asTileOf(deck, given) : given;
    const isOtherDeck = record.isOtherDeck(survey);
    const ground = isOtherDeck && !this.mayBeginAnew && new RegionIndex(survey.ground);
    const leftOut = ground && this.fleet.active.find(({ feed }) => feed.position && !ground.contains(feed.position));
    if (leftOut) {
      this.setAside(
        `It shows another deck, and ${leftOut.name} is not on it. To begin there, abort and send it again.`,
      );
      return false;
    }
    this.surveyError = "";
    const replaces = !settings.tiles && (!record.workSoFar || (isOtherDeck && this.mayBeginAnew));
    if (replaces && deck && !isSameSurvey(deck, survey)) {
      const message = "The survey replaces the one before. To have surveys add up to one deck, set tiles.";
      this.host.notify({ level: "info", message });
    }
    surveys.add(survey, replaces);
    return true;
  }

  /** Proposes the survey that is due, if one is. */
  takeUpSurvey(now: number): StateEvent | undefined {
    const { record, surveys } = this;
    const isSearching = this.pending !== undefined;
    const mayBeDriven = this.machine.is("ready", "running") && !this.stopsFleet && this.fleet.active.length > 0;
    const survey = surveys.take(now, isSearching, mayBeDriven ? this.plan : undefined);
    if (!survey) return undefined;
    const hadBegun = record.workSoFar !== undefined;
    // One that an abort left unplanned is known already, but planned when it comes again.
    if (!record.propose(survey, this.mayBeginAnew))
      return record.proposed && this.machine.is("aborted") ? "survey" : undefined;
    const drivesOn = record.workSoFar && this.machine.is("running") && this.fleet.isUnderWay && !this.stopsFleet;
    surveys.notePlanning(now, isSearching, !drivesOn);
    this.demand("a new survey came", drivesOn ? "search" : "stop");
    return hadBegun && !record.workSoFar ? "otherDeck" : "survey";
  }

  /** Looks whether the fleet needs a new plan. */
  watch(now: number): void {
    const { fleet, settings } = this;
    if (this.stopsFleet || !this.plan) return;
    const danger = reasonToStop(fleet, settings.trackingMargin + (this.record.work?.allowance ?? 0), now);
    if (danger) return this.stopFor(danger);
    if (this.pending || !fleet.isUnderWay) return;
    if (this.need?.kind !== "search") this.need = needUnderWay(fleet) ?? this.need;
    if (this.need || !this.machine.is("running")) return;
    // Work that the plan left for a robot at the depot waits for that robot.
    const awaitsRobot = fleet.active.some(({ rest }) => rest) && this.plan.faults.some(isWorkLeft);
    const reason = awaitsRobot && fleet.isDone ? undefined : reasonToTouchUp(fleet, settings, now);
    if (!reason) return void (this.need = this.polishing.needAfter(now - this.answeredAt, fleet.active.length));
    this.stopFor(reason);
    this.touchUps.countRound();
    if (fleet.isDone) fleet.health.recall(now, "promising");
  }

  /** Asks for the plan that is needed, as soon as the fleet stands still or is committed for it. */
  ask(now: number): void {
    const { need, settings, fleet, record, failures } = this;
    if (!need || this.pending || this.problem) return;
    const canWait = need.kind === "revise" && !fleet.guard.isUrgent;
    if (canWait && now < this.askedAt + REVISION_PERIOD) return;
    // Poses are answered between one revision and the next, and a robot can rejoin.
    if (need.kind === "revise" && now === this.answeredAt) return;
    const [id, seconds, { heedsDoubts }] = [this.lastId + 1, this.usualSeconds[need.kind], this.touchUps];
    this.pending = draftRequest({ settings, fleet, record, now, failures, heedsDoubts, id, need, seconds });
    if (!this.pending) return;
    [this.lastId, this.askedAt] = [id, now];
    fleet.guard.noteRequest();
    if (need.kind !== "revise" || need.isTold)
      this.host.notify({ level: "info", message: `Planning, as ${need.reason}.` });
    this.host.requestPlan(this.pending);
  }

  receive(requestId: number, answer: PlanAnswer, now: number): StateEvent | undefined {
    const { pending: request, record, need, usualSeconds, fleet } = this;
    if (request?.id !== requestId || !need) return undefined;
    const took = SPARE_TIME * (now - this.askedAt);
    usualSeconds[need.kind] = Math.max(took, (took + usualSeconds[need.kind]) / 2);
    this.pending = this.need = undefined;
    [this.failures, this.answeredAt] = [0, now];
    this.unreachable = answer.unreachable;
    this.answered = withShutIn(request, answer.shutIn);
    this.touchUps.measure(answer);
    record.acceptProposal();
    this.noteOffset(answer);
    for (const robot of fleet.robots) if (answer.shutIn?.includes(robot.name)) fleet.health.shutIn(robot, now);
    const hasSetOut = record.workSoFar !== undefined;
    this.surveys.noteAnswer(now, hasSetOut);
    if (!answer.plan) {
      const news = this.surveys.waiting ? "a new survey came" : fleet.guard.finds.length && "robots have seen cracks";
      return news ? void this.stopFor(news) : "nothingLeft";
    }
    if (this.touchUps.areFruitless) {
      this.giveUp("Touching up leaves work undone. Check the poses, or raise tracking_margin.");
      return "gaveUp";
    }
    this.replans = hasSetOut ? this.replans + 1 : 0;
    const leftM = fleet.remainder().leftM;
    fleet.handOut(answer.plan, this.answered, now);
    this.polishing.noteAnswer(need, leftM, fleet.remainder().leftM);
    this.plan = request.commitments ? { ...answer.plan, robots: fleet.tracks(answer.plan) } : answer.plan;
    this.host.planAdopted?.(this.plan);
    return "planned";
  }

  fail(requestId: number, message: string, now: number): StateEvent | undefined {
    const { pending: request, record } = this;
    if (request?.id !== requestId) return undefined;
    this.pending = undefined;
    // Robots that stand leave a search more freedom than those that are committed.
    if (request.commitments) return void this.stopFor(request.reason);
    if (request.starts && ++this.failures < MOST_FAILURES) return undefined;
    this.failures = 0;
    if (!record.proposed) {
      this.giveUp(`No plan could be made from where the robots stand. ${message}`);
      return "noPlan";
    }
    record.dropProposal();
    this.setAside(message);
    this.surveys.noteAnswer(now, record.workSoFar !== undefined);
    // Other things may have changed while the fleet stood, so work that has begun is planned again.
    this.need = record.workSoFar && { reason: "the mission goes on without the new survey", kind: "stop" };
    if (!record.site) return "noSurvey";
    return this.machine.is("planning") ? "noPlan" : undefined;
  }

  /** A mission that is under way keeps to its deck. One that was taken up from the journal is not, until it sets out. */
  private get mayBeginAnew(): boolean {
    return !this.machine.is("running", "paused") || this.record.work?.timeOrigin === undefined;
  }

  private stopFor(reason: string): void {
    this.cancel();
    this.need = { reason, kind: "stop" };
  }

  private noteOffset({ offset }: PlanAnswer): void {
    const { record, host } = this;
    const known = record.work?.sealing.cracks.offset;
    if (offset && known && distance(offset, known) > NOTABLE_OFFSET) {
      record.noteOffset(offset);
      host.notify({ level: "info", message: `${offsetText(offset)} Those not yet seen are moved by that.` });
    }
  }

  private giveUp(problem: string): void {
    this.problem = problem;
    this.host.notify({ level: "error", message: problem });
  }

  private setAside(reason: string): void {
    this.surveyError = `The survey is set aside. ${reason}`;
    this.host.notify({ level: "error", message: this.surveyError });
  }
}

import { RegionIndex } from "../../geometry/regionIndex.js";
import type { Unreachable } from "../../model/assessment.js";
import type { Plan } from "../../model/plan.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import type { Fleet } from "../fleet/fleet.js";
import type { MissionHost } from "../host.js";
import type { MissionRecord } from "../record/missionRecord.js";
import type { StateEvent, StateMachine } from "../states.js";
import { draftRequest } from "./draftRequest.js";
import type { PlanAnswer, PlanRequest } from "./planRequest.js";
import { reasonToReplan, reasonToTouchUp } from "./reasonToReplan.js";
import { SurveyQueue } from "./surveyQueue.js";
import { TouchUps } from "./touchUps.js";

const MOST_FAILURES = 3;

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
  /** Why a plan is needed, from when that is found until the plan stands. The fleet stands meanwhile. */
  need: string | undefined;
  /** The request that awaits its answer. */
  pending: PlanRequest | undefined;
  private failures = 0;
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
  demand(reason: string): void {
    this.cancel();
    this.need = reason;
    this.problem = "";
    this.failures = 0;
    this.touchUps = new TouchUps();
  }

  /** The need stays, for when the mission goes on. */
  cancel(): void {
    if (this.pending) this.host.cancelPlan();
    this.pending = undefined;
  }

  /** Returns whether the survey is taken, now or later. */
  offer(survey: Site): boolean {
    const { record } = this;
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
    this.surveys.add(survey, !record.workSoFar || (isOtherDeck && this.mayBeginAnew));
    return true;
  }

  /** Proposes the survey that is due, if one is. */
  takeUpSurvey(now: number): StateEvent | undefined {
    const { record, surveys } = this;
    const isSearching = this.pending !== undefined;
    const mayBeDriven = this.machine.is("ready", "running") && this.need === undefined && this.fleet.active.length > 0;
    const survey = surveys.take(now, isSearching, mayBeDriven ? this.plan : undefined);
    if (!survey) return undefined;
    const hadBegun = record.workSoFar !== undefined;
    // One that an abort left unplanned is known already, but planned when it comes again.
    if (!record.propose(survey, this.mayBeginAnew))
      return record.hasProposal && this.machine.is("aborted") ? "survey" : undefined;
    surveys.notePlanning(now, isSearching);
    this.demand("a new survey came");
    return hadBegun && !record.workSoFar ? "otherDeck" : "survey";
  }

  /** Looks whether the fleet needs a new plan. */
  watch(now: number): void {
    const { fleet, settings } = this;
    if (this.need !== undefined || !this.plan) return;
    this.need = reasonToReplan(fleet, settings.trackingMargin + (this.record.work?.allowance ?? 0), now);
    if (this.need !== undefined || !fleet.isUnderWay || !this.machine.is("running")) return;
    this.need = reasonToTouchUp(fleet, settings, now);
    if (this.need === undefined) return;
    this.touchUps.countRound();
    if (fleet.isDone) fleet.health.recall(now, "promising");
  }

  /** Asks for the plan that is needed, as soon as the fleet stands still for it. */
  ask(now: number): void {
    const { need: reason, settings, fleet, record, failures } = this;
    if (reason === undefined || this.pending || this.problem) return;
    const draft = draftRequest({ settings, fleet, record, now, failures, heedsDoubts: this.touchUps.heedsDoubts });
    if (!draft) return;
    this.pending = { ...draft, id: ++this.lastId, reason };
    this.host.notify({ level: "info", message: `Planning, as ${reason}.` });
    this.host.requestPlan(this.pending);
  }

  receive(requestId: number, answer: PlanAnswer, now: number): StateEvent | undefined {
    const { pending: request, record } = this;
    if (request?.id !== requestId) return undefined;
    this.pending = this.need = undefined;
    this.failures = 0;
    this.unreachable = answer.unreachable;
    this.touchUps.measure(answer);
    record.acceptProposal();
    const hasSetOut = record.workSoFar !== undefined;
    this.surveys.noteAnswer(now, hasSetOut);
    if (!answer.plan && this.surveys.isEmpty) return "nothingLeft";
    if (!answer.plan) return void (this.need = "a new survey came");
    if (this.touchUps.areFruitless) {
      this.giveUp("Touching up leaves work undone. Check the poses, or raise tracking_margin.");
      return "gaveUp";
    }
    this.replans = hasSetOut ? this.replans + 1 : 0;
    this.plan = answer.plan;
    this.fleet.handOut(answer.plan, request, now);
    this.host.planAdopted?.(answer.plan);
    return "planned";
  }

  fail(requestId: number, message: string, now: number): StateEvent | undefined {
    const { pending: request, record } = this;
    if (request?.id !== requestId) return undefined;
    this.pending = undefined;
    if (request.starts && ++this.failures < MOST_FAILURES) return undefined;
    this.failures = 0;
    if (!record.hasProposal) {
      this.giveUp(`No plan could be made from where the robots stand. ${message}`);
      return "noPlan";
    }
    record.dropProposal();
    this.setAside(message);
    this.surveys.noteAnswer(now, record.workSoFar !== undefined);
    // Other things may have changed while the fleet stood, so work that has begun is planned again.
    this.need = record.workSoFar && "the mission goes on without the new survey";
    if (!record.site) return "noSurvey";
    return this.machine.is("planning") ? "noPlan" : undefined;
  }

  /** A mission that is under way keeps to its deck. One that was taken up from the journal is not, until it sets out. */
  private get mayBeginAnew(): boolean {
    return !this.machine.is("running", "paused") || this.record.work?.timeOrigin === undefined;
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

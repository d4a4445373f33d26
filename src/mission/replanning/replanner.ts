import { distance, ORIGIN } from "../../geometry/point.js";
import { isWorkLeft, type Unreachable } from "../../model/assessment.js";
import type { Plan } from "../../model/plan.js";
import { offsetText } from "../../model/sightings.js";
import type { Settings } from "../../settings/schema.js";
import type { Fleet } from "../fleet/fleet.js";
import type { MissionHost } from "../host.js";
import { isPutOff } from "../leftWords.js";
import { areSameLayers, isKeepOut, type GroundLayer } from "../record/groundLayers.js";
import type { MissionRecord } from "../record/missionRecord.js";
import type { StateEvent, StateMachine } from "../states.js";
import type { Notice } from "../status.js";
import { draftRequest } from "./draftRequest.js";
import { isCommitted, ofEach, withObstacleRobots, type PlanAnswer, type PlanRequest } from "./planRequest.js";
import { Polishing } from "./polishing.js";
import { needUnderWay, reasonToStop, reasonToTouchUp, type Need } from "./reasonToReplan.js";
import { SurveyDesk } from "./surveyDesk.js";
import { TouchUps } from "./touchUps.js";

const NEW_GROUND: Need = { reason: "obstacles or keep-outs have changed", kind: "search" };
const MOST_FAILURES = 3;
/** Robots are committed for this many times as long as the last answer took. */
const SPARE_TIME = 1.25;
/** While a robot follows a crack, each look adds a little of it. That waits so many seconds, and sensor radii of sealing. */
const [REVISION_PERIOD, REVISION_STEP] = [1, 0.4];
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
  /** Why it has stopped trying; empty while it has not. */
  problem = "";
  /** From when it is found until the plan stands. */
  need: Need | undefined;
  /** The request that awaits its answer. */
  pending: PlanRequest | undefined;
  /** See `MissionStatus`. */
  surveyOffset = ORIGIN;
  readonly surveys: SurveyDesk;
  private askedLayers: readonly GroundLayer[] = [];
  /** See `PlanAnswer`. */
  private isWaiting = false;
  private failures = 0;
  private askedAt = 0;
  private answeredAt = NaN;
  /** How many seconds the next answer of each kind is likely to take. */
  private readonly usualSeconds = { stop: 0, search: 2, revise: 1 };
  private readonly polishing = new Polishing();
  private lastId = 0;
  private touchUps = new TouchUps();

  constructor(
    private readonly settings: Settings,
    private readonly host: MissionHost,
    private readonly machine: Pick<StateMachine, "is">,
    private readonly fleet: Fleet,
    private readonly record: MissionRecord,
    private readonly notify: (notice: Notice) => void,
  ) {
    this.surveys = new SurveyDesk(settings, host, machine, fleet, record, notify);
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
    this.fleet.unfence();
  }

  get stopsFleet(): boolean {
    return this.need?.kind === "stop";
  }

  /** For when an operator has changed what robots are to do: the search that is running may not know. */
  reconsider(): void {
    if (this.record.workSoFar) this.cancel();
  }

  /** Call when a layer of the ground has changed. `watch` finds the need of a fleet that is under way. */
  noteGround(): void {
    const { record, pending } = this;
    if (!record.site || (pending && !this.surveys.queue.overtake())) return;
    if (!record.workSoFar) record.reopenSurvey();
    if (!record.workSoFar || this.problem) this.demand(NEW_GROUND.reason);
    else this.cancel();
  }

  /** Proposes the surveys that are due, if any are. */
  takeUpSurvey(now: number): StateEvent | undefined {
    const { record, surveys } = this;
    const isSearching = this.pending !== undefined;
    const mayBeDriven = this.machine.is("ready", "running") && !this.stopsFleet && this.fleet.active.length > 0;
    const hadBegun = record.workSoFar !== undefined;
    const isNews = surveys.takeUp(now, isSearching, mayBeDriven ? this.plan : undefined);
    // One that an abort left unplanned is known already, but planned when it comes again.
    if (!isNews) return isNews === false && record.proposed && this.machine.is("aborted") ? "survey" : undefined;
    const drivesOn = record.workSoFar && this.machine.is("running") && this.fleet.isUnderWay && !this.stopsFleet;
    surveys.queue.notePlanning(now, isSearching, !drivesOn);
    this.demand("a new survey came", drivesOn ? "search" : "stop");
    return hadBegun && !record.workSoFar ? "otherDeck" : "survey";
  }

  /** Looks whether the fleet needs a new plan. */
  watch(now: number): void {
    const { fleet, settings } = this;
    if (this.stopsFleet || !this.plan) return;
    const danger = reasonToStop(fleet, settings.trackingMargin + (this.record.work?.allowance ?? 0), now);
    if (danger) return this.stopFor(danger);
    if (this.pending) return;
    // A fleet that is to drive sets out all the same, as each robot is held short of ground that it has lost.
    if (!fleet.isUnderWay && this.isGroundNew && !this.machine.is("running")) this.stopFor(NEW_GROUND.reason);
    if (!fleet.isUnderWay) return;
    if (this.need?.kind !== "search") this.need = this.isGroundNew ? NEW_GROUND : (needUnderWay(fleet) ?? this.need);
    if (this.need || !this.machine.is("running")) return;
    const reason = fleet.isDone && this.awaitsRobot ? undefined : reasonToTouchUp(fleet, settings, now);
    if (!reason) return void (this.need = this.polishing.needAfter(now - this.answeredAt, fleet.active.length));
    this.stopFor(reason);
    this.touchUps.countRound();
    if (fleet.isDone) fleet.health.recallPromising(now);
  }

  /** Asks for the plan that is needed, as soon as the fleet stands still or is committed for it. */
  ask(now: number): void {
    const { need, settings, fleet, record, failures } = this;
    if (!need || this.pending || this.problem) return;
    const canWait = need.kind === "revise" && !fleet.guard.isUrgent;
    const period = Math.max(
      REVISION_PERIOD,
      (REVISION_STEP * settings.sensorRadius) / (settings.sealSpeed || Infinity),
    );
    if (canWait && now < this.askedAt + period) return;
    // Poses are answered between one revision and the next, and a robot can rejoin.
    if (need.kind === "revise" && now === this.answeredAt) return;
    const [id, seconds, { heedsDoubts }] = [this.lastId + 1, this.usualSeconds[need.kind], this.touchUps];
    // A keep-out that leaves no plan must not cost the survey.
    const isBare = failures > 1 && !record.workSoFar && record.proposed;
    const layers = (this.askedLayers = isBare
      ? record.ground.layersToPlan.filter((layer) => !isKeepOut(layer))
      : record.ground.layersToPlan);
    this.pending = draftRequest({ settings, fleet, record, layers, now, failures, heedsDoubts, id, need, seconds });
    if (!this.pending) return;
    [this.lastId, this.askedAt] = [id, now];
    fleet.guard.noteRequest();
    if (need.kind !== "revise" || need.isTold)
      this.notify({ level: "info", kind: "plan", message: `Planning, as ${need.reason}.` });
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
    const answered = withObstacleRobots(request, answer);
    this.touchUps.measure(answer);
    this.isWaiting = answer.isWaiting === true;
    record.acceptProposal();
    record.ground.planned = this.askedLayers;
    this.notePlace(answer);
    for (const robot of fleet.robots) {
      if (answer.shutIn?.includes(robot.name)) fleet.health.shutIn(robot, now);
      if (answer.stranded?.includes(robot.name)) fleet.health.strand(robot, now);
    }
    const hasSetOut = record.workSoFar !== undefined;
    this.surveys.queue.noteAnswer(now, hasSetOut);
    const isFruitless = this.touchUps.areFruitless;
    const { replans, left } = record.outlook;
    record.noteOutlook({
      replans: !hasSetOut ? 0 : answer.plan && !isFruitless ? replans + 1 : replans,
      starts: ofEach(answered, ({ start }) => start && { x: start.x, y: start.y }),
      wrecks: answered.wrecks,
      deferred: answer.deferred,
      left: answer.left ?? (answer.plan ? left : []),
    });
    if (!answer.plan) {
      const news = this.news;
      return news ? void this.stopFor(news) : record.outlook.left.some(isPutOff) ? "workLeft" : "nothingLeft";
    }
    if (isFruitless) {
      this.giveUp("Touching up leaves work undone. Check the poses, or raise tracking_margin.");
      return "workLeft";
    }
    const leftM = fleet.remainder().leftM;
    fleet.handOut(answer.plan, answered, now);
    this.polishing.noteAnswer(need, leftM, fleet.remainder().leftM);
    this.plan = isCommitted(request) ? { ...answer.plan, robots: fleet.tracks(answer.plan) } : answer.plan;
    this.host.planAdopted?.(this.plan);
    return "planned";
  }

  fail(requestId: number, message: string, now: number): StateEvent | undefined {
    const { pending: request, record } = this;
    if (request?.id !== requestId) return undefined;
    this.pending = undefined;
    const hasMoreToTry = request.robots.some(({ start }) => start) || Boolean(request.keepOuts?.length);
    if (isCommitted(request) || (hasMoreToTry && ++this.failures < MOST_FAILURES)) {
      this.notify({ level: "warning", kind: "plan", message: `A plan failed, and is tried again. ${message}` });
      // Robots that stand leave a search more freedom than those that are committed.
      return void this.stopFor(request.reason);
    }
    this.failures = 0;
    if (!record.proposed) {
      this.giveUp(`No plan could be made from where the robots stand. ${message}`);
      return "noPlan";
    }
    record.dropProposal();
    this.surveys.setAside(message);
    this.surveys.queue.noteAnswer(now, record.workSoFar !== undefined);
    // Other things may have changed while the fleet stood, so work that has begun is planned again.
    this.need = record.workSoFar && { reason: "the mission goes on without the new survey", kind: "stop" };
    if (!record.site) return "noSurvey";
    return this.machine.is("planning") ? "noPlan" : undefined;
  }

  /** Whether the paths were planned for other layers. That of a survey which waits its turn is planned with it. */
  private get isGroundNew(): boolean {
    const [now, planned] = [this.record.ground.layersToPlan, this.record.ground.planned].map((layers) =>
      this.surveys.latest ? layers.filter(({ source }) => source !== "survey") : layers,
    );
    return !areSameLayers(now, planned);
  }

  /** What has come too late for the latest answer. */
  private get news(): string | undefined {
    if (this.surveys.latest) return "a new survey came";
    if (this.fleet.guard.finds.length > 0) return "robots have seen cracks";
    return this.isGroundNew ? NEW_GROUND.reason : undefined;
  }

  /** Work that the plan left for a robot at the depot waits for that robot, as does work that a stopped one bars. */
  private get awaitsRobot(): boolean {
    const { fleet, plan } = this;
    if (fleet.active.some(({ state }) => state.goal === "depot") && plan?.faults.some(isWorkLeft)) return true;
    return this.isWaiting && fleet.awaiting !== undefined;
  }

  private stopFor(reason: string): void {
    this.cancel();
    this.need = { reason, kind: "stop" };
  }

  private notePlace({ place }: PlanAnswer): void {
    const { record, fleet } = this;
    fleet.guard.isSurveyFirm = place?.trust === "firm";
    const known = record.work?.sealing.cracks.placement;
    if (!place || !known) return;
    const { placement, offset } = place;
    if (distance(placement, known) > 0 || placement.yaw !== known.yaw) record.notePlacement(placement);
    if (distance(offset, this.surveyOffset) <= NOTABLE_OFFSET) return;
    this.surveyOffset = offset;
    const message = `${offsetText(offset, placement.yaw)} Those not yet seen are moved by that.`;
    this.notify({ level: "info", kind: "survey", message });
  }

  private giveUp(problem: string): void {
    this.problem = problem;
    this.notify({ level: "error", kind: "plan", message: problem });
  }
}

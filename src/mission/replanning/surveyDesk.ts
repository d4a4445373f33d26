import { RegionIndex } from "../../geometry/regionIndex.js";
import type { Plan } from "../../model/plan.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import type { Fleet } from "../fleet/fleet.js";
import type { MissionHost } from "../host.js";
import type { MissionRecord } from "../record/missionRecord.js";
import {
  asTileOf,
  isSameSurvey,
  mergeSurveys,
  showsSameDeck,
  type JoinedSurveys,
  type MergeJob,
} from "../record/surveys.js";
import type { StateMachine } from "../states.js";
import type { Notice } from "../status.js";
import { SurveyQueue } from "./surveyQueue.js";

/** Takes surveys from their coming to their being proposed: checks them, queues them, and has them merged. */
export class SurveyDesk {
  /** Why the latest survey was set aside; empty when it was not. */
  error = "";
  readonly queue: SurveyQueue;
  /** The job that the host has, and its result once that has come. */
  private merge: { readonly job: MergeJob; result?: JoinedSurveys } | undefined;
  private lastId = 0;

  constructor(
    private readonly settings: Settings,
    private readonly host: MissionHost,
    private readonly machine: Pick<StateMachine, "is">,
    private readonly fleet: Fleet,
    private readonly record: MissionRecord,
    private readonly notify: (notice: Notice) => void,
  ) {
    this.queue = new SurveyQueue(settings);
  }

  /** The newest survey that has not been proposed yet. */
  get latest(): Site | undefined {
    return this.queue.waiting.at(-1) ?? this.merge?.job.surveys.at(-1);
  }

  /** Returns whether the survey is taken, now or later. */
  offer(given: Site): boolean {
    const { record, settings } = this;
    const deck = this.latest ?? record.proposed ?? record.site;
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
    this.error = "";
    const replaces = !settings.tiles && (!record.workSoFar || (isOtherDeck && this.mayBeginAnew));
    if (replaces && deck && !isSameSurvey(deck, survey)) {
      const message = "The survey replaces the one before. To have surveys add up to one deck, set tiles.";
      this.notify({ level: "info", kind: "survey", message });
    }
    const { accepted } = record;
    record.ground.noteNewest(survey.ground, !replaces || (accepted !== undefined && showsSameDeck(accepted, survey)));
    this.queue.add(survey, replaces);
    return true;
  }

  /** Proposes the surveys that are due. Returns whether that changes the work; undefined if none is due or merged yet. */
  takeUp(now: number, isSearching: boolean, driven: Plan | undefined): boolean | undefined {
    const { record, queue, merge, host } = this;
    if (merge && !merge.result) return undefined;
    this.merge = undefined;
    if (merge?.result && merge.job.base === record.mergeBase) return record.propose(merge.result);
    // What they were merged into has been set aside meanwhile.
    if (merge) queue.putBack(merge.job.surveys);
    const surveys = queue.take(now, isSearching, driven);
    const survey = surveys.at(-1);
    if (!survey) return undefined;
    const base = record.mergeBase;
    const isAnew = !record.workSoFar || (this.mayBeginAnew && record.isOtherDeck(survey));
    if (!base || (isAnew && !this.settings.tiles)) return record.proposeAnew(survey);
    if (surveys.every((each) => isSameSurvey(base, each))) return false;
    const job = {
      id: ++this.lastId,
      base,
      isSealed: record.sealedMarks(),
      surveys,
      matchDistance: this.settings.matchDistance,
    };
    if (!host.requestMerge) return record.propose(mergeSurveys(job));
    this.merge = { job };
    return void host.requestMerge(job);
  }

  receiveMerge(id: number, result: JoinedSurveys): void {
    if (this.merge?.job.id === id) this.merge.result = result;
  }

  failMerge(id: number, message: string): void {
    if (this.merge?.job.id !== id) return;
    this.merge = undefined;
    this.setAside(message);
  }

  setAside(reason: string): void {
    this.error = `The survey is set aside. ${reason}`;
    this.notify({ level: "error", kind: "survey", message: this.error });
  }

  /** A mission that is under way keeps to its deck. One that was taken up from the journal is not, until it sets out. */
  private get mayBeginAnew(): boolean {
    return !this.machine.is("running", "paused") || !this.record.work?.hasSetOut;
  }
}

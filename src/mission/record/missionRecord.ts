import type { Point } from "../../geometry/point.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { reasonOf } from "../../model/inputFile.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import type { MissionState } from "../states.js";
import { CrackRecord } from "./crackRecord.js";
import type { JournalRecord } from "./journal.js";
import { hasSameGround, isSameSurvey, joinSurveys, showsSameDeck } from "./surveys.js";
import { Whereabouts } from "./whereabouts.js";
import { WorkRecord } from "./workRecord.js";

/** Progress is journalled at each of this many steps, so that a restart does not set it back. */
const PROGRESS_STEPS = 1000;

/**
 * What a mission must not forget, and the only writer of its journal. A survey is only proposed until a plan stands for
 * it, so one that cannot be planned leaves the mission as it was.
 */
export class MissionRecord {
  work: WorkRecord | undefined;
  readonly whereabouts: Whereabouts;
  readonly homes = new Map<string, Point>();
  /** As last noted. */
  standing: { readonly state: MissionState; readonly held: boolean } = { state: "waiting", held: false };
  /** The greatest share of the work that has been done since the last survey. */
  progress = 0;
  /** Why the journal's last write failed, if it did. */
  writeError: string | undefined;
  /** With `fresh`, it begins a new mission. */
  private proposal: { readonly site: Site; readonly fresh: boolean } | undefined;
  private deck: { readonly site: Site | undefined; readonly index: RegionIndex } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly journal: (records: readonly JournalRecord[]) => void,
    earlier: readonly JournalRecord[],
  ) {
    this.whereabouts = new Whereabouts(
      settings,
      (robot) => this.work?.lastPlace(robot),
      (record) => this.write(record),
    );
    for (const record of earlier) this.replay(record);
    if (this.workSoFar) return;
    // No plan is kept, so a survey on which no work was done is as one that has just come.
    this.reopenSurvey();
    this.work = undefined;
  }

  /** All surveys that stand, as one; before there is any, the one that is proposed. */
  get site(): Site | undefined {
    return this.work?.cracks.site ?? this.proposal?.site;
  }

  get hasProposal(): boolean {
    return this.proposal !== undefined;
  }

  /** The work that the next plan builds on: none, when a proposed survey begins a new mission. */
  get workSoFar(): WorkRecord | undefined {
    return this.work?.hasBegun && !this.proposal?.fresh ? this.work : undefined;
  }

  /** Whether a survey shows another deck than the one on which work has been done. */
  isOtherDeck(survey: Site): boolean {
    return this.workSoFar !== undefined && !showsSameDeck(this.workSoFar.cracks.site, survey);
  }

  /**
   * Returns whether the survey changes anything. Before work begins it replaces the last one, and so does one of
   * another deck under `mayBeginAnew`. Otherwise its cracks are added.
   */
  propose(survey: Site, mayBeginAnew: boolean): boolean {
    const { proposal, site } = this;
    const latest = proposal?.site ?? site;
    if (latest && isSameSurvey(latest, survey)) return false;
    const work = this.workSoFar;
    if (!work || (mayBeginAnew && this.isOtherDeck(survey))) {
      this.proposal = { site: survey, fresh: true };
      return true;
    }
    const addsNothing = () => work.cracksWith(survey).openCount === work.cracks.openCount;
    if (!proposal && hasSameGround(work.cracks.site, survey) && addsNothing()) return false;
    this.proposal = { site: proposal ? joinSurveys(proposal.site, survey) : survey, fresh: false };
    return true;
  }

  /** Has a survey on which no work was done planned as if it had just come. */
  reopenSurvey(): void {
    this.proposal ??= this.work && { site: this.work.cracks.site, fresh: true };
  }

  /** Proposes all surveys so far as a new mission. */
  beginAfresh(): void {
    const { proposal, work } = this;
    const site =
      work && proposal?.fresh === false ? work.cracksWith(proposal.site).site : (proposal?.site ?? this.site);
    this.proposal = site && { site, fresh: true };
  }

  acceptProposal(): void {
    const { proposal } = this;
    if (!proposal) return;
    this.proposal = undefined;
    // A new mission begins a new journal, which must hold what outlasts a mission from its first moment.
    const places = proposal.fresh ? this.whereabouts.carryOver() : [];
    this.replay({ kind: "survey", ...proposal });
    this.write({ kind: "survey", ...proposal }, ...places, this.stateRecord());
  }

  dropProposal(): void {
    this.proposal = undefined;
  }

  /** What there is to plan, the proposal included. */
  openSite(): Site | undefined {
    const { proposal, work } = this;
    if (proposal?.fresh || !work) return proposal?.site;
    work.flush();
    return (proposal ? work.cracksWith(proposal.site) : work.cracks).openSite();
  }

  /** 0 on the ground of the latest survey. */
  distanceToDeck(point: Point): number {
    const site = this.proposal?.site ?? this.site;
    if (!this.deck || this.deck.site !== site) this.deck = { site, index: new RegionIndex(site?.ground ?? []) };
    return site ? this.deck.index.distanceTo(point) : Infinity;
  }

  noteState(state: MissionState, held: boolean): void {
    this.standing = { state, held };
    if (state === "complete") this.progress = 1;
    this.write(this.stateRecord());
  }

  /** Takes the metres that the paths still hold. The last step waits for the mission to be found complete. */
  noteProgress(leftM: number): void {
    const drivenM = this.workSoFar?.drivenM ?? 0;
    const steps = drivenM > 0 ? Math.floor((PROGRESS_STEPS * drivenM) / (drivenM + leftM)) : 0;
    const progress = Math.min(steps, PROGRESS_STEPS - 1) / PROGRESS_STEPS;
    if (progress <= this.progress) return;
    this.progress = progress;
    this.write(this.stateRecord());
  }

  /** See `WorkRecord.allowance`. */
  allow(metres: number): void {
    this.work?.allow(metres);
    this.write(this.stateRecord());
  }

  /** A robot's home is where it first set out from. */
  setOutFrom(robot: string, { x, y }: Point, now: number): void {
    this.work?.setOutFrom(robot, { x, y }, now);
    this.whereabouts.note(robot, []);
    if (this.homes.has(robot)) return;
    this.homes.set(robot, { x, y });
    this.write({ kind: "home", robot, x, y });
  }

  private stateRecord(): JournalRecord {
    return { kind: "state", ...this.standing, allowance: this.work?.allowance ?? 0, progress: this.progress };
  }

  private write(...records: JournalRecord[]): void {
    try {
      this.journal(records);
      this.writeError = undefined;
    } catch (error) {
      this.writeError = reasonOf(error);
    }
  }

  private replay(record: JournalRecord): void {
    switch (record.kind) {
      case "survey":
        return this.adopt(record.site, record.fresh);
      case "state":
        this.standing = { state: record.state, held: record.held ?? ["paused", "aborted"].includes(record.state) };
        this.progress = record.progress ?? 0;
        return this.work?.allow(record.allowance ?? 0);
      case "wreck":
        return this.whereabouts.replay(record.robot, record.line);
      case "home":
        return void this.homes.set(record.robot, { x: record.x, y: record.y });
      case "trail":
        return this.work?.replay(record.robot, record);
      case "bead":
        return this.work?.replayBead(record.robot, record);
      case "unaimed":
        return this.work?.takeFilledAsSealed();
    }
  }

  private adopt(survey: Site, fresh: boolean): void {
    this.progress = 0;
    if (this.work && !fresh) {
      this.work.cracks = this.work.cracksWith(survey);
      return;
    }
    this.work = new WorkRecord(new CrackRecord(survey, this.settings.beadWidth), this.settings, (record) =>
      this.write(record),
    );
    this.homes.clear();
  }
}

import { distance, type Point } from "../../geometry/point.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { reasonOf } from "../../model/inputFile.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import type { MissionState } from "../states.js";
import type { JournalRecord } from "./journal.js";
import { hasSameGround, isSameSurvey, joinSurveys, showsSameDeck } from "./surveys.js";
import { Whereabouts } from "./whereabouts.js";
import { WorkRecord } from "./workRecord.js";

/** Progress is journalled at each of this many steps, so that a restart does not set it back. */
const PROGRESS_STEPS = 1000;

interface Deck {
  readonly site: Site | undefined;
  readonly index: RegionIndex;
  readonly isNew: boolean;
}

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
  private deck: Deck | undefined;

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
    return this.work?.sealing.cracks.site ?? this.proposal?.site;
  }

  /** The survey that awaits its plan. */
  get proposed(): Site | undefined {
    return this.proposal?.site;
  }

  /** The work on the survey that stands, begun or not: none, when a proposed one is to take its place. */
  get standingWork(): WorkRecord | undefined {
    return this.proposal?.fresh ? undefined : this.work;
  }

  /** The work that the next plan builds on: none, when a proposed survey begins a new mission. */
  get workSoFar(): WorkRecord | undefined {
    return this.work?.hasBegun ? this.standingWork : undefined;
  }

  /** Whether a survey shows another deck than the one on which work has been done. */
  isOtherDeck(survey: Site): boolean {
    return (
      this.workSoFar !== undefined && !this.settings.tiles && !showsSameDeck(this.workSoFar.sealing.cracks.site, survey)
    );
  }

  /**
   * Returns whether the survey changes anything. Before work begins it replaces the last one, unless it is a tile, and
   * so does one of another deck under `mayBeginAnew`. Otherwise its cracks are added.
   */
  propose(survey: Site, mayBeginAnew: boolean): boolean {
    const { proposal, site } = this;
    const { matchDistance } = this.settings;
    const latest = proposal?.site ?? site;
    if (latest && isSameSurvey(latest, survey)) return false;
    const work = this.workSoFar;
    if (!work || (mayBeginAnew && this.isOtherDeck(survey))) {
      const whole = latest && this.settings.tiles ? joinSurveys(latest, survey, matchDistance).site : survey;
      if (latest && isSameSurvey(latest, whole)) return false;
      this.proposal = { site: whole, fresh: true };
      return true;
    }
    const addsNothing = () => isSameSurvey(work.sealing.cracksWith(survey).openSite(), work.sealing.cracks.openSite());
    if (!proposal && hasSameGround(work.sealing.cracks.site, survey) && addsNothing()) return false;
    this.proposal = { site: proposal ? joinSurveys(proposal.site, survey, matchDistance).site : survey, fresh: false };
    return true;
  }

  /** Has a survey on which no work was done planned as if it had just come. */
  reopenSurvey(): void {
    this.proposal ??= this.work && { site: this.work.sealing.cracks.site, fresh: true };
  }

  /** Proposes all surveys so far as a new mission. */
  beginAfresh(): void {
    const { proposal, work } = this;
    const site =
      work && proposal?.fresh === false ? work.sealing.cracksWith(proposal.site).site : (proposal?.site ?? this.site);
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
    return (proposal ? work.sealing.cracksWith(proposal.site) : work.sealing.cracks).openSite();
  }

  /** Whether a proposed survey has other ground than the one that the paths were planned on. */
  get changesGround(): boolean {
    return this.proposal !== undefined && this.latestDeck().isNew;
  }

  /** 0 on the ground of the latest survey. */
  distanceToDeck(point: Point): number {
    return this.site ? this.latestDeck().index.distanceTo(point) : Infinity;
  }

  /** From the nearest edge of that ground; 0 off it. */
  clearanceAt(point: Point): number {
    const { index } = this.latestDeck();
    return index.contains(point) ? distance(point, index.nearestBoundaryPoint(point)) : 0;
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

  /** See `CrackRecord.offset`. */
  noteOffset({ x, y }: Point): void {
    this.replay({ kind: "offset", x, y });
    this.write({ kind: "offset", x, y });
  }

  /** A robot's home is where it first set out from. */
  setOutFrom(robot: string, { x, y }: Point, now: number): void {
    this.work?.setOutFrom(robot, { x, y }, now);
    this.whereabouts.note(robot, []);
    if (this.homes.has(robot)) return;
    this.homes.set(robot, { x, y });
    this.write({ kind: "home", robot, x, y });
  }

  private latestDeck(): Deck {
    const [site, last] = [this.proposed ?? this.site, this.work?.sealing.cracks.site];
    if (this.deck && this.deck.site === site) return this.deck;
    const isNew = !site || !last || !hasSameGround(last, site);
    return (this.deck = { site, index: new RegionIndex(site?.ground ?? []), isNew });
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
      case "refill":
      case "dry":
        return this.work?.sealing.noteTank(record.kind, record.robot, record.t);
      case "seen":
        return void this.work?.sealing.see(record);
      case "offset":
        if (this.work) this.work.sealing.cracks.offset = { x: record.x, y: record.y };
        return;
      case "unaimed":
        return this.work?.sealing.takeFilledAsSealed();
    }
  }

  private adopt(survey: Site, fresh: boolean): void {
    this.progress = 0;
    if (this.work && !fresh) {
      this.work.sealing.cracks = this.work.sealing.cracksWith(survey);
      return;
    }
    this.work = new WorkRecord(survey, this.settings, (record) => this.write(record));
    this.homes.clear();
  }
}

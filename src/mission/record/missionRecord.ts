import type { Point } from "../../geometry/point.js";
import type { RigidMotion } from "../../geometry/rigidMotion.js";
import { reasonOf } from "../../model/inputFile.js";
import type { Plan } from "../../model/plan.js";
import type { Site } from "../../model/site.js";
import type { Headed } from "../../model/wheels.js";
import { settingsToParameters } from "../../settings/catalogue.js";
import type { Settings } from "../../settings/schema.js";
import type { StateName } from "../fleet/robotState.js";
import type { MissionState } from "../states.js";
import { NO_WORK, type MissionEvent } from "../status.js";
import { GroundRecord } from "./groundRecord.js";
import type { JournalRecord, Outlook } from "./journal.js";
import { isSameGround, isSameSurvey, mergeSurveys, showsSameDeck, type JoinedSurveys } from "./surveys.js";
import { Whereabouts } from "./whereabouts.js";
import { WorkRecord } from "./workRecord.js";

/** Progress is journalled at each of this many steps, so that a restart does not set it back. */
const PROGRESS_STEPS = 1000;

const NO_OUTLOOK: Outlook = { replans: 0, wrecks: [], left: [] };

/**
 * What a mission must not forget, and the only writer of its journal. A survey is only proposed until a plan stands for
 * it, so one that cannot be planned leaves the mission as it was.
 */
export class MissionRecord {
  work: WorkRecord | undefined;
  readonly ground: GroundRecord;
  readonly whereabouts: Whereabouts;
  readonly homes = new Map<string, Point>();
  readonly robotStates = new Map<string, readonly StateName[]>();
  /** Of every run of the planner, oldest first. */
  events: MissionEvent[] = [];
  firstPlan: Plan | undefined;
  outlook = NO_OUTLOOK;
  /** As last noted. */
  standing: { readonly state: MissionState; readonly held: boolean } = { state: "waiting", held: false };
  /** The greatest share of the work that has been done since the last survey. */
  progress = 0;
  /** Why the journal's last write failed, if it did. */
  writeError: string | undefined;
  /** All surveys so far with the new ones. Without `kept`, it begins a new mission. */
  private proposal: { readonly site: Site; readonly kept?: readonly number[] } | undefined;
  private reading: { readonly now: number; readonly hostTime: number } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly journal: (records: readonly JournalRecord[]) => void,
    earlier: readonly JournalRecord[],
  ) {
    this.ground = new GroundRecord(this, (record) => this.write(record));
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

  /** At the latest reading of the clock. */
  get hostTime(): number | undefined {
    return this.reading?.hostTime;
  }

  /** All surveys that stand, as one; before there is any, the one that is proposed. */
  get site(): Site | undefined {
    return this.accepted ?? this.proposed;
  }

  /** The surveys that have a plan, as one. */
  get accepted(): Site | undefined {
    return this.work?.sealing.cracks.site;
  }

  /** The same with those that await their plan, if any do. */
  get proposed(): Site | undefined {
    return this.proposal?.site;
  }

  /** The work on the survey that stands, begun or not: none, when a proposed one is to take its place. */
  get standingWork(): WorkRecord | undefined {
    return this.proposal && !this.proposal.kept ? undefined : this.work;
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

  /** What a new survey is to be merged into. */
  get mergeBase(): Site | undefined {
    return this.proposed ?? this.site;
  }

  /** See `MergeJob.isSealed`. */
  sealedMarks(): Uint8Array {
    const [marks, kept] = [this.workSoFar?.sealing.cracks.isSealed ?? new Uint8Array(), this.proposal?.kept];
    return kept ? Uint8Array.from(kept, (index) => marks[index]) : marks;
  }

  /** Proposes a survey as a new mission. Returns whether that changes anything. */
  proposeAnew(site: Site): boolean {
    if (this.mergeBase && isSameSurvey(this.mergeBase, site)) return false;
    this.proposal = { site };
    return true;
  }

  /** Proposes what surveys were merged to, from `mergeBase`. Returns whether that changes anything. */
  propose(merged: JoinedSurveys): boolean {
    const [{ proposal, workSoFar: work }, { site }] = [this, merged];
    if (!work) return this.proposeAnew(site);
    const { cracks } = work.sealing;
    if (isSameSurvey(proposal?.site ?? cracks.site, site)) return false;
    const addsNothing = () => isSameSurvey(work.sealing.cracksWith(merged).openSite(), cracks.openSite());
    if (!proposal && isSameGround(cracks.site.ground, site.ground) && addsNothing()) return false;
    const earlier = proposal?.kept;
    this.proposal = { site, kept: earlier ? merged.kept.flatMap((index) => earlier.at(index) ?? []) : merged.kept };
    return true;
  }

  /** Has a survey on which no work was done planned as if it had just come. */
  reopenSurvey(): void {
    this.proposal ??= this.work && { site: this.work.sealing.cracks.site };
  }

  /** Proposes all surveys so far as a new mission. */
  beginAfresh(): void {
    this.proposal = this.mergeBase && { site: this.mergeBase };
  }

  acceptProposal(): void {
    const { proposal } = this;
    if (!proposal) return;
    this.proposal = undefined;
    const survey = { kind: "survey", ...proposal, fresh: !proposal.kept } as const;
    const carried = survey.fresh ? this.carryOver() : [];
    this.replay(survey);
    this.write(survey, ...carried, this.stateRecord());
    this.ground.noteAccepted();
  }

  dropProposal(): void {
    this.proposal = undefined;
  }

  /** What there is to plan, the proposal included. */
  openSite(): Site | undefined {
    const { proposal, standingWork: work } = this;
    if (!work) return proposal?.site;
    work.flush();
    const { site, kept } = proposal ?? {};
    return (site && kept ? work.sealing.cracksWith({ site, kept }) : work.sealing.cracks).openSite();
  }

  readClock(now: number, hostTime: number): void {
    if (!this.reading) this.write(this.settingsRecord());
    this.reading = { now, hostTime };
    this.work?.readClock(now, hostTime);
  }

  noteEvent(event: MissionEvent): void {
    this.enter({ kind: "event", event });
  }

  noteRobot(robot: string, states: readonly StateName[]): void {
    if (String(states) !== String(this.robotStates.get(robot) ?? [])) this.enter({ kind: "robot", robot, states });
  }

  noteOutlook(outlook: Outlook): void {
    this.enter({ kind: "outlook", ...outlook });
  }

  noteFirstPlan(plan: Plan): void {
    if (!this.firstPlan) this.enter({ kind: "plan", plan });
  }

  /** See `WorkRecord.strike`. */
  strike(robot: string, since: number): number {
    const metres = this.workSoFar?.strike(robot, since) ?? 0;
    if (metres > 0) this.progress = 0;
    return metres;
  }

  noteState(state: MissionState, held: boolean): void {
    this.standing = { state, held };
    if (state === "complete") this.progress = 1;
    this.write(this.stateRecord());
  }

  /** The last step waits for the mission to be found complete. */
  noteProgress(): void {
    const noWork = this.outlook.left.filter(({ reason }) => NO_WORK.includes(reason));
    const steps = Math.floor(PROGRESS_STEPS * (this.workSoFar?.done.share(noWork) ?? 0));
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

  /** See `CrackRecord.placement`. */
  notePlacement({ x, y, yaw }: RigidMotion): void {
    this.enter({ kind: "offset", x, y, yaw });
  }

  /** A robot's home is where it first set out from. */
  setOutFrom(robot: string, place: Point & Headed): void {
    const { x, y } = place;
    this.work?.setOutFrom(robot, place);
    this.whereabouts.note(robot, []);
    if (!this.homes.has(robot)) this.enter({ kind: "home", robot, x, y });
  }

  /** A new mission begins a new journal, which must hold what outlasts a mission from its first moment. */
  private carryOver(): JournalRecord[] {
    if (this.work?.hasBegun) this.events = [];
    return [
      this.settingsRecord(),
      ...this.whereabouts.carryOver(),
      ...this.ground.carryOver(),
      ...[...this.robotStates].map(([robot, states]) => ({ kind: "robot", robot, states }) as const),
      ...this.events.map((event) => ({ kind: "event", event }) as const),
    ];
  }

  private settingsRecord(): JournalRecord {
    return { kind: "settings", values: settingsToParameters(this.settings) };
  }

  private enter(record: JournalRecord): void {
    this.replay(record);
    this.write(record);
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
        return this.adopt(record);
      case "layer":
        return this.ground.replay(record);
      case "settings":
        return;
      case "clock":
        return void (this.work && (this.work.clock.startedAt = record.startedAt));
      case "plan":
        return void (this.firstPlan = record.plan);
      case "outlook":
        return void (this.outlook = record);
      case "event":
        return void this.events.push(record.event);
      case "robot":
        return void this.robotStates.set(record.robot, record.states);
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
        return this.work?.sealing.sealant.refill(record.robot, record.t);
      case "dry":
        return void this.work?.sealing.strike(record.robot, record.t);
      case "seen":
        return void this.work?.sealing.see(record);
      case "offset":
        if (this.work) this.work.sealing.cracks.placement = { x: record.x, y: record.y, yaw: record.yaw };
        return;
      case "unaimed":
        return this.work?.sealing.takeFilledAsSealed();
    }
  }

  private adopt({ site, fresh, kept }: JournalRecord & { kind: "survey" }): void {
    this.progress = 0;
    this.ground.noteSurveyed(site.ground, fresh);
    if (this.work && !fresh) {
      const [{ sealing }, { matchDistance }] = [this.work, this.settings];
      const { site: base, isSealed } = sealing.cracks;
      sealing.cracks = sealing.cracksWith(
        kept ? { site, kept } : mergeSurveys({ base, isSealed, surveys: [site], matchDistance }),
      );
      return;
    }
    this.work = new WorkRecord(site, this.settings, (record) => this.write(record));
    if (this.reading) this.work.readClock(this.reading.now, this.reading.hostTime);
    [this.firstPlan, this.outlook] = [undefined, NO_OUTLOOK];
    this.homes.clear();
  }
}

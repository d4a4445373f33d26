import type { Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import { regionBounds, ringsOf, type Region } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { CrackRecord } from "./crackRecord.js";
import type { JournalRecord } from "./journal.js";
import type { MissionState } from "./status.js";
import { WorkRecord } from "./workRecord.js";

/** Two surveys whose grounds' bounds agree within this many metres are of one deck, as are two with the same cracks. */
const SAME_DECK = 1;

/**
 * What a mission must not forget: its surveys, the work done, homes and wrecks. A survey is only proposed until a
 * plan stands for it, so one that cannot be planned leaves the mission as it was.
 */
export class Ledger {
  work: WorkRecord | undefined;
  readonly homes = new Map<string, Point>();
  /** As the journal left them. */
  readonly wrecks = new Map<string, Polyline>();
  readonly lastState: MissionState = "waiting";
  private proposal: { readonly surveys: readonly Site[]; readonly fresh: boolean } | undefined;
  private latestSurvey: Site | undefined;
  private deck: { readonly ground: Region; readonly index: RegionIndex } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly write: (record: JournalRecord) => void,
    journal: readonly JournalRecord[],
  ) {
    for (const record of journal) {
      if (record.kind === "survey") this.adopt(record.site, record.fresh);
      else if (record.kind === "state") this.lastState = record.state;
      else if (record.kind === "wreck") this.wrecks.set(record.robot, record.line);
      else if (record.kind === "home") this.homes.set(record.robot, { x: record.x, y: record.y });
      else this.work?.replay(record.robot, record);
    }
  }

  get site(): Site | undefined {
    return this.work?.cracks.site ?? this.proposal?.surveys.at(-1);
  }

  get hasProposal(): boolean {
    return this.proposal !== undefined;
  }

  /** The work that the next plan builds on: none, when a proposed survey begins a new mission. */
  get workSoFar(): WorkRecord | undefined {
    return this.work?.hasBegun && !this.proposal?.fresh ? this.work : undefined;
  }

  /**
   * Returns whether the survey changes anything. Before work begins it replaces the last one, and so does one of
   * another deck under `mayBeginAnew`. Otherwise its cracks are added.
   */
  propose(survey: Site, mayBeginAnew: boolean): boolean {
    const latest = this.proposal?.surveys.at(-1) ?? this.latestSurvey;
    if (latest && isSameGround(latest.ground, survey.ground) && isSameCloud(latest, survey)) return false;
    const known = this.workSoFar?.cracks;
    if (!known || (mayBeginAnew && !isSameDeck(known.site, survey) && !known.recognises(survey))) {
      this.proposal = { surveys: [survey], fresh: true };
      return true;
    }
    const addsNothing = () => known.withSurvey(survey).openCount === known.openCount;
    if (!this.proposal && isSameGround(known.site.ground, survey.ground) && addsNothing()) return false;
    this.proposal = { surveys: [...(this.proposal?.surveys ?? []), survey], fresh: false };
    return true;
  }

  /** Has a survey on which no work was done planned as if it had just come. */
  reopenSurvey(): void {
    this.proposal ??= this.latestSurvey && { surveys: [this.latestSurvey], fresh: true };
  }

  acceptProposal(): void {
    const { surveys = [], fresh = false } = this.proposal ?? {};
    this.proposal = undefined;
    for (const site of surveys) {
      this.adopt(site, fresh);
      this.write({ kind: "survey", site, fresh });
    }
  }

  dropProposal(): void {
    this.proposal = undefined;
  }

  /** What there is to plan, proposals included. */
  openSite(): Site | undefined {
    if (this.proposal?.fresh) return this.proposal.surveys[0];
    if (!this.work) return undefined;
    this.work.flush();
    const surveys = this.proposal?.surveys ?? [];
    return surveys.reduce((cracks, survey) => cracks.withSurvey(survey), this.work.cracks).openSite();
  }

  isOnDeck(point: Point): boolean {
    const ground = (this.proposal?.surveys.at(-1) ?? this.site)?.ground ?? [];
    if (this.deck?.ground !== ground) this.deck = { ground, index: new RegionIndex(ground) };
    return this.deck.index.contains(point);
  }

  /** A robot's home is where it first set out from. */
  setOutFrom(robot: string, { x, y }: Point, now: number): void {
    this.work?.setOutFrom(robot, { x, y }, now);
    if (this.homes.has(robot)) return;
    this.homes.set(robot, { x, y });
    this.write({ kind: "home", robot, x, y });
  }

  private adopt(survey: Site, fresh: boolean): void {
    this.latestSurvey = survey;
    if (this.work && !fresh) {
      this.work.cracks = this.work.cracks.withSurvey(survey);
      return;
    }
    this.work = new WorkRecord(new CrackRecord(survey), this.settings, this.write);
    this.homes.clear();
    this.wrecks.clear();
  }
}

const isSameCloud = ({ crackPoints: first }: Site, { crackPoints: second }: Site): boolean =>
  first.length === second.length && first.every((value, index) => value === second[index]);

function isSameGround(first: Region, second: Region): boolean {
  const [ours, theirs] = [ringsOf(first).flat(), ringsOf(second).flat()];
  return ours.length === theirs.length && ours.every(({ x, y }, at) => x === theirs[at].x && y === theirs[at].y);
}

function isSameDeck(first: Site, second: Site): boolean {
  const [ours, theirs] = [regionBounds(first.ground), regionBounds(second.ground)];
  return (["minX", "minY", "maxX", "maxY"] as const).every((side) => Math.abs(ours[side] - theirs[side]) <= SAME_DECK);
}

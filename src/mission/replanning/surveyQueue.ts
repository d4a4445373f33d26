import type { Plan } from "../../model/plan.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import { edgeApproaches } from "../../verify/clearances.js";
import { legsOf } from "../../verify/legs.js";
import { isSameSurvey } from "../record/surveys.js";

/** After a stop for a survey, the fleet drives for this many seconds, and as long as it stood, before the next. */
const DRIVING_SPELL = 10;
/** Newer surveys may overtake this many searches in a row. The next one is left to finish. */
const MOST_OVERTAKEN = 2;
/** In metres. */
const ROUNDING = 0.005;

/** Holds surveys back so that, however fast they come, plans are finished and driven. */
export class SurveyQueue {
  /** Oldest first. */
  waiting: readonly Site[] = [];
  private overtaken = 0;
  private notBefore = -Infinity;
  /** When the fleet began to stand for the survey that is being planned. */
  private takenAt: number | undefined;
  private checked: { readonly survey: Site; readonly plan: Plan; readonly bars: boolean } | undefined;

  constructor(private readonly settings: Settings) {}

  /** Surveys that wait together are merged together, unless the later one `replaces` the earlier. */
  add(survey: Site, replaces: boolean): void {
    this.waiting = [...(replaces ? [] : this.waiting.filter((other) => !isSameSurvey(other, survey))), survey];
  }

  putBack(surveys: readonly Site[]): void {
    this.waiting = [...surveys, ...this.waiting];
  }

  /**
   * The surveys that are due, if they are. `driven` is the plan that the robots follow, or may be told to at any moment:
   * a survey whose ground does not bear it is due at once.
   */
  take(now: number, isSearching: boolean, driven: Plan | undefined): readonly Site[] {
    const [surveys, latest] = [this.waiting, this.waiting.at(-1)];
    const mayWait = (isSearching && this.overtaken >= MOST_OVERTAKEN) || (driven && now < this.notBefore);
    if (!latest || (mayWait && !(driven && this.bars(latest, driven)))) return [];
    this.waiting = [];
    return surveys;
  }

  /** For other news than a survey: whether it may overtake the search that is running. */
  overtake(): boolean {
    return this.overtaken++ < MOST_OVERTAKEN;
  }

  /** Call when a survey that was taken turns out to need a plan. */
  notePlanning(now: number, overtakes: boolean, stopsFleet: boolean): void {
    if (stopsFleet) this.takenAt ??= now;
    if (overtakes) this.overtaken++;
  }

  /** Call when a search has ended. Before the fleet sets out, one survey may follow another unless they crowd. */
  noteAnswer(now: number, hasSetOut: boolean): void {
    const isCrowded = hasSetOut || this.waiting.length > 0;
    if (this.takenAt !== undefined && isCrowded) this.notBefore = now + DRIVING_SPELL + (now - this.takenAt);
    this.takenAt = undefined;
    this.overtaken = 0;
  }

  private bars(survey: Site, plan: Plan): boolean {
    if (this.checked?.survey !== survey || this.checked.plan !== plan) {
      const tracks = plan.robots.filter(({ waypoints }) => waypoints.length > 0);
      const gap = edgeApproaches(survey.ground, tracks, tracks.map(legsOf)).at(0)?.gap ?? Infinity;
      const { bodyRadius, trackingMargin } = this.settings;
      const planned = Math.min(bodyRadius + trackingMargin, plan.figures.edgeClearanceM ?? Infinity);
      this.checked = { survey, plan, bars: gap < planned - ROUNDING };
    }
    return this.checked.bars;
  }
}

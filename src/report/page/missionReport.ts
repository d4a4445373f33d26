import type { Point } from "../../geometry/point.js";
import type { Assessment } from "../../model/assessment.js";
import type { Plan } from "../../model/plan.js";
import type { Track } from "../../model/route.js";
import type { CrackFindings } from "../../model/sightings.js";
import type { Site } from "../../model/site.js";
import { startsOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { quantitiesOf, type Quantity } from "../../work/quantities.js";

/** What a report tells of. */
export interface MissionReport {
  readonly site: Site;
  readonly settings: Settings;
  /** An older journal holds none. */
  readonly plan?: Plan;
  /** What the robots did, once they have. */
  readonly driven?: DrivenMission;
  /** Such as the map's file name. */
  readonly title?: string;
}

/** What the page plays and measures: what was driven, or else the plan. */
export function subjectOf({ plan, driven }: MissionReport): Pick<DrivenMission, "tracks" | "assessment"> {
  if (driven) return driven;
  if (plan) return { tracks: plan.robots, assessment: plan };
  throw new Error("A report needs a plan or driven tracks.");
}

const accounts = new WeakMap<MissionReport, Quantity[]>();

/** Of what was driven, or else of the plan. */
export function quantitiesIn(report: MissionReport): Quantity[] {
  const [{ site, settings, driven }, { tracks, assessment }] = [report, subjectOf(report)];
  const terms = { starts: startsOf(settings), ...assessment.terms };
  const quantities = accounts.get(report) ?? quantitiesOf(driven?.site ?? site, tracks, settings, terms);
  accounts.set(report, quantities);
  return quantities;
}

export interface DrivenMission {
  readonly tracks: readonly Track[];
  readonly assessment: Assessment;
  /** With detectors: the cracks that the tracks were judged against, and how those seen compare with the survey. */
  readonly site?: Site;
  readonly cracks?: CrackFindings;
  readonly events?: readonly MissionEvent[];
  /** When the tracks' time is 0, in seconds on the host's clock. */
  readonly startedAt?: number;
}

/** A line of the mission's log; `t` is on the tracks' clock. */
export interface MissionEvent {
  readonly t: number;
  readonly level?: "info" | "warning" | "error";
  readonly text: string;
  readonly place?: Point;
}

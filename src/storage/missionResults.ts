// A mission's files, for the planner node and for `crackfleet report` alike.
import { join } from "node:path";
import { assessDriven, type MissionHistory } from "../mission/assessDriven.js";
import type { Mission } from "../mission/mission.js";
import { withSightings } from "../mission/record/withSightings.js";
import type { MissionStatus } from "../mission/status.js";
import type { Assessment } from "../model/assessment.js";
import { InputError } from "../model/inputError.js";
import { isRecord } from "../model/inputValues.js";
import type { Plan } from "../model/plan.js";
import type { Track } from "../model/route.js";
import type { CrackFindings } from "../model/sightings.js";
import type { Site } from "../model/site.js";
import { quantitiesIn } from "../report/page/missionReport.js";
import { withClosureFrom } from "../settings/closure.js";
import type { Settings } from "../settings/schema.js";
import type { Quantity } from "../work/quantities.js";
import { readLedger, unchangedContent } from "./ledger.js";
import { parsePlan, type PlanFile } from "./planFile.js";
import type { Driven } from "./resultFiles.js";
import { writeResults, type WriteOptions } from "./writeResults.js";

/** What a mission has done. Plain data: it can be sent to a worker. */
export interface Account extends MissionHistory, Pick<MissionStatus, "state" | "left"> {
  readonly tracks: readonly Track[];
}

export function accountOf(mission: Mission): Account {
  const { state, left } = mission.status();
  return { ...mission.history(), tracks: mission.tracks(), state, left };
}

export interface MissionResults extends Pick<WriteOptions, "mission" | "basis" | "isDamaged"> {
  readonly folder: string;
  readonly site: Site;
  readonly settings: Settings;
  /** Default: the one that the folder has for this mission. */
  readonly plan?: Plan;
  /** Absent while there is only a plan. */
  readonly account?: Account;
}

export interface Written {
  readonly paths: readonly string[];
  readonly notes: readonly string[];
  /** Why nothing could be written. What was measured stands even so. */
  readonly refusal?: string;
  readonly assessment?: Assessment;
  readonly cracks?: CrackFindings;
  readonly quantities?: readonly Quantity[];
}

export async function writeMission(results: MissionResults): Promise<Written> {
  const { folder, site, account, mission, basis, isDamaged } = results;
  const settings = withClosureFrom(results.settings, account?.startedAt);
  const driven = account && measure(account, site, settings);
  const measured = { assessment: driven?.assessment, cracks: driven?.cracks };
  const notes: string[] = [];
  const options = { mission, basis, isDamaged, onNote: (note: string) => notes.push(note) };
  try {
    const plan = results.plan ?? storedPlan(folder, mission)?.plan;
    const all = { site, settings, plan, driven };
    return {
      paths: await writeResults(folder, all, options),
      notes,
      ...measured,
      quantities: driven && quantitiesIn(all),
    };
  } catch (error) {
    if (error instanceof InputError) return { paths: [], notes, refusal: error.message, ...measured };
    throw error;
  }
}

function measure(account: Account, site: Site, settings: Settings): Driven {
  const { tracks, state, replans, left, sightings, events, startedAt } = account;
  const sighted = sightings && withSightings(site, sightings, settings);
  const assessment = assessDriven(sighted?.site ?? site, tracks, settings, { ...account, isMeasured: true });
  return {
    tracks,
    site: sighted?.site,
    cracks: sighted?.compare(),
    assessment,
    events,
    startedAt,
    record: { state, replans, left },
  };
}

/** The plan on which a mission set out, and its settings, if the folder still has the file as it was written. */
export function storedPlan(folder: string, mission: string | undefined): (PlanFile & { plan: Plan }) | undefined {
  const text = storedText(folder, mission, "plan.json");
  if (text === undefined) return undefined;
  const file = parsePlan(text, join(folder, "plan.json"));
  const findings = camelCaseKeys({ ...JSON.parse(text), robots: undefined }) as Plan;
  const { figures, bounds, faults, unreachable, search, cutShort, terms } = findings;
  return { ...file, plan: { figures, bounds, faults, unreachable, search, cutShort, terms, robots: file.tracks } };
}

/** The state in which a mission was when its record was last written. */
export const storedState = (folder: string, mission: string | undefined): unknown =>
  JSON.parse(storedText(folder, mission, "driven.json") ?? "{}").state;

function storedText(folder: string, mission: string | undefined, name: string): string | undefined {
  const ledger = readLedger(folder);
  const file = ledger.files.find((file) => file.name === name);
  return file && mission && ledger.mission === mission ? unchangedContent(folder, file)?.toString() : undefined;
}

function camelCaseKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(camelCaseKeys);
  if (!isRecord(value)) return value;
  const camelCase = (key: string): string => key.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [camelCase(key), camelCaseKeys(inner)]));
}

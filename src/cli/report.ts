import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { MissionHost } from "../mission/host.js";
import { Mission } from "../mission/mission.js";
import type { JournalRecord } from "../mission/record/journal.js";
import { isWorkLeft } from "../model/assessment.js";
import { InputError } from "../model/inputError.js";
import { counted } from "../model/inputValues.js";
import { figure } from "../report/wording.js";
import { fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { hasPlanner } from "../storage/folderLocks.js";
import { recordedSettings } from "../storage/journalFormat.js";
import { readLedger } from "../storage/ledger.js";
import { accountOf, storedPlan, writeMission } from "../storage/missionResults.js";
import { prepareFolder } from "../storage/outputFolder.js";
import { cracksDocument, findingsDocument } from "../storage/planFile.js";
import { JOURNAL_NAME, readJournal } from "../storage/readJournal.js";
import { settingsOf, type Flags } from "./flags.js";
import { crackRows, figureRows, fileRows, findingRows, quantityRows, row, siteRow } from "./summary.js";
import type { Output, Verdict } from "./terminal.js";

const ignore = (): void => undefined;
const NO_HOST: MissionHost = {
  sendPath: ignore,
  sendStrokeMark: ignore,
  sendOrder: ignore,
  requestPlan: ignore,
  cancelPlan: ignore,
  notify: ignore,
};

/** Replays a journal as a restarted planner would, and writes what that planner would write. The journal is only read. */
export async function report(given: string, flags: Flags, output: Output): Promise<Verdict> {
  const path = journalAt(given);
  const source = dirname(path);
  const folder = flags.out ?? source;
  await prepareFolder(folder);
  const isCurrent = basename(path) === JOURNAL_NAME;
  const isOwnFolder = isCurrent && realpathSync(folder) === realpathSync(source);
  if (!isOwnFolder && existsSync(join(folder, JOURNAL_NAME)))
    throw new InputError(`${folder} is for the mission in its own ${JOURNAL_NAME}. Choose another folder with --out.`);

  const basis = readLedger(folder);
  const { records, tally, loss } = readJournal(path);
  const { mission: id } = tally.totals;
  const stored = isCurrent ? storedPlan(source, id) : undefined;
  const recorded = recordedSettings(records) ?? stored?.settings;
  const resolved = await settingsOf(flags, { purpose: "driving", output, recorded });
  const settings = withRobotsOf(records, resolved, recorded !== undefined || flags.config !== undefined);
  const mission = new Mission(settings, NO_HOST, records);
  const { site } = mission;
  if (!site) throw new InputError(`${loss ? `${loss} It` : path} holds no survey, so there is no mission to report.`);
  if (loss) output.note(loss);
  if (recorded) output.note(`The settings are those of ${recorded.origin}.`);
  else if (flags.config === undefined)
    output.note("The journal holds no settings, so the defaults and flags count. Give the mission's with --config.");

  // A replayed mission is paused, which one that a planner is still running is not.
  const live =
    isCurrent && (await hasPlanner(source)) ? records.findLast((record) => record.kind === "state") : undefined;
  const account = { ...accountOf(mission), ...(live && { state: live.state }) };
  const options = { mission: id, basis, isDamaged: loss !== undefined };
  const written = await writeMission({
    ...options,
    folder,
    site,
    settings,
    plan: mission.firstPlan ?? stored?.plan,
    account,
  });
  const { assessment, cracks, paths, refusal } = written;
  if (!assessment || refusal) throw new InputError(refusal);
  output.note(...written.notes);
  const { state, replans } = account;
  const { filledPoints, crackPoints } = mission.status();
  return {
    // Work that a mission has yet to do is listed, but only one that claims to be complete fails by it.
    ok: assessment.faults.every((fault) => state !== "complete" && isWorkLeft(fault)),
    lines: [
      ...quantityRows(written.quantities ?? [], settings),
      siteRow(site),
      row("Mission", `${state}, with ${figure(filledPoints)} of ${counted(crackPoints, "crack point")} filled`),
      ...figureRows(assessment, settings),
      ...(cracks ? crackRows(cracks) : []),
      ...findingRows(assessment, site),
      ...fileRows(paths),
    ],
    data: {
      state,
      replans,
      ...findingsDocument(assessment),
      cracks: cracks && cracksDocument(cracks),
      files: paths,
    },
  };
}

function journalAt(given: string): string {
  const path = existsSync(given) && statSync(given).isFile() ? given : join(given, JOURNAL_NAME);
  if (existsSync(path)) return path;
  throw new InputError(`There is no ${path}. Name the output folder of a planner node.`);
}

/** No robot's work is left out because the settings do not name it. With `isGiven`, robots that never set out stay. */
function withRobotsOf(records: readonly JournalRecord[], settings: Settings, isGiven: boolean): Settings {
  const names = [...new Set(records.flatMap((record) => (record.kind === "trail" ? [record.robot] : [])))];
  const fleet = fleetOf(settings).map(({ name }) => name);
  const keepsIdle = isGiven || settings.robotNames.length > 0 || names.length === 0;
  const fits = names.every((name) => fleet.includes(name)) && (keepsIdle || names.length === fleet.length);
  return fits ? settings : { ...settings, robots: names.length, robotNames: names };
}

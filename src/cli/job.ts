import { join, parse } from "node:path";
import { InputError } from "../model/inputError.js";
import type { Site } from "../model/site.js";
import { checkStartPoses } from "../planning/problem/checkStartPoses.js";
import { pathsIn } from "../settings/catalogue.js";
import { withClosureFrom } from "../settings/closure.js";
import type { Purpose, Settings } from "../settings/schema.js";
import { hasPlanner } from "../storage/folderLocks.js";
import { prepareFolder } from "../storage/outputFolder.js";
import { filesOfRun, type Results } from "../storage/resultFiles.js";
import { checkRoom, writeResults } from "../storage/writeResults.js";
import { readSite } from "../survey/readSite.js";
import { settingsOf, type Flags } from "./flags.js";
import { siteText } from "./summary.js";
import type { Output } from "./terminal.js";

/** What `plan` and `simulate` work on. */
export interface Job {
  readonly site: Site;
  readonly settings: Settings;
  readonly folder: string;
  readonly title: string;
}

/** Reads and checks everything, so that bad input is refused before the long work. */
export async function prepareJob(map: string, flags: Flags, purpose: Purpose, output: Output): Promise<Job> {
  const settings = withClosureFrom(await settingsOf(flags, { purpose, output }));
  const { site, notes } = await readSite(map, settings);
  checkStartPoses(site, settings);
  const folder = flags.out ?? join("out", parse(map).name);
  await prepareFolder(folder);
  if (await hasPlanner(folder))
    throw new InputError(`A planner is running on ${folder}. Choose another folder with --out.`);
  checkRoom(folder, filesOfRun(settings, purpose === "driving"), [map, ...pathsIn(settings)]);
  // Before the long work, so that a survey in the wrong units shows at once.
  output.note(...notes, `Planning for ${siteText(site)}.`);
  return { site, settings, folder, title: parse(map).base };
}

/** Writes the results, and the pictures of `--explain`. Returns the paths. */
export async function saveJob(folder: string, results: Results, flags: Flags, output: Output): Promise<string[]> {
  const explainer = flags.explain ? await import("../report/explain/explainPlan.js") : undefined;
  const pictures = explainer?.explainPlan(results.site, results.settings) ?? [];
  const extras = Object.fromEntries(pictures.map(({ name, svg }) => [`explain/${name}.svg`, svg]));
  return writeResults(folder, results, { extras, onNote: (note) => output.note(note) });
}

import { dirname, join, parse, resolve } from "node:path";
import { InputError } from "../model/inputError.js";
import type { Site } from "../model/site.js";
import { checkStartPoses } from "../planning/problem/checkStartPoses.js";
import type { Purpose, Settings } from "../settings/schema.js";
import { prepareFolder, writeFiles } from "../storage/outputFolder.js";
import { writeResults, type Results } from "../storage/writeResults.js";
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
  const settings = await settingsOf(flags, { purpose, output });
  const { site, notes } = await readSite(map, settings);
  checkStartPoses(site, settings);
  const folder = flags.out ?? join("out", parse(map).name);
  const atRisk = [map, settings.outline, settings.obstacles, settings.truth].find((path) => {
    const { name, ext } = parse(path);
    const endings = name === "as-built" ? ["csv", "geojson"] : ["json", ...settings.export];
    const isWritten = ["plan", "driven", "as-built"].includes(name) && endings.includes(ext.slice(1));
    return isWritten && resolve(dirname(path)) === resolve(folder);
  });
  if (atRisk) throw new InputError(`The results would overwrite ${atRisk}. Choose another folder with --out.`);
  await prepareFolder(folder);
  // Before the long work, so that a survey in the wrong units shows at once.
  output.note(...notes, `Planning for ${siteText(site)}.`);
  return { site, settings, folder, title: parse(map).base };
}

/** Writes the results, and the pictures of `--explain`. Returns the paths. */
export async function saveJob(folder: string, results: Results, flags: Flags): Promise<string[]> {
  const paths = await writeResults(folder, results);
  if (!flags.explain) return paths;
  const { explainPlan } = await import("../report/explain/explainPlan.js");
  const pictures = explainPlan(results.site, results.settings);
  const texts = Object.fromEntries(pictures.map(({ name, svg }) => [`${name}.svg`, svg]));
  return [...paths, ...(await writeFiles(join(folder, "explain"), texts))];
}

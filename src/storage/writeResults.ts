import type { Plan } from "../model/plan.js";
import type { Site } from "../model/site.js";
import { missionPage } from "../report/missionPage.js";
import type { DrivenMission } from "../report/page/missionReport.js";
import { planSvg } from "../report/planSvg.js";
import type { Settings } from "../settings/schema.js";
import { asBuilt, routesCsv, routesGeoJson } from "./exports.js";
import { setFilesAside, writeFiles } from "./outputFolder.js";
import { cracksDocument, planText } from "./planFile.js";

const EXPORTERS = { geojson: routesGeoJson, csv: routesCsv };
const DRIVEN_FILES = ["driven.json", "driven.geojson", "driven.csv", "as-built.geojson", "as-built.csv"];

export interface Driven extends Omit<DrivenMission, "events"> {
  /** Holds, faults and replans. */
  readonly events?: readonly { readonly t: number; readonly robot?: string; readonly text: string }[];
  /** Further keys for driven.json. */
  readonly record?: object;
}

export interface Results {
  readonly site: Site;
  readonly settings: Settings;
  readonly plan: Plan;
  readonly driven?: Driven;
  /** Heads the report. */
  readonly title?: string;
}

/** Writes plan.json, plan.svg, report.html, what was driven and built, and the exports into a folder, and returns their paths. */
export async function writeResults(folder: string, results: Results): Promise<string[]> {
  const { site, settings, plan, driven } = results;
  const texts: Record<string, string> = {
    "plan.json": planText(plan, { site, settings, folder }),
    "plan.svg": planSvg(site, plan, settings),
    "report.html": missionPage(results),
  };
  if (driven) {
    const { tracks, assessment, events, cracks, record } = driven;
    const context = { site, settings, folder, record: { ...record, cracks: cracks && cracksDocument(cracks), events } };
    texts["driven.json"] = planText({ ...assessment, robots: tracks }, context);
    const { geojson, csv } = asBuilt(tracks, driven.site ?? site, settings);
    Object.assign(texts, { "as-built.geojson": geojson, "as-built.csv": csv });
  }
  for (const format of settings.export) {
    texts[`plan.${format}`] = EXPORTERS[format](plan.robots, site);
    if (driven) texts[`driven.${format}`] = EXPORTERS[format](driven.tracks, site);
  }
  // An earlier mission's record must not pass for this plan's. Nor is it deleted, as work is paid by it.
  if (!driven) await setFilesAside(folder, DRIVEN_FILES);
  return writeFiles(folder, texts);
}

import { planMission } from "../planning/planMission.js";
import { quantitiesIn } from "../report/page/missionReport.js";
import { findingsDocument } from "../storage/planFile.js";
import type { Flags } from "./flags.js";
import { prepareJob, saveJob } from "./job.js";
import { cutShortRows, figureRows, fileRows, findingRows, quantityRows, siteRow } from "./summary.js";
import type { Output, Verdict } from "./terminal.js";
import { watched } from "./watch.js";

export async function plan(map: string, flags: Flags, output: Output): Promise<Verdict> {
  const { site, settings, folder, title } = await prepareJob(map, flags, "planning", output);
  const { results, files } = await watched(output.terminal, async (watch) => {
    const results = { site, settings, title, plan: await planMission(site, settings, watch) };
    return { results, files: await saveJob(folder, results, flags, output) };
  });
  const { plan } = results;
  return {
    ok: plan.faults.length === 0,
    lines: [
      ...quantityRows(quantitiesIn(results), settings),
      siteRow(site),
      ...figureRows(plan, settings),
      ...cutShortRows(plan),
      ...findingRows(plan, site),
      ...fileRows(files),
    ],
    data: { ...findingsDocument(plan), files },
  };
}

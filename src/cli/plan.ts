import { planMission } from "../planning/planMission.js";
import { findingsDocument } from "../storage/planFile.js";
import type { Flags } from "./flags.js";
import { prepareJob, saveJob } from "./job.js";
import { cutShortRows, figureRows, fileRows, findingRows, siteRow } from "./summary.js";
import type { Output, Verdict } from "./terminal.js";
import { watched } from "./watch.js";

export async function plan(map: string, flags: Flags, output: Output): Promise<Verdict> {
  const { site, settings, folder, title } = await prepareJob(map, flags, "planning", output);
  const { result, files } = await watched(output.terminal, async (watch) => {
    const result = await planMission(site, settings, watch);
    return { result, files: await saveJob(folder, { site, settings, title, plan: result }, flags, output) };
  });
  return {
    ok: result.faults.length === 0,
    lines: [siteRow(site), ...figureRows(result), ...cutShortRows(result), ...findingRows(result), ...fileRows(files)],
    data: { ...findingsDocument(result), files },
  };
}

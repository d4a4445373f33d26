import { lengthOfAll } from "../geometry/polyline.js";
import { planMission } from "../planning/planMission.js";
import { figure } from "../report/wording.js";
import { findingsDocument } from "../storage/planFile.js";
import { workOf } from "../work/layers.js";
import type { Flags } from "./flags.js";
import { prepareJob, saveJob } from "./job.js";
import { cutShortRows, figureRows, fileRows, findingRows, row, siteRow } from "./summary.js";
import type { Output, Verdict } from "./terminal.js";
import { watched } from "./watch.js";

export async function plan(map: string, flags: Flags, output: Output): Promise<Verdict> {
  const { site, settings, folder, title } = await prepareJob(map, flags, "planning", output);
  const { result, files } = await watched(output.terminal, async (watch) => {
    const result = await planMission(site, settings, watch);
    return { result, files: await saveJob(folder, { site, settings, title, plan: result }, flags, output) };
  });
  const places = result.robots.flatMap(({ waypoints }) => waypoints.slice(0, 1));
  const leftM = lengthOfAll(
    settings.job === "sense" ? [] : workOf(site, {}, settings, places).left.map(({ line }) => line),
  );
  const left = leftM > 0 ? [row("Left", `${figure(leftM, 1)} m of crack is out of reach`)] : [];
  return {
    ok: result.faults.length === 0,
    lines: [
      siteRow(site),
      ...figureRows(result),
      ...cutShortRows(result),
      ...left,
      ...findingRows(result),
      ...fileRows(files),
    ],
    data: { ...findingsDocument(result), files },
  };
}

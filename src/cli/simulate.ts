import { counted } from "../model/inputValues.js";
import { withCracksOf } from "../model/site.js";
import { figure } from "../report/wording.js";
import { startsOf } from "../settings/fleet.js";
import { simulateMission } from "../sim/simulateMission.js";
import { cracksDocument, findingsDocument } from "../storage/planFile.js";
import { readSite } from "../survey/readSite.js";
import type { Flags } from "./flags.js";
import { prepareJob, saveJob } from "./job.js";
import { crackRows, cutShortRows, figureRows, fileRows, findingRows, row, siteRow } from "./summary.js";
import type { Output, Verdict } from "./terminal.js";
import { watched } from "./watch.js";

/** driven.json has them all. */
const MAX_EVENTS_SHOWN = 10;

export async function simulate(map: string, flags: Flags, output: Output): Promise<Verdict> {
  const { site, settings, folder, title } = await prepareJob(map, flags, "driving", output);
  const truth = settings.truth ? (await readSite(settings.truth, settings)).site : undefined;
  const { plan, assessment, status, events, cracks, files } = await watched(output.terminal, async (watch) => {
    const mission = await simulateMission(site, settings, { ...watch, starts: startsOf(settings), truth });
    const { plan, driven: tracks, assessment, events, status, cracks } = mission;
    const record = { state: status.state, replans: status.replans, planWaitS: status.planWaitS };
    const driven = { tracks, assessment, events, cracks, site: truth && withCracksOf(truth, site), record };
    return { ...mission, files: await saveJob(folder, { site, settings, title, plan, driven }, flags) };
  });
  const { state, replans, problem } = status;
  const hidden = events.length - MAX_EVENTS_SHOWN;
  return {
    ok: assessment.faults.length === 0 && state === "complete",
    lines: [
      siteRow(site),
      "\nAs planned",
      ...figureRows(plan),
      ...cutShortRows(plan),
      "\nAs driven",
      ...events.slice(0, MAX_EVENTS_SHOWN).map(({ t, text }) => row(`${figure(t, 1)} s`, text)),
      ...(hidden > 0 ? [row("", `and ${counted(hidden, "more event")}`)] : []),
      row("Mission", `${state}, with ${counted(replans, "replan")}${problem ? `: ${problem}` : ""}`),
      ...figureRows(assessment),
      ...(cracks ? crackRows(cracks) : []),
      ...findingRows(assessment, replans ? "no contact, and nothing within reach is left undone" : undefined),
      ...fileRows(files),
    ],
    data: {
      state,
      replans,
      ...findingsDocument(assessment),
      cracks: cracks && cracksDocument(cracks),
      events,
      plan: findingsDocument(plan),
      files,
    },
  };
}

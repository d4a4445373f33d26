import { basename } from "node:path";
import { difference, intersection } from "../geometry/clipping.js";
import type { Region } from "../geometry/region.js";
import { QUIET_KINDS } from "../mission/missionLog.js";
import { InputError } from "../model/inputError.js";
import { counted } from "../model/inputValues.js";
import type { Site } from "../model/site.js";
import { quantitiesIn } from "../report/page/missionReport.js";
import { figure } from "../report/wording.js";
import { startsOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import type { Script } from "../sim/cues.js";
import { keepOutFilesOf } from "../sim/faults.js";
import { simulateMission, type SimulatedMission } from "../sim/simulateMission.js";
import { cracksDocument, findingsDocument } from "../storage/planFile.js";
import type { Results } from "../storage/resultFiles.js";
import { readAreas, readSite } from "../survey/readSite.js";
import { withTruth } from "../work/payRule.js";
import type { Flags } from "./flags.js";
import { prepareJob, saveJob, type Job } from "./job.js";
import { simulateAtConsole, type Conclusion } from "./simulateAtConsole.js";
import { crackRows, cutShortRows, figureRows, fileRows, findingRows, quantityRows, row, siteRow } from "./summary.js";
import type { Output, Verdict } from "./terminal.js";
import { watched } from "./watch.js";

/** events.csv has them all. */
const MAX_EVENTS_SHOWN = 10;

export async function simulate(map: string, flags: Flags, output: Output): Promise<Verdict> {
  const job = await prepareJob(map, flags, "driving", output);
  const { site, settings } = job;
  const truth = settings.truth ? (await readSite(settings.truth, settings)).site : undefined;
  const options = { starts: startsOf(settings), truth, keepOuts: await readKeepOuts(map, site, settings) };
  const conclude = async (mission: SimulatedMission): Promise<Conclusion> => {
    const results = resultsOf(mission, job, truth);
    const paths = await saveJob(job.folder, results, flags, output);
    return { paths, verdict: verdictOf(mission, results, paths) };
  };
  if (settings.console) return simulateAtConsole(job, options, conclude, output);
  return watched(output.terminal, async (watch) => {
    const mission = await simulateMission(site, settings, { ...watch, ...options });
    return (await conclude(mission)).verdict;
  });
}

function resultsOf(mission: SimulatedMission, { site, settings, title }: Job, truth?: Site): Results {
  const { plan, driven: tracks, assessment, events, status, cracks } = mission;
  const record = { state: status.state, replans: status.replans, planWaitS: status.planWaitS, left: status.left };
  const real = truth && withTruth(site, truth, settings);
  // The simulated clock starts at 0, so that a seed always gives the same files.
  const driven = { tracks, assessment, events, startedAt: 0, cracks, site: real, record };
  return { site, settings, title, plan, driven };
}

function verdictOf(mission: SimulatedMission, results: Results, files: readonly string[]): Verdict {
  const { plan, assessment, status, events, cracks } = mission;
  const { site, settings } = results;
  const { state, replans, problem } = status;
  const setOut = events.findIndex(({ kind }) => kind === "plan");
  const notable = events.filter(({ kind }, at) => at !== setOut && !QUIET_KINDS.includes(kind));
  const hidden = notable.length - MAX_EVENTS_SHOWN;
  return {
    ok: assessment.faults.length === 0 && state === "complete",
    lines: [
      ...quantityRows(quantitiesIn(results), settings),
      siteRow(site),
      "\nAs planned",
      ...figureRows(plan, settings),
      ...cutShortRows(plan),
      "\nAs driven",
      ...notable.slice(0, MAX_EVENTS_SHOWN).map(({ t, text }) => row(`${figure(t, 1)} s`, text)),
      ...(hidden > 0 ? [row("", `and ${counted(hidden, "more event")}`)] : []),
      row("Mission", `${state}, with ${counted(replans, "replan")}${problem ? `: ${problem}` : ""}`),
      ...figureRows(assessment, settings),
      ...(cracks ? crackRows(cracks) : []),
      ...findingRows(assessment, site, replans ? "no contact, and nothing within reach is left undone" : undefined),
      ...fileRows(files),
    ],
    data: {
      state,
      replans,
      left: status.left.map(({ reason, crackM, groundM2 }) => ({ reason, crack_m: crackM, ground_m2: groundM2 })),
      ...findingsDocument(assessment),
      cracks: cracks && cracksDocument(cracks),
      events,
      plan: findingsDocument(plan),
      files,
    },
  };
}

/** Each file is read as the survey's obstacles would be, and so may be in its coordinates; or else it is in the map frame. */
async function readKeepOuts(map: string, site: Site, settings: Settings): Promise<Script["keepOuts"]> {
  const keepOuts: { t: number; name: string; region: Region }[] = [];
  for (const { path, t } of keepOutFilesOf(settings)) {
    const region = await readSite(map, { ...settings, obstacles: path }).then(
      (barred) => difference(site.ground, barred.site.ground),
      async (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        const placed = settings.controlPoints ? intersection(site.ground, await readAreas(path, settings)) : [];
        if (placed.length > 0) return placed;
        throw new InputError(`--keep-out ${path} is read as for --obstacles, and cannot be used. ${error.message}`);
      },
    );
    if (region.length > 0) keepOuts.push({ t, name: `${keepOuts.length + 1}: ${basename(path)}`, region });
  }
  return keepOuts;
}

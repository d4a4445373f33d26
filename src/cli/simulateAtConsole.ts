import { basename, dirname, resolve } from "node:path";
import { Tinypool } from "tinypool";
import { openConsole } from "../console/openConsole.js";
import { InputError, isInputError } from "../model/inputError.js";
import { packageFile } from "../model/packageFile.js";
import { simulateMission, type SimulatedMission, type SimulateOptions } from "../sim/simulateMission.js";
import { onInterrupt } from "./interrupts.js";
import type { Job } from "./job.js";
import type { Output, Verdict } from "./terminal.js";

const PLANNER = packageFile("dist/mission/replanning/answerPlanRequest.js").href;

/** What has been written of a mission, and what is said of it. */
export interface Conclusion {
  readonly paths: readonly string[];
  readonly verdict: Verdict;
}

/** Leaves the mission to whoever has the console, until Ctrl-C. Each time that it ends, its files are written. */
export async function simulateAtConsole(
  { site, settings, folder }: Job,
  options: SimulateOptions,
  conclude: (mission: SimulatedMission) => Promise<Conclusion>,
  { terminal, isJson }: Output,
): Promise<Verdict> {
  const say = (text: string) => (isJson ? terminal.err : terminal.out).write(`${text}\n`);
  const page = await openConsole(settings, folder, say);
  const planner = new Tinypool({
    filename: PLANNER,
    name: "answerPlanRequest",
    minThreads: 1,
    maxThreads: 1,
    execArgv: [],
  });
  const stop = new AbortController();
  const stopListening = onInterrupt(() => stop.abort());
  let last: Conclusion = { paths: [], verdict: { ok: false, lines: [], data: {} } };
  const files = () =>
    last.paths.filter((path) => resolve(dirname(path)) === resolve(folder)).map((path) => basename(path));
  try {
    say(`${page.invitation}\nThe mission waits for Start. Ctrl-C ends the rehearsal.`);
    const operator: SimulateOptions["operator"] = {
      attach: (mission) => page.attach(mission, files),
      answer: (request) => planner.run(request, { signal: stop.signal }).catch(rethrow),
      async ended(mission) {
        last = await conclude(mission);
        if (!isJson) say(`\n${last.verdict.lines.join("\n")}`);
      },
    };
    await simulateMission(site, settings, { ...options, signal: stop.signal, operator });
    return { ...last.verdict, lines: [] };
  } finally {
    stopListening();
    await Promise.all([page.close(), planner.destroy()]);
  }
}

function rethrow(error: unknown): never {
  throw isInputError(error) ? new InputError((error as Error).message) : error;
}

import { planMission } from "../../src/planning/planMission.js";
import { makeSettings } from "../../src/settings/schema.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { flownOver } from "../support/sites.js";
import type { Benchmark } from "./benchmark.js";
import { headlineMaps } from "./crackMaps.js";

const SURVEYS = [
  { name: "Blank", missed: 1 },
  { name: "Every second crack", missed: 0.5 },
  { name: "All, 25 cm off", missed: 0, offset: { x: 0.2, y: -0.15 } },
];
const DETECTORS = { detectionNoise: 0.01, missedShare: 0.1, falseShare: 0.05 };
const COLUMNS = ["Map", "Survey", "Length, m", "Time, s", "Standing for plans, %", "Replans", "Crossings", "Faults"];

export const benchmark: Benchmark = {
  description: "Three robots with flawed detectors, from surveys that miss cracks or lie off, judged against the truth",
  async run({ maps, table }) {
    const settings = makeSettings(DETECTORS, "driving");
    const [informed, driven] = [[], []] as (string | number)[][][];
    for (const { name, site: truth } of headlineMaps(await maps(), ["U65", "U100", "G65", "G100"])) {
      const { figures } = await planMission(truth, settings);
      informed.push([name, figures.lengthM, figures.taskTimeS]);
      for (const { name: survey, missed, offset } of SURVEYS) {
        const { assessment, status } = await simulateMission(flownOver(truth, missed, offset), settings, { truth });
        const { lengthM, taskTimeS, robots, sensingConflicts } = assessment.figures;
        const [waits, faults] = [(100 * status.planWaitS) / (robots * taskTimeS), assessment.faults.length];
        driven.push([name, survey, lengthM, taskTimeS, waits, status.replans, sensingConflicts, faults]);
      }
    }
    table("Planned with every crack known", ["Map", "Length, m", "Time, s"], informed);
    table("As driven", COLUMNS, driven);
  },
};

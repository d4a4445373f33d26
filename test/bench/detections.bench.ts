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

export const benchmark: Benchmark = {
  description: "Three robots with flawed detectors, from surveys that miss cracks or lie off, judged against the truth",
  async run({ maps, table }) {
    const settings = makeSettings(DETECTORS, "driving");
    const rows = [];
    for (const { name, site: truth } of headlineMaps(await maps(), ["U65", "U100", "G65", "G100"])) {
      for (const { name: survey, missed, offset } of SURVEYS) {
        const { assessment, status } = await simulateMission(flownOver(truth, missed, offset), settings, { truth });
        const { lengthM, taskTimeS, robots, sensingConflicts } = assessment.figures;
        const waits = (100 * status.planWaitS) / (robots * taskTimeS);
        rows.push([
          name,
          survey,
          lengthM,
          taskTimeS,
          waits,
          status.replans,
          sensingConflicts,
          assessment.faults.length,
        ]);
      }
    }
    const header = ["Map", "Survey", "Length, m", "Time, s", "Standing for plans, %", "Replans", "Crossings", "Faults"];
    table("As driven", header, rows);
  },
};

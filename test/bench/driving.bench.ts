import { isCollision, isWorkLeft } from "../../src/model/assessment.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { MILD_FLAWS } from "../support/missions.js";
import { mean, type Benchmark } from "./benchmark.js";
import { headlineMaps } from "./crackMaps.js";

const BASES: Record<string, Partial<Settings>> = {
  Perfect: {},
  "Lag of 0.3 s": { motorLag: 0.3 },
  "Every flaw, mildly": MILD_FLAWS,
};

export const benchmark: Benchmark = {
  description:
    "Driven time against the plan's, with default settings at quick effort: on four maps, or all with --full",
  async run({ maps, full, table }) {
    const chosen = full ? await maps() : headlineMaps(await maps());
    const rows: (string | number)[][] = [];
    for (const [bases, flaws] of Object.entries(BASES)) {
      const [delays, failed]: [number[], string[]] = [[], []];
      for (const [index, { name, site }] of chosen.entries()) {
        const settings = makeSettings({ effort: "quick", seed: index + 1, ...flaws }, "driving");
        const { plan, assessment, status } = await simulateMission(site, settings);
        delays.push(100 * (assessment.figures.taskTimeS / plan.figures.taskTimeS - 1));
        const isFaulty = assessment.faults.some((fault) => isCollision(fault) || isWorkLeft(fault));
        if (isFaulty || status.state !== "complete") failed.push(name);
      }
      rows.push([bases, Math.min(...delays), mean(delays), Math.max(...delays), failed.join(", ") || "none"]);
    }
    table(
      `${chosen.length} maps`,
      ["Bases", "Least over plan, %", "Mean, %", "Most, %", "Contact or work undone"],
      rows,
    );
  },
};

import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { readSite } from "../../src/survey/readSite.js";
import { fixtureSitePath } from "../support/sites.js";
import { mean, type Benchmark } from "./benchmark.js";
import { timedPlan } from "./timedPlan.js";

const FOUR = { robots: 4, startPoses: [1, 1, 1, 2.5, 1, 4, 1, 5.5], returnHome: true };
const THREE = { startPoses: [1, 1, 2.5, 1, 4, 1], returnHome: true };
const [TANKS, CURE] = [{ tankVolume: 6, depot: [1, 3] }, { cureTime: 900 }];
const CASES: readonly (readonly [site: string, limits: string, settings: Partial<Settings>])[] = [
  ["transverse-deck", "none", FOUR],
  ["transverse-deck", "tanks", { ...FOUR, ...TANKS }],
  ["transverse-deck", "tanks, filling only", { ...FOUR, ...TANKS, job: "fill" }],
  ["transverse-deck", "cure time", { ...FOUR, ...CURE }],
  ["transverse-deck", "both", { ...FOUR, ...TANKS, ...CURE }],
  [
    "block-cracking",
    "tanks, filling only",
    { ...FOUR, ...TANKS, robots: 3, startPoses: FOUR.startPoses.slice(0, 6), job: "fill" },
  ],
  ...["block-cracking", "closed-lane"].flatMap((site) => [
    [site, "none", THREE] as const,
    [site, "cure time", { ...THREE, ...CURE }] as const,
  ]),
];

export const benchmark: Benchmark = {
  description: "What tanks and a cure time cost, from parking to parking",
  async run({ maps, table }) {
    const rows = [];
    for (const [name, limits, settings] of CASES) {
      const { figures, faults } = await timedPlan(
        (await readSite(fixtureSitePath(name), makeSettings())).site,
        settings,
      );
      rows.push([name, limits, figures.lengthM, figures.taskTimeS, figures.sealing?.refills ?? 0, faults.length]);
    }
    table("Default effort", ["Site", "Limits", "Length, m", "Time, s", "Refills", "Faults"], rows);

    const ratios: number[] = [];
    let faults = 0;
    for (const { site } of await maps()) {
      const heedless = await timedPlan(site, { ...THREE, effort: "quick" });
      const dry = await timedPlan(site, { ...THREE, ...CURE, effort: "quick" });
      ratios.push(dry.figures.taskTimeS / heedless.figures.taskTimeS);
      faults += dry.faults.length;
    }
    const summary = [ratios.length, mean(ratios).toFixed(3), Math.max(...ratios).toFixed(3), faults];
    table("Time with a cure time against without, at quick effort", ["Maps", "Mean", "Most", "Faults"], [summary]);
  },
};

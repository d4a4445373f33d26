import type { Site } from "../../src/model/site.js";
import type { Settings } from "../../src/settings/schema.js";
import { makeSettings } from "../../src/settings/schema.js";
import { readSite } from "../../src/survey/readSite.js";
import { fixtureSitePath } from "../support/sites.js";
import type { Benchmark } from "./benchmark.js";
import { generateMap, headlineMaps } from "./crackMaps.js";
import { overBound, timedPlan } from "./timedPlan.js";

type Case = readonly [name: string, site: Site, settings: Pick<Settings, "robots" | "effort">];

export const benchmark: Benchmark = {
  description: "The default planner on large decks and with large fleets",
  async run({ maps, full, table }) {
    /** Times are compared with the first case's. */
    async function compare(title: string, cases: readonly Case[]): Promise<void> {
      const rows = [];
      let firstSeconds: number | undefined;
      for (const [name, site, settings] of cases) {
        const plan = await timedPlan(site, settings);
        const { lengthM, taskTimeS } = plan.figures;
        firstSeconds ??= plan.seconds;
        const peakMegabytes = Math.round(process.resourceUsage().maxRSS / 1024);
        const quality = [lengthM, taskTimeS, overBound(plan).toFixed(2), plan.faults.length];
        rows.push([name, settings.robots, ...quality, plan.seconds, plan.seconds / firstSeconds, peakMegabytes]);
      }
      const quality = ["Length, m", "Time, s", "Length ÷ bound", "Faults"];
      table(title, ["Site", "Robots", ...quality, "Planning, s", "÷ first", "Peak so far, MB"], rows);
    }

    const [uniform, gaussian] = headlineMaps(await maps(), ["U100", "G100"]);
    const { site: longDeck } = await readSite(fixtureSitePath("deck-10x"), makeSettings());
    await compare("Default effort", [
      [uniform.name, uniform.site, { robots: 3, effort: "normal" }],
      [gaussian.name, gaussian.site, { robots: 40, effort: "normal" }],
      ["deck-10x", longDeck, { robots: 30, effort: "normal" }],
    ]);
    await compare(
      "Quick effort",
      (full ? [1, 10, 100] : [1, 10]).map((scale) => [
        `generated, ${scale} × the area`,
        generateMap({ distribution: "uniform", density: 100, seed: 1, scale }),
        { robots: Math.min(3 * scale, 30), effort: "quick" },
      ]),
    );
  },
};

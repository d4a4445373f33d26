import type { Settings } from "../../src/settings/schema.js";
import { mean, type Benchmark } from "./benchmark.js";
import { headlineMaps } from "./crackMaps.js";
import { timedPlan, type TimedPlan } from "./timedPlan.js";

const PLANNERS = ["auto", "hcmr", "g-mscc", "s-mscc", "mgreedy"] as const;

export const benchmark: Benchmark = {
  description: "Cost against planning time, for every planner and effort",
  async run({ maps, full, table, plot }) {
    const sites = headlineMaps(await maps(), ["U65", "U100", "G65", "G100"]);
    const efforts: Settings["effort"][] = full ? ["quick", "normal", "best"] : ["quick", "normal"];
    const runs: { planner: string; effort: string; plans: TimedPlan[] }[] = [];
    for (const planner of PLANNERS) {
      for (const effort of efforts) {
        const plans: TimedPlan[] = [];
        for (const { site } of sites) plans.push(await timedPlan(site, { planner, effort }));
        runs.push({ planner, effort, plans });
      }
    }
    const point = (plans: readonly TimedPlan[]) =>
      [mean(plans.map(({ seconds }) => seconds)), mean(plans.map(({ figures }) => figures.cost))] as const;
    table(
      "Three robots",
      ["Planner", "Effort", ...sites.map(({ name }) => `${name}, m / s`), "Planning, s", "Mean cost", "Faults"],
      runs.map(({ planner, effort, plans }) => [
        planner,
        effort,
        ...plans.map(({ figures }) => `${figures.lengthM.toFixed(0)} / ${figures.taskTimeS.toFixed(0)}`),
        ...point(plans),
        plans.reduce((sum, { faults }) => sum + faults.length, 0),
      ]),
    );
    plot("cost-by-planning-time", {
      title: "Cost against planning time",
      xLabel: "Planning time, s",
      yLabel: "Length + α × time, m",
      series: PLANNERS.map((name) => ({
        name,
        points: runs.filter(({ planner }) => planner === name).map(({ plans }) => point(plans)),
      })),
    });
  },
};

import type { Plan } from "../../src/model/plan.js";
import { planMission } from "../../src/planning/planMission.js";
import { makeSettings } from "../../src/settings/schema.js";
import type { Benchmark } from "./benchmark.js";
import { headlineMaps } from "./crackMaps.js";

const FLEETS = [1, 2, 3, 5, 7, 10, 15, 20, 30, 40];
const EVERY_FLEET = Array.from({ length: 40 }, (_, index) => index + 1);

export const benchmark: Benchmark = {
  description: "HCMR with 1 to 40 robots",
  async run({ maps, full, table, plot }) {
    const fleets = full ? EVERY_FLEET : FLEETS;
    const runs: { name: string; plans: Plan[] }[] = [];
    for (const { name, site } of headlineMaps(await maps(), ["U100", "G100"])) {
      const plans: Plan[] = [];
      for (const robots of fleets) plans.push(await planMission(site, makeSettings({ planner: "hcmr", robots })));
      runs.push({ name, plans });
    }
    table(
      "Length and time by fleet",
      ["Robots", ...runs.flatMap(({ name }) => [`${name}, m`, `${name}, s`, "Robots used", "Faults"])],
      fleets.map((robots, index) => [
        robots,
        ...runs.flatMap(({ plans }) => {
          const { figures, faults } = plans[index];
          return [figures.lengthM, figures.taskTimeS, figures.robots, faults.length];
        }),
      ]),
    );
    const seriesOf = (figure: "lengthM" | "taskTimeS") =>
      runs.map(({ name, plans }) => ({
        name,
        points: plans.map(({ figures }, at) => [fleets[at], figures[figure]] as const),
      }));
    plot("robots-length", {
      title: "Total length by fleet",
      xLabel: "Robots",
      yLabel: "Total length, m",
      series: seriesOf("lengthM"),
    });
    plot("robots-time", {
      title: "Task time by fleet",
      xLabel: "Robots",
      yLabel: "Task time, s",
      series: seriesOf("taskTimeS"),
    });
  },
};

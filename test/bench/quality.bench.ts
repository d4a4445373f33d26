import type { Plan } from "../../src/model/plan.js";
import { mean, type Benchmark } from "./benchmark.js";
import { overBound, timedPlan, type TimedPlan } from "./timedPlan.js";

const spreadPercent = ({ figures }: Plan) => 100 * (1 - figures.shortestTaskS / figures.taskTimeS);

const MEASURES: Record<string, (plan: TimedPlan) => number> = {
  "Length over its bound, %": (plan) => 100 * (overBound(plan) - 1),
  "First to last finish, %": spreadPercent,
  Waypoints: ({ figures }) => figures.waypoints,
  "Fill runs": ({ figures }) => figures.fillRuns,
  "Wet crossings": ({ figures }) => figures.wetCrossings,
  Faults: ({ faults }) => faults.length,
  "Planning, s": ({ seconds }) => seconds,
};

export const benchmark: Benchmark = {
  description: "The default planner on every map: distance from the bound, balance and ease of driving",
  async run({ maps, table }) {
    const rows: { name: string; values: number[] }[] = [];
    for (const { name, site } of await maps()) {
      const plan = await timedPlan(site, {});
      rows.push({ name, values: Object.values(MEASURES).map((measure) => measure(plan)) });
    }
    const overMaps = (summarise: (values: number[]) => number) =>
      Object.keys(MEASURES).map((_, column) => summarise(rows.map(({ values }) => values[column])));
    table(
      "Three robots",
      ["Map", ...Object.keys(MEASURES)],
      [
        ...rows.map(({ name, values }) => [name, ...values]),
        ["mean", ...overMaps(mean)],
        ["worst", ...overMaps((values) => Math.max(...values))],
      ],
    );
  },
};

import type { Figures } from "../../src/model/assessment.js";
import { planMission } from "../../src/planning/planMission.js";
import { makeSettings } from "../../src/settings/schema.js";
import { mean, processorSeconds, type Benchmark, type BenchContext } from "./benchmark.js";
import { byDensity } from "./byDensity.js";
import { DISTRIBUTIONS, headlineMaps } from "./crackMaps.js";

const BASELINES = ["g-mscc", "s-mscc", "mgreedy"] as const;
const PLANNERS = ["hcmr", ...BASELINES] as const;

interface Result extends Figures {
  readonly map: string;
  readonly planner: (typeof PLANNERS)[number];
  readonly planningS: number;
}

const MEASURES = {
  length: { label: "Total length, m", of: ({ lengthM }: Result) => lengthM },
  time: { label: "Task time, s", of: ({ taskTimeS }: Result) => taskTimeS },
  spread: { label: "Time spread, s", of: ({ taskTimeS, shortestTaskS }: Result) => taskTimeS - shortestTaskS },
  conflicts: { label: "Sensing conflicts", of: ({ sensingConflicts }: Result) => sensingConflicts },
};

const COLUMNS = [
  ...Object.values(MEASURES),
  { label: "Sensed, %", of: ({ unsensedM2, groundM2 }: Result) => 100 * (1 - unsensedM2 / groundM2) },
  {
    label: "Filled, %",
    of: (result: Result) => 100 * (1 - result.unfilledPoints / (result.reachableCrackPoints || 1)),
  },
  { label: "Processor, s", of: ({ planningS }: Result) => planningS },
];

export const benchmark: Benchmark = {
  description: "HCMR against the paper's three baselines, with three robots",
  async run(context) {
    const maps = await context.maps();
    const results: Result[] = [];
    for (const { name, site } of maps) {
      for (const planner of PLANNERS) {
        const started = processorSeconds();
        const { figures } = await planMission(site, makeSettings({ planner }));
        results.push({ ...figures, map: name, planner, planningS: processorSeconds() - started });
      }
    }
    const labels = COLUMNS.map(({ label }) => label);
    const headline = headlineMaps(maps).flatMap(({ name }) => results.filter(({ map }) => map === name));
    context.table(
      "The paper's table, with true coverage",
      ["Map", "Planner", ...labels],
      headline.map((result) => [result.map, result.planner, ...COLUMNS.map(({ of }) => of(result))]),
    );
    context.table(
      `Means over ${maps.length} maps`,
      ["Planner", ...labels],
      PLANNERS.map((planner) => [planner, ...COLUMNS.map(({ of }) => mean(resultsOf(planner, results).map(of)))]),
    );
    tableGains(results, context);
    plotDensities(results, context);
  },
};

const resultsOf = (planner: Result["planner"], results: readonly Result[]): Result[] =>
  results.filter((result) => result.planner === planner);

function tableGains(results: readonly Result[], { table }: BenchContext): void {
  const row = (name: string, rivals: readonly Result["planner"][]) => [
    name,
    ...[MEASURES.length, MEASURES.time].map(({ of }) =>
      mean(
        resultsOf("hcmr", results).map((ours) => {
          const theirs = results.filter(({ map, planner }) => map === ours.map && rivals.includes(planner));
          return 100 * (1 - of(ours) / Math.min(...theirs.map(of)));
        }),
      ),
    ),
  ];
  table(
    "HCMR's mean gain",
    ["Against", "Length, %", "Time, %"],
    [...BASELINES.map((baseline) => row(baseline, [baseline])), row("the best baseline on each map", BASELINES)],
  );
}

function plotDensities(results: readonly Result[], { plot }: BenchContext): void {
  for (const [measure, { label, of }] of Object.entries(MEASURES)) {
    for (const distribution of DISTRIBUTIONS) {
      const series = PLANNERS.flatMap((planner) =>
        byDensity(resultsOf(planner, results), of)
          .filter(({ name }) => name === distribution)
          .map(({ points }) => ({ name: planner, points })),
      );
      const title = `${label.split(",")[0]}, ${distribution} cracks`;
      if (series.length > 0)
        plot(`${measure}-${distribution}`, { title, xLabel: "Crack density", yLabel: label, series });
    }
  }
}

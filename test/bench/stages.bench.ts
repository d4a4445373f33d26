import type { Stage, StageRunner } from "../../src/planning/hcmr/bestTour.js";
import { planHcmr } from "../../src/planning/hcmr/planHcmr.js";
import { NEVER_STOP, problemOf } from "../support/plannerCases.js";
import { mean, processorSeconds, type Benchmark } from "./benchmark.js";
import { byDensity } from "./byDensity.js";

const STAGE_NAMES: Record<Stage, string> = {
  cracks: "Crack graph and unsensed ground",
  graphs: "Cells, Reeb, augmented and simplified graphs",
  hierarchy: "Cycle basis and hierarchy",
  search: "Cyclic merging search",
  propagation: "Back propagation and concatenation",
  trajectories: "Trajectories and partitions",
  tightening: "Tightening the finalists",
  completion: "Completion",
  sharing: "Untangling and cutting",
};

export const benchmark: Benchmark = {
  description: "The size of HCMR's collection, and the time of each stage",
  async run({ maps, table, plot, log }) {
    const results = (await maps()).map(({ name, site }) => {
      const milliseconds = new Map<string, number>();
      const timed: StageRunner = (stage, run) => {
        const started = processorSeconds();
        const result = run();
        milliseconds.set(stage, (milliseconds.get(stage) ?? 0) + 1000 * (processorSeconds() - started));
        return result;
      };
      const { record } = planHcmr(problemOf(site), NEVER_STOP, timed);
      return { map: name, record, milliseconds, total: [...milliseconds.values()].reduce((sum, time) => sum + time) };
    });
    table(
      "The chosen sweep direction's graph and collection",
      ["Map", "Cells", "Cycles", "Levels", "Tours", "Exhausted", "Morse violations", "Processor, ms"],
      results.map(({ map, record, total }) => [
        map,
        ...[record.cells, record.cycles, record.hierarchyLevels, record.collectionSize].map(Number),
        record.collectionExhausted ? "yes" : "no",
        Number(record.morseViolations),
        Math.round(total),
      ]),
    );
    const exhausted = results.filter(({ record }) => record.collectionExhausted).length;
    const bounded = results.filter(({ record }) => record.morseViolations === 0).length;
    log(
      `Of ${results.length} maps, the collection was exhausted on ${exhausted}, and the chosen tour is Morse bounded on ${bounded}.`,
    );
    table(
      "Processor time of each stage, summed over the sweep directions",
      ["Stage", "Mean, ms", "Greatest, ms"],
      Object.entries(STAGE_NAMES).map(([stage, name]) => {
        const times = results.map(({ milliseconds }) => milliseconds.get(stage) ?? 0);
        return [name, Math.round(mean(times)), Math.round(Math.max(...times))];
      }),
    );
    const sizes = byDensity(results, ({ record }) => Number(record.collectionSize));
    if (sizes.length === 0) return;
    const xLabel = "Crack density";
    plot("collection-size", { title: "Size of the collection", xLabel, yLabel: "Distinct tours", series: sizes });
    plot("planning-time", {
      title: "HCMR's processor time",
      xLabel,
      yLabel: "ms",
      series: byDensity(results, ({ total }) => total),
    });
  },
};

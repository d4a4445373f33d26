import { Random } from "../../src/geometry/random.js";
import { planMission } from "../../src/planning/planMission.js";
import { parkingPlaces } from "../../src/settings/parking.js";
import { makeSettings } from "../../src/settings/schema.js";
import { crackedDeck, drivingFailures, nightOf, planFailures } from "../support/nights.js";
import { processorSeconds, type Benchmark } from "./benchmark.js";
import { onAllCores } from "./onAllCores.js";

const [SHORT, FULL] = [40, 2000];
/** One night in so many is driven too. */
const DRIVEN = 40;
const CREW = {
  robots: 4,
  job: "fill",
  effort: "quick",
  bodyRadius: 0.62,
  nozzleRadius: 0.2,
  exploreSpeed: 0.8,
  fillSpeed: 0.2,
  sealSpeed: 0.1,
  nozzleSpeed: 0.5,
  tankVolume: 20,
  refillTime: 300,
  cureTime: 1800,
  returnHome: true,
} as const;

export const benchmark: Benchmark = {
  description: `Seeded lanes and decks at a crew's speeds: ${SHORT}, or ${FULL} with --full; and a lane ten times as long`,
  async run({ full, runs, table, log }) {
    const seeds = Array.from({ length: runs ?? (full ? FULL : SHORT) }, (_, index) => index + 1);
    const failures = await onAllCores<string[]>("nights.bench.ts", "failuresOf", seeds, (failed, at) => {
      if (failed.length > 0) log(`Night ${seeds[at]} FAILS: ${failed.join(" ")}`);
    });
    const failing = failures.filter(({ length }) => length > 0).length;
    table(
      "Nights",
      ["Planned", "Driven too", "That fail"],
      [[seeds.length, Math.floor(seeds.length / DRIVEN), failing]],
    );
    if (failing > 0) process.exitCode = 1;

    const rows = [];
    for (const length of [120, 1200]) {
      const [site, settings] = [crackedDeck(length, 4.5, new Random(1)), makeSettings(CREW)];
      const before = processorSeconds();
      const { figures, faults } = await planMission(site, settings, { starts: parkingPlaces(site, settings) });
      rows.push([length, figures.lengthM, figures.taskTimeS, faults.length, processorSeconds() - before]);
    }
    table("A lane with tanks and a cure time", ["Lane, m", "Length, m", "Time, s", "Faults", "Processor, s"], rows);
  },
};

export const failuresOf = (seed: number): Promise<string[]> =>
  (seed % DRIVEN === 0 ? drivingFailures : planFailures)(nightOf(seed)).catch((error: unknown) => [String(error)]);

import { scale } from "../../src/geometry/point.js";
import type { Site } from "../../src/model/site.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { readSite } from "../../src/survey/readSite.js";
import { fixtureSitePath, moveSite } from "../support/sites.js";
import type { Benchmark } from "./benchmark.js";
import { headlineMaps } from "./crackMaps.js";
import { timedPlan } from "./timedPlan.js";

type Case = readonly [name: string, site: Site, settings: Partial<Settings>];

/** The robot of the lab that published the maps. Its deck is theirs at a fifth of the size. */
const LAB = { robots: 1, sensorRadius: 0.684, nozzleRadius: 0.088, bodyRadius: 0.05 };
const LAB_SCALE = 0.2;

export const benchmark: Benchmark = {
  description: "The default planner from parking to parking, under driving limits, and for each job",
  async run({ maps, table }) {
    const sites = headlineMaps(await maps(), ["U65", "U100", "G65", "G100"]);
    const { site: transverse } = await readSite(fixtureSitePath("transverse-deck"), makeSettings());
    const dense = sites[1];
    const labDeck = moveSite(dense.site, (point) => scale(point, LAB_SCALE));
    const parked = { startPoses: [1, 1, 2.5, 1, 4, 1], returnHome: true };
    const cases: Case[] = [
      ...sites.map(({ name, site }): Case => [`${name}, parked`, site, parked]),
      [
        "transverse-deck, parked",
        transverse,
        { robots: 4, startPoses: [1, 1, 1, 2.5, 1, 4, 1, 5.5], returnHome: true },
      ],
      [`${dense.name}, driving limits`, dense.site, { trackingMargin: 0.04, accelerationLimit: 1.5 }],
      ...(["both", "fill", "sense"] as const).map((job): Case => [`the lab's deck, ${job}`, labDeck, { ...LAB, job }]),
    ];
    const rows = [];
    for (const [name, site, settings] of cases) {
      const { figures, bounds, faults } = await timedPlan(site, settings);
      rows.push([name, figures.lengthM, bounds.lengthM, figures.taskTimeS, bounds.timeS, faults.length]);
    }
    table("Default effort", ["Case", "Length, m", "Its bound", "Time, s", "Its bound", "Faults"], rows);
  },
};

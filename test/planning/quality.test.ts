import { expect, it } from "vitest";
import { planMission } from "../../src/planning/planMission.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { generateMap } from "../bench/crackMaps.js";

/** A change to the search moves a mean of these seeds by chance, but not by this much. */
const SEEDS = [1, 2, 3];
const SLACK = { cost: 1.025, seconds: 1.15 };

const parked = { startPoses: [1, 1, 2.5, 1, 4, 1, 5.5, 1], robots: 4, returnHome: true };
const site = generateMap({ distribution: "gaussian", density: 100, seed: 1, scale: 0.5 });

/** What the search reaches. Lower a figure when the search gets better. */
const FLEETS: [name: string, settings: Partial<Settings>, cost: number, seconds: number][] = [
  ["one robot", { robots: 1 }, 392, 211],
  ["three robots", { robots: 3 }, 253, 73],
  ["twenty robots", { robots: 20, effort: "normal" }, 152, 9.3],
  ["a parked fleet", parked, 311, 71],
  ["a fleet with small tanks", { ...parked, tankVolume: 2, refillTime: 20 }, 382, 104],
];

it.each(FLEETS)("plans as well as ever for %s", async (_, given, cost, seconds) => {
  const means = { cost: 0, seconds: 0 };
  for (const seed of SEEDS) {
    const { figures, faults } = await planMission(site, makeSettings({ effort: "quick", seed, ...given }));
    expect(faults).toEqual([]);
    means.cost += figures.cost / SEEDS.length;
    means.seconds += figures.taskTimeS / SEEDS.length;
  }
  expect(means.cost).toBeLessThan(SLACK.cost * cost);
  expect(means.seconds).toBeLessThan(SLACK.seconds * seconds);
});

it("keeps its refined routes on a deck of several sections, whose seams are full of cracks", async () => {
  const large = generateMap({ distribution: "uniform", density: 100, seed: 1, scale: 10 });
  const { figures, faults } = await planMission(large, makeSettings({ robots: 30, effort: "quick" }));
  expect(faults).toEqual([]);
  expect(figures.cost).toBeLessThan(SLACK.cost * 3750);
});

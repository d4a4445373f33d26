import { makeSettings } from "../../src/settings/schema.js";
import type { SimulatedMission } from "../../src/sim/simulateMission.js";
import { readSite } from "../../src/survey/readSite.js";
import { failuresOf, runScenario, scenarioOf, type Scenario } from "../support/campaign.js";
import { FIXTURE_SITES, fixtureSitePath } from "../support/sites.js";
import type { Benchmark, NamedMap } from "./benchmark.js";

const [SHORT, FULL] = [16, 500];
/** The site of ten times the area takes as long as ten others, so it comes up this seldom. */
const LARGE_SITE = { name: "deck-10x", every: 100 };

interface Outcome {
  readonly scenario: Scenario;
  readonly failures: readonly string[];
  readonly figures: SimulatedMission["assessment"]["figures"] | undefined;
  readonly replans: number;
  readonly robotsOut: number;
}

export const benchmark: Benchmark = {
  description: `Seeded missions with noise, latency and faults, judged on the true tracks: ${SHORT}, or ${FULL} with --full`,
  async run({ maps, full, table, log }) {
    const read = async (name: string) => ({ name, ...(await readSite(fixtureSitePath(name), makeSettings())) });
    const sites = await Promise.all(FIXTURE_SITES.filter((name) => name !== LARGE_SITE.name).map(read));
    const lists: NamedMap[][] = [sites, await maps()];
    const outcomes: Outcome[] = [];
    for (let seed = 1; seed <= (full ? FULL : SHORT); seed++) {
      const list = lists[seed % 2];
      const { name, site } =
        seed % LARGE_SITE.every === 0 ? await read(LARGE_SITE.name) : list[(seed >> 1) % list.length];
      const outcome = await outcomeOf(site, scenarioOf(site, seed));
      if (outcome.failures.length > 0) log(`Mission ${seed} on ${name} FAILS: ${outcome.failures.join(" ")}`);
      if (seed % 50 === 0) log(`${seed} missions are run.`);
      outcomes.push(outcome);
    }
    table("Campaign", ["", "Measured"], summaryOf(outcomes));
    if (outcomes.some(({ failures }) => failures.length > 0)) process.exitCode = 1;
  },
};

async function outcomeOf(site: NamedMap["site"], scenario: Scenario): Promise<Outcome> {
  try {
    const mission = await runScenario(site, scenario);
    const { replans, robots } = mission.status;
    const robotsOut = robots.filter(({ condition }) => ["silent", "stuck", "straying"].includes(condition)).length;
    return { scenario, failures: failuresOf(mission), figures: mission.assessment.figures, replans, robotsOut };
  } catch (error) {
    return { scenario, failures: [String(error)], figures: undefined, replans: 0, robotsOut: 0 };
  }
}

function summaryOf(outcomes: readonly Outcome[]): (string | number)[][] {
  const total = (count: (outcome: Outcome) => number) => outcomes.reduce((sum, outcome) => sum + count(outcome), 0);
  const least = (figure: "closestRobotsM" | "edgeClearanceM") =>
    Math.min(...outcomes.map(({ figures }) => figures?.[figure] ?? Infinity)).toFixed(3);
  return [
    ["Missions", outcomes.length],
    ["Missions that fail", total(({ failures }) => Math.min(1, failures.length))],
    ["Closest robots, m (1 is contact)", least("closestRobotsM")],
    ["Least edge clearance, m (0.5 is contact)", least("edgeClearanceM")],
    ["Stalls set", total(({ scenario }) => scenario.settings.stall.length)],
    ["Lost links set", total(({ scenario }) => scenario.settings.dropout.length)],
    ["Breakdowns set", total(({ scenario }) => scenario.settings.fail.length)],
    ["New surveys", total(({ scenario }) => scenario.surveys?.length ?? 0)],
    ["Missions planned by auto, not hcmr", total(({ scenario }) => Number(scenario.settings.planner === "auto"))],
    ["Replans", total(({ replans }) => replans)],
    ["Robots out of the mission at its end", total(({ robotsOut }) => robotsOut)],
    ["Distance driven, km", (total(({ figures }) => figures?.lengthM ?? 0) / 1000).toFixed(0)],
  ];
}

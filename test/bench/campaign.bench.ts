import type { Figures } from "../../src/model/assessment.js";
import type { Site } from "../../src/model/site.js";
import { makeSettings } from "../../src/settings/schema.js";
import { readSite } from "../../src/survey/readSite.js";
import { breachesOf, failuresOf, runScenario, scenarioOf, type Scenario } from "../support/campaign.js";
import { FIXTURE_SITES, fixtureSitePath, randomSite } from "../support/sites.js";
import type { Benchmark, NamedMap } from "./benchmark.js";
import { onAllCores } from "./onAllCores.js";

const [SHORT, FULL] = [20, 2000];
/** Each of these takes as long as ten other sites. */
const LARGE_SITES = ["closed-lane", "deck-10x", "full-car-park", "parking-level"];
/** Of every 50 missions, so many are on a large test site, another test site and a map. The rest are on random sites. */
const SHARES = { cycle: 50, large: 1, small: 12, maps: 7 };

interface Outcome {
  readonly scenario: Pick<Scenario, "settings" | "keepOuts">;
  readonly hasDetectors: boolean;
  readonly surveys: number;
  readonly failures: readonly string[];
  readonly figures?: Figures;
  readonly replans: number;
}

export const benchmark: Benchmark = {
  description: `Seeded missions with flawed bases and faults, judged on the true tracks: ${SHORT}, or ${FULL} with --full`,
  async run({ maps, full, runs, table, log }) {
    const read = async (name: string) => ({ name, ...(await readSite(fixtureSitePath(name), makeSettings())) });
    const sites = await Promise.all(FIXTURE_SITES.map(read));
    const turns = [
      ...inTurn(
        sites.filter(({ name }) => LARGE_SITES.includes(name)),
        SHARES.large,
      ),
      ...inTurn(
        sites.filter(({ name }) => !LARGE_SITES.includes(name)),
        SHARES.small,
      ),
      ...inTurn(await maps(), SHARES.maps),
    ];
    const missions = Array.from({ length: runs ?? (full ? FULL : SHORT) }, (_, index) => {
      const seed = index + 1;
      return {
        seed,
        ...(turns.at((7 * seed) % SHARES.cycle)?.() ?? { name: "a random site", site: randomSite(seed, { size: 12 }) }),
      };
    });
    let done = 0;
    const outcomes = await onAllCores<Outcome>("campaign.bench.ts", "outcomeOf", missions, ({ failures }, at) => {
      if (failures.length > 0) log(`Mission ${missions[at].seed} on ${missions[at].name} FAILS: ${failures.join(" ")}`);
      if (++done % 100 === 0) log(`${done} missions are run.`);
    });
    table("Campaign", ["", "Measured"], summaryOf(outcomes));
    const counts = sites.map(({ name }) => [name, missions.filter((mission) => mission.name === name).length]);
    table("Missions on each test site", ["Site", "Missions"], counts);
    if (outcomes.some(({ failures }) => failures.length > 0)) process.exitCode = 1;
  },
};

/** So many slots, which between them give the sites one after the other, over and over. */
function inTurn(sites: readonly NamedMap[], slots: number): (() => NamedMap)[] {
  let taken = 0;
  return new Array(slots).fill(() => sites[taken++ % sites.length]);
}

export async function outcomeOf({ site, seed }: { site: Site; seed: number }): Promise<Outcome> {
  const scenario = scenarioOf(site, seed);
  const { settings, surveys = [], keepOuts, truth } = scenario;
  const drawn = { scenario: { settings, keepOuts }, surveys: surveys.length, hasDetectors: truth !== undefined };
  try {
    const mission = await runScenario(scenario);
    return {
      ...drawn,
      failures: [...failuresOf(mission), ...breachesOf(scenario, mission)],
      figures: mission.assessment.figures,
      replans: mission.status.replans,
    };
  } catch (error) {
    return { ...drawn, failures: [String(error)], replans: 0 };
  }
}

function summaryOf(outcomes: readonly Outcome[]): (string | number)[][] {
  const total = (count: (outcome: Outcome) => number) => outcomes.reduce((sum, outcome) => sum + count(outcome), 0);
  const having = (
    flaw: "motorLag" | "poseJump" | "poseBias" | "sealSpeed" | "tankVolume" | "batteryLife" | "cureTime",
  ) => total(({ scenario }) => Math.sign(scenario.settings[flaw]));
  const least = (figure: "closestRobotsM" | "edgeClearanceM") =>
    Math.min(...outcomes.map(({ figures }) => figures?.[figure] ?? Infinity)).toFixed(3);
  return [
    ["Missions", outcomes.length],
    ["Missions that fail", total(({ failures }) => Math.min(1, failures.length))],
    ["Closest robots, m (1 is contact)", least("closestRobotsM")],
    ["Least edge clearance, m (0.5 is contact)", least("edgeClearanceM")],
    ["Fleets with real bases", having("motorLag")],
    ["Fleets whose poses jump", having("poseJump")],
    ["Fleets whose poses have a bias", having("poseBias")],
    ["Fleets whose nozzles have speed limits", having("sealSpeed")],
    ["Fleets with detectors", total(({ hasDetectors }) => Number(hasDetectors))],
    ["Fleets with tanks", having("tankVolume")],
    ["Fleets with batteries", having("batteryLife")],
    ["Fleets with a cure time", having("cureTime")],
    ["Refills", total(({ figures }) => figures?.sealing?.refills ?? 0)],
    ["Stalls set", total(({ scenario }) => scenario.settings.stall.length)],
    ["Lost links set", total(({ scenario }) => scenario.settings.dropout.length)],
    ["Breakdowns set", total(({ scenario }) => scenario.settings.fail.length)],
    ["Protective stops set", total(({ scenario }) => scenario.settings.halt.length)],
    ["Pauses set", total(({ scenario }) => scenario.settings.pause.length)],
    ["Withdrawals set", total(({ scenario }) => scenario.settings.withdraw.length)],
    ["Keep-outs set", total(({ scenario }) => Math.sign(scenario.keepOuts?.length ?? 0))],
    ["New surveys", total(({ surveys }) => surveys)],
    ["Replans", total(({ replans }) => replans)],
    ["Distance driven, km", (total(({ figures }) => figures?.lengthM ?? 0) / 1000).toFixed(0)],
    ["Bead laid, km", (total(({ figures }) => figures?.sealing?.sealedM ?? 0) / 1000).toFixed(0)],
  ];
}

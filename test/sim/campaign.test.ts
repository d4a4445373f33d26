import { expect, it } from "vitest";
import { breachesOf, failuresOf, runScenario, scenarioOf } from "../support/campaign.js";
import { randomSite } from "../support/sites.js";

it.each(Array.from({ length: 12 }, (_, index) => index + 1))(
  "mission %i of the short campaign has no contact, no body off the deck, no deadlock, no stop ignored and nothing left undone",
  async (seed) => {
    const scenario = scenarioOf(randomSite(seed, { size: 12 }), seed);
    const mission = await runScenario(scenario);
    expect([...failuresOf(mission), ...breachesOf(scenario, mission)]).toEqual([]);
  },
);

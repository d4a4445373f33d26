import { expect, it } from "vitest";
import { failuresOf, runScenario, scenarioOf } from "../support/campaign.js";
import { randomSite } from "../support/sites.js";

it.each(Array.from({ length: 12 }, (_, index) => index + 1))(
  "mission %i of the short campaign has no contact, no body off the deck, no deadlock and nothing left undone",
  async (seed) => {
    const site = randomSite(seed, { size: 12 });
    expect(failuresOf(await runScenario(scenarioOf(site, seed)))).toEqual([]);
  },
);

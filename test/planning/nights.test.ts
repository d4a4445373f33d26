import { expect, it } from "vitest";
import { drivingFailures, nightOf, planFailures } from "../support/nights.js";

it.each(Array.from({ length: 10 }, (_, index) => index + 1))(
  "night %i is planned with every promise kept",
  async (seed) => {
    expect(await planFailures(nightOf(seed))).toEqual([]);
  },
);

// These have a slow nozzle by a kerb, and a way home through gates with no starts given.
it.each([38, 12])("night %i is driven as planned by perfect robots, with no touch-up", async (seed) => {
  expect(await drivingFailures(nightOf(seed))).toEqual([]);
});

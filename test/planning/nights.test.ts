import { expect, it } from "vitest";
import { drivingFailures, nightOf, planFailures } from "../support/nights.js";

it.each(Array.from({ length: 20 }, (_, index) => index + 1))(
  "night %i is planned with every promise kept",
  async (seed) => {
    expect(await planFailures(nightOf(seed))).toEqual([]);
  },
);

// These have a slow nozzle by a kerb, a way home through gates with no starts given, and refills side by side.
it.each([38, 12, 24])("night %i is driven as planned by perfect robots, with no touch-up", async (seed) => {
  expect(await drivingFailures(nightOf(seed))).toEqual([]);
});

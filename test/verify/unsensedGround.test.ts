import { expect, it } from "vitest";
import { bufferPolylines, difference } from "../../src/geometry/clipping.js";
import { Random } from "../../src/geometry/random.js";
import { regionArea } from "../../src/geometry/region.js";
import { LegIndex, legsOf } from "../../src/verify/legs.js";
import { totalAmount } from "../../src/verify/patches.js";
import { unsensedGround } from "../../src/verify/unsensedGround.js";
import { randomSite } from "../support/sites.js";

it.each([1, 2, 3, 4, 5, 6, 7, 8])("agrees with polygon clipping on random site %i", (seed) => {
  const { ground } = randomSite(seed);
  const random = new Random(seed);
  const stride = seed % 2 === 0 ? 5 : 0.3;
  let [x, y] = [8, 8];
  const waypoints = Array.from({ length: 30 / stride }, (_, t) => {
    [x, y] = [x + stride * random.gaussian(), y + stride * random.gaussian()];
    return { x, y, t, mode: "explore" as const };
  });
  const found = unsensedGround(ground, new LegIndex(legsOf({ name: "robot", waypoints }, 0)), 1.5);
  const clipped = regionArea(difference(ground, bufferPolylines([waypoints], 1.5, 0.0001)));
  expect(clipped).toBeLessThan(regionArea(ground) - 1);
  expect(Math.abs(totalAmount(found) - clipped)).toBeLessThan(0.005);
});

import { expect, it } from "vitest";
import { cloudPoints } from "../../src/geometry/pointCloud.js";
import { polylineLength } from "../../src/geometry/polyline.js";
import { mean } from "./benchmark.js";
import { generateMap, type MapRecipe } from "./crackMaps.js";

const RECIPE: MapRecipe = { distribution: "uniform", density: 100, seed: 1 };

it("gives the same map for a seed, and another for another", () => {
  expect(generateMap(RECIPE).crackLines).toEqual(generateMap(RECIPE).crackLines);
  expect(generateMap({ ...RECIPE, seed: 2 }).crackLines).not.toEqual(generateMap(RECIPE).crackLines);
});

it.each([
  [35, 1, 20],
  [100, 1, 100],
  [100, 4, 400],
])("draws density %i at scale %i as %i m of cracks", (density, scale, metres) => {
  const { crackLines = [] } = generateMap({ ...RECIPE, density, scale });
  expect(Math.abs(crackLines.reduce((sum, crack) => sum + polylineLength(crack), 0) - metres)).toBeLessThanOrEqual(1);
});

it("gathers Gaussian cracks nearer the middle", () => {
  const spreadOf = (distribution: MapRecipe["distribution"]) =>
    mean(
      [...cloudPoints(generateMap({ ...RECIPE, distribution, scale: 4 }).crackPoints)].map(({ x }) =>
        Math.abs(x - 30.5),
      ),
    );
  expect(spreadOf("gaussian")).toBeLessThan(0.8 * spreadOf("uniform"));
});

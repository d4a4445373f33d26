import { mean, type Plot } from "./benchmark.js";
import { DISTRIBUTIONS } from "./crackMaps.js";

/** For each distribution that the maps' names show, the mean of a value at each density. */
export function byDensity<Result extends { readonly map: string }>(
  results: readonly Result[],
  valueOf: (result: Result) => number,
): Plot["series"] {
  return DISTRIBUTIONS.flatMap((name) => {
    const densityOf = ({ map }: Result): number => Number(new RegExp(`^${name[0]}(\\d+)`, "i").exec(map)?.[1]);
    const densities = [...new Set(results.map(densityOf))].filter(Number.isFinite).sort((a, b) => a - b);
    const points = densities.map(
      (density) => [density, mean(results.filter((result) => densityOf(result) === density).map(valueOf))] as const,
    );
    return points.length > 0 ? [{ name, points }] : [];
  });
}

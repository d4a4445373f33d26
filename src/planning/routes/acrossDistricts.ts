import type { Point } from "../../geometry/point.js";
import type { Terminals } from "../graph/augmentedGraph.js";
import { centreOf, districtsOf, type District } from "../graph/districts.js";
import type { Problem } from "../problem/problem.js";
import { exitOf, type Pass } from "./trajectory.js";

/** Plans the districts in turn, each from where the last one ended and towards the next. */
export function acrossDistricts<Result extends { readonly passes: readonly Pass[] }>(
  work: District,
  problem: Problem,
  plan: (district: District, terminals: Terminals) => Result | undefined,
): Result[] {
  const results: Result[] = [];
  let entry: Point | undefined;
  districtsOf(work, problem).forEach((district, index, all) => {
    const next = all.at(index + 1);
    const result = plan(district, { entry, exit: next && centreOf(next) });
    const last = result?.passes.at(-1);
    if (!result || !last) return;
    results.push(result);
    entry = exitOf(last);
  });
  return results;
}

import { crackGraph } from "../graph/crackGraph.js";
import { workOf } from "../graph/districts.js";
import type { Problem, SearchControl, Solution } from "../problem.js";
import { acrossDistricts } from "../routes/acrossDistricts.js";
import { finishRoutes } from "../routes/finishRoutes.js";
import { routeThrough } from "../routes/routeBuilder.js";
import { shareOut } from "../routes/shareOut.js";
import { tasksOf } from "../routes/trajectory.js";
import { untangle } from "../routes/untangle.js";
import { searchRecord } from "./searchRecord.js";
import { searchTours, type BestTour, type TourSearch } from "./searchTours.js";

/** Hierarchical cyclic merging regulation (Zheng, Yi and Yu). See docs/algorithm.md. */
export function planHcmr(problem: Problem, control: SearchControl): Solution {
  const tours = regulatedTours(problem, control);
  const draft = routeThrough(tasksOf(tours.flatMap(({ passes }) => passes)), problem);
  const [path] = finishRoutes(problem, [untangle(draft, problem.space, problem.settings.seed)]);
  return { routes: shareOut(path, problem), record: searchRecord(tours) };
}

/** The chosen tour of each district, in the order driven. */
export const regulatedTours = (problem: Problem, search: TourSearch): BestTour[] =>
  acrossDistricts(workOf(problem, crackGraph(problem)), problem, (district, terminals) =>
    searchTours(district, problem, { ...search, ...terminals }),
  );

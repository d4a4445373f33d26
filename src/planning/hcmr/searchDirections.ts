import { least } from "../../geometry/least.js";
import { distance } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import type { Route } from "../../model/route.js";
import { USUAL_SLIVER_WIDTH } from "../graph/districtGraphs.js";
import { deckSweepAngle, type District } from "../graph/districts.js";
import type { Problem } from "../problem/problem.js";
import { tightenDrafts } from "../routes/finishRoutes.js";
import { routeThrough } from "../routes/routeBuilder.js";
import { tasksOf } from "../routes/trajectory.js";
import { untangle } from "../routes/untangle.js";
import { drivingTime } from "../../motion/drivingTime.js";
import { bestTour, type BestTour, type TourSearch } from "./bestTour.js";

const BUDGETS = {
  quick: { sweepDirections: 2, sliverWidths: [USUAL_SLIVER_WIDTH], finalists: 1 },
  normal: { sweepDirections: 8, sliverWidths: [USUAL_SLIVER_WIDTH, 1], finalists: 3 },
  best: { sweepDirections: 24, sliverWidths: [USUAL_SLIVER_WIDTH, 1], finalists: 24 },
} as const;

export interface DistrictPlan extends BestTour {
  readonly route: Route;
}

/**
 * Searches the sweep direction, which the paper fixes. Tightening saves more on some tours than on others, so the best
 * few are driven out in full before one is chosen. Undefined for a district without work.
 */
export function searchDirections(district: District, problem: Problem, search: TourSearch): DistrictPlan | undefined {
  const { sweepDirections, sliverWidths, finalists } = BUDGETS[problem.settings.effort];
  const firstAngle = deckSweepAngle(problem);
  const byCost = new Map<number, BestTour>();
  for (const sliverWidth of sliverWidths) {
    for (let turn = 0; turn < sweepDirections && !(byCost.size > 0 && search.shouldStop()); turn++) {
      const sweepAngle = firstAngle + (turn * Math.PI) / sweepDirections;
      const found = bestTour(district, problem, { sweepAngle, sliverWidth }, search);
      // Equal costs mean the same routes, from cells that differ only in name.
      if (found) byCost.set(Math.round(found.cost * 1000), found);
    }
  }

  const plans: DistrictPlan[] = [];
  for (const tour of [...byCost.values()].sort((a, b) => a.cost - b.cost).slice(0, finalists)) {
    if (plans.length > 0 && search.shouldStop()) break;
    plans.push({ ...tour, route: search.runStage("tightening", () => routeOf(tour, district, problem, search)) });
  }
  return plans.length > 0 ? least(plans, ({ route }) => costOf(route, problem, search)) : undefined;
}

function routeOf({ passes }: BestTour, { unsensed }: District, problem: Problem, search: TourSearch): Route {
  const draft = routeThrough(tasksOf(passes), problem);
  if (search.shouldStop()) return draft;
  const sensing = {
    ...problem,
    groundToSense: unsensed,
    crackPoints: new Float64Array(),
    crackReach: new Float64Array(),
  };
  return tightenDrafts(sensing, [untangle(draft, problem.space, problem.settings.seed)])[0];
}

/** Length + α × time, given that the robots will share the route so as to finish together. */
function costOf(route: Route, { robots, settings }: Problem, { entry }: TourSearch): number {
  const seconds = 1 / robots.reduce((rate, robot) => rate + 1 / drivingTime(route, robot, settings), 0);
  return polylineLength(route) + (entry ? distance(entry, route[0]) : 0) + settings.alpha * seconds;
}

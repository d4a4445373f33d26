import { distance, type Point } from "../../geometry/point.js";
import { segmentsOf } from "../../geometry/polyline.js";
import { Random } from "../../geometry/random.js";
import type { Route } from "../../model/route.js";
import { OpenCracks } from "../graph/openCracks.js";
import type { Problem, Solution } from "../problem/problem.js";
import { REVISION } from "./budget.js";
import { keptInside } from "./mendRoutes.js";
import { anneal, type RefineControl } from "./refine.js";
import { staffingOf } from "./staffing.js";
import { FOCUS_RADIUS, scaleOf } from "./task.js";

/** With new work in more places than this for each robot, a new search does better. */
const MOST_PLACES_PER_ROBOT = 3;
/** In metres. Tightening draws a leg this much nearer to a crack by itself. */
const NEAR_MISS = 0.02;

/**
 * Large neighbourhood search on routes that robots are driving: they are annealed about the cracks that they miss, or
 * with none about the next work of one robot and the end of another's. The rest of them stays cold.
 */
export async function revise(problem: Problem, given: readonly Route[], control: RefineControl): Promise<Solution[]> {
  const draft = staffingOf(problem, given, () => given.map((route) => keptInside(route, problem.space)));
  const missed = missedPlaces(problem, draft.routes);
  if (missed.length > MOST_PLACES_PER_ROBOT * problem.robots.length) return [];
  const focus = missed.length > 0 ? missed : placesToBetter(problem, draft.routes);
  const results = await anneal({ ...draft, focus }, REVISION, control);
  return [...results, ...(missed.length > 0 ? [] : [given])].map((routes) => ({ routes, record: { revised: true } }));
}

/** A few places, near to which lie all the crack points that no fill leg reaches. */
function missedPlaces(problem: Problem, routes: readonly Route[]): Point[] {
  const open = new OpenCracks(problem, -NEAR_MISS);
  for (const route of routes) {
    for (const leg of segmentsOf(route).filter((_, at) => route[at].mode === "fill")) open.fillAlong(...leg);
  }
  const spacing = (FOCUS_RADIUS * scaleOf(problem)) / 2;
  const places: Point[] = [];
  for (const place of open.openPoints().map(open.placeOf)) {
    if (places.every((other) => distance(other, place) > spacing)) places.push(place);
  }
  return places;
}

function placesToBetter({ settings }: Problem, routes: readonly Route[]): Point[] {
  const random = new Random(settings.seed);
  const [first, second = first] = random.shuffled(routes);
  const anywhere = routes.flat();
  return [first[0], second[second.length - 1], anywhere[random.below(anywhere.length)]];
}

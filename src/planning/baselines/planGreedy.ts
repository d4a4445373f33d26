import type { Point } from "../../geometry/point.js";
import { pointIndex } from "../../geometry/pointIndex.js";
import { samplePolyline } from "../../geometry/polyline.js";
import { crackGraph } from "../graph/crackGraph.js";
import { legsOf } from "../graph/placeGraph.js";
import type { Problem, Solution } from "../problem/problem.js";
import { finishRoutes } from "../routes/finishRoutes.js";
import { routeThrough, type Task } from "../routes/routeBuilder.js";
import { tasksOf } from "../routes/trajectory.js";
import { singleTrail } from "./singleTrail.js";
import { stripsOf } from "./strips.js";

/** In sensor radii: how often a robot looks for cracks along a lane. */
const LOOK_STEP = 0.25;

/**
 * mGreedy: equal parts of the deck, each swept whole by one robot. When a crack's end or bend comes into view the robot
 * leaves its lane, fills on from there for as long as more is in view, and returns to where it left.
 */
export function planGreedy(problem: Problem): Solution {
  const drafts = stripsOf(problem).map((strip) => routeThrough(greedyTasks(strip), strip));
  return { routes: finishRoutes(problem, drafts), record: { planner: "mgreedy" } };
}

function greedyTasks(strip: Problem): Task[] {
  const legs = legsOf(crackGraph(strip));
  const ends = legs.flat();
  const index = pointIndex(ends);
  const open = new Set(legs.keys());
  const tasks: Task[] = [];
  const fillFrom = (start: Point, sight: number): void => {
    for (let place = start; ;) {
      const end = index.nearest(place, Infinity, sight).find((other) => open.has(other >> 1));
      if (end === undefined) return;
      open.delete(end >> 1);
      tasks.push({ mode: "fill", leg: [ends[end], (place = ends[end ^ 1])] });
    }
  };

  const lanes = tasksOf(singleTrail({ crackLegs: [], unsensed: strip.groundToSense }, strip).passes);
  for (const { leg: lane } of lanes) {
    let resumed = lane[0];
    for (const place of samplePolyline(lane, LOOK_STEP * strip.sensorRadius)) {
      if (!index.nearest(place, Infinity, strip.sensorRadius).some((end) => open.has(end >> 1))) continue;
      tasks.push({ mode: "explore", leg: [resumed, place] });
      fillFrom(place, strip.sensorRadius);
      resumed = place;
    }
    tasks.push({ mode: "explore", leg: [resumed, lane[1]] });
  }
  // Cracks on ground that needs no sensing never come into view.
  if (open.size > 0) fillFrom(tasks.at(-1)?.leg[1] ?? ends[0], Infinity);
  return tasks;
}

import { add, ORIGIN } from "../../geometry/point.js";
import type { Route, RoutePoint, Stroke } from "../../model/route.js";
import { baseTimes } from "../../motion/drivingTime.js";
import { TimedPath } from "../../motion/timedPath.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { FillRun } from "./fillRuns.js";
import { orderTargets } from "./orderTargets.js";
import { paceRun, type Arm } from "./paceRun.js";

/** A route with its strokes. Their times are on the fill clock, which runs only on fill legs, and so outlasts waits. */
export interface AimedRoute {
  /** Each fill leg has its `seconds`. */
  readonly route: Route;
  readonly strokes: readonly Stroke[];
}

/** In seconds: each fill leg takes this long, and no stroke comes this near the end of a run on the fill clock. */
const [SHORTEST_LEG, RUN_MARGIN] = [1e-5, 1e-6];

/** The route with the times of a base that waits for no stroke. */
export const unslowed = (route: Route, robot: Robot, settings: Settings): Route =>
  withFillTimes(route, baseTimes(route, robot, settings));

const withFillTimes = (route: Route, times: readonly number[]): Route =>
  route.map(({ x, y, mode, refills }, leg) => {
    if (mode === "fill") return { x, y, mode, seconds: Math.max(times[leg], SHORTEST_LEG) };
    return refills ? route[leg] : { x, y, mode };
  });

export function aimRoute(given: Route, runs: readonly FillRun[], robot: Robot, settings: Settings): AimedRoute {
  const times = baseTimes(given, robot, settings);
  const free = withFillTimes(given, times);
  const route: RoutePoint[] = [];
  const strokes: Stroke[] = [];
  let arm: Arm = { offset: ORIGIN, spare: Infinity };
  let [leg, clock] = [0, 0];
  for (const { firstLeg, path, targets } of runs) {
    for (; leg < firstLeg; leg++) {
      route.push(free[leg]);
      arm = { ...arm, spare: arm.spare + times[leg] };
    }
    let t = 0;
    const base = new TimedPath(
      path.corners.map(({ x, y }, at) => ({ x, y, mode: "fill", t: (t += at && (free[leg++].seconds ?? 0)) })),
    );
    const paced = paceRun(base, orderTargets(targets, add(path.corners[0], arm.offset)), arm, settings);
    const { waypoints } = paced;
    waypoints.slice(1).forEach((to, at) => {
      const { x, y, t } = waypoints[at];
      route.push({ x, y, mode: "fill", seconds: to.t - t });
    });
    const [start, duration] = [clock + settings.nozzleSwitchTime, waypoints[waypoints.length - 1].t];
    const onClock = (t: number) => start + Math.max(RUN_MARGIN, Math.min(t, duration - RUN_MARGIN));
    for (const stroke of paced.strokes) strokes.push(stroke.map(({ x, y, t }) => ({ x, y, t: onClock(t) })));
    [arm, clock] = [paced.arm, start + duration];
  }
  return { route: [...route, ...free.slice(leg)], strokes };
}

import { add, capped, norm, ORIGIN, subtract } from "../../geometry/point.js";
import { nearestShare } from "../../geometry/segment.js";
import { baseTimes } from "../../motion/drivingTime.js";
import { sealingWindow, workingReach } from "../../motion/nozzle.js";
import { runsOf } from "../../motion/runs.js";
import { TimedPath } from "../../motion/timedPath.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { legBetween, routeOver, splitStrokes, type Leg } from "../leg.js";
import type { ClaimedLeg } from "./fillRuns.js";
import { orderTargets, type Target } from "./orderTargets.js";
import { paceRun, type Arm } from "./paceRun.js";

/** In seconds. */
const SHORTEST_LEG = 1e-5;

export const reversedLegs = (legs: readonly ClaimedLeg[]): ClaimedLeg[] =>
  legs.map((leg) => ({ ...leg, from: leg.to, to: leg.from })).reverse();

/** Gives each leg that seals its strokes and its seconds. Returns the pieces of each: the base may change pace on a leg. */
export function aimLegs(legs: readonly ClaimedLeg[], robot: Robot, settings: Settings): Leg[][] {
  const route = routeOver(legs);
  const times = baseTimes(route, robot, settings);
  let arm: Arm = { offset: ORIGIN, spare: Infinity };
  return runsOf(route, settings).flatMap(({ firstLeg, endLeg, fills }) => {
    const run = legs.slice(firstLeg, endLeg);
    if (!fills) {
      arm = { ...arm, spare: times.slice(firstLeg, endLeg).reduce((sum, seconds) => sum + seconds, arm.spare) };
      return run.map(({ from, to, purpose, seconds }) => [legBetween(from, to, purpose, seconds)]);
    }
    let t = 0;
    const base = new TimedPath(
      route.slice(firstLeg, endLeg + 1).map((corner, at) => {
        return { ...corner, t: (t += at && Math.max(times[firstLeg + at - 1], SHORTEST_LEG)) };
      }),
    );
    const visits = orderTargets(targetsOf(run, base, settings), add(run[0].from, arm.offset));
    const { corners, strokes, ...paced } = paceRun(base, visits, arm, settings);
    arm = paced.arm;
    const pieces = run.map((): Leg[] => []);
    const changes = corners.slice(1, -1).map(({ t }) => t);
    splitStrokes(strokes, changes).forEach((strokes, at) => {
      const [from, to] = [corners[at], corners[at + 1]];
      pieces[from.leg].push({ ...legBetween(from, to, "seal", to.t - from.t), strokes });
    });
    return pieces;
  });
}

function targetsOf(run: readonly ClaimedLeg[], path: TimedPath, settings: Settings): Target[] {
  return run.flatMap(({ from, to, claims }, leg) =>
    claims.map(({ place, corner, leeway = Infinity }) => {
      const along = path.marks[leg] + nearestShare(place, from, to) * path.legLength(leg);
      const base = path.pointAt(along, leg);
      const arm = subtract(place, base);
      const { x, y } =
        norm(arm.x, arm.y) > settings.nozzleRadius ? add(base, capped(arm, settings.nozzleRadius)) : place;
      const { opens, closes } = sealingWindow(path, place, along, workingReach(settings), settings);
      return { x, y, corner, opens: Math.max(opens, along - leeway), closes };
    }),
  );
}

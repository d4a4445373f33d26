import { distance, type Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Track } from "../model/route.js";
import { DEPOT_RADIUS, type Supply } from "../model/supply.js";
import { placeBetween } from "./legs.js";
import { EXACT } from "./tolerance.js";

export interface TankCheck {
  /** The litres laid before the first refill, and after each. */
  readonly loads: readonly number[];
  /** Where a tank runs dry. */
  readonly dry: readonly Point[];
  readonly refillsAway: readonly Point[];
}

/** With no `depot`, a robot's is where it starts. */
export function checkTank(
  track: Track,
  supply: Supply,
  litresOf: (line: Polyline) => number,
  depot?: Point,
  tolerance = EXACT,
): TankCheck {
  const { waypoints, strokes = [], refills = [] } = track;
  const loads = new Array<number>(refills.length + 1).fill(0);
  const dry: Point[] = [];
  let load = 0;
  for (const stroke of strokes) {
    for (let at = 1; at < stroke.length; at++) {
      while (load < refills.length && refills[load].t < stroke[at].t) load++;
      const [before, most] = [loads[load], tolerance.tank * (load > 0 ? supply.capacity : supply.litres)];
      loads[load] += litresOf([stroke[at - 1], stroke[at]]);
      if (before <= most && loads[load] > most) dry.push(stroke[at]);
    }
  }
  const places = refills.map(({ t }) => {
    const next = waypoints.findIndex((waypoint) => waypoint.t >= t);
    return next > 0 ? placeBetween(waypoints[next - 1], waypoints[next], t) : (waypoints.at(next) ?? waypoints[0]);
  });
  const own = depot ?? supply.home ?? waypoints[0];
  return { loads, dry, refillsAway: places.filter((place) => distance(place, own) > DEPOT_RADIUS) };
}

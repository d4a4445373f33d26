import type { Track } from "../../model/route.js";
import { tankSpare } from "../../model/sealant.js";
import { checkTank } from "../../verify/checkTank.js";
import type { RefillTrips } from "../depot/refillTrips.js";
import type { Scene, Schedule } from "../schedule/attempt.js";
import { keepDry } from "./keepDry.js";

/** Trips are placed anew this often, to leave sealant for the gates that a robot is to close. */
const TANK_ROUNDS = 4;
/** The share of a tank's spare that gates must leave, and how many times its last lack a robot then keeps for them. */
const [SPARE_KEPT, RESERVE_GROWTH] = [0.75, 1.3];

/** A robot that has no sealant to spare for gates, however its trips are placed, waits for the strokes to cure. */
export function dryWithinTanks(
  search: () => Schedule | undefined,
  scene: Scene,
  trips?: RefillTrips,
): Track[] | undefined {
  const { supplies, settings, effort } = scene;
  const lacking = new Set<number>();
  for (let round = 1, schedule = search(); schedule; round++) {
    const tracks = keepDry(schedule, scene, (robot) => !lacking.has(robot));
    if (!trips) return tracks;
    const excesses = tracks.map((track, robot) => {
      const { litres, capacity } = supplies[robot];
      const { loads } = checkTank(track, supplies[robot], trips.litresOf);
      const spare = SPARE_KEPT * tankSpare(capacity, settings);
      return Math.max(...loads.map((load, at) => load - Math.max(0, (at > 0 ? capacity : litres) - spare)));
    });
    const short = excesses.flatMap((excess, robot) => (excess > 1e-9 && !lacking.has(robot) ? robot : []));
    if (short.length === 0) return tracks;
    for (const robot of short) {
      const { capacity } = supplies[robot];
      if (round >= TANK_ROUNDS) lacking.add(robot);
      else
        trips.reserves[robot] = Math.min(
          capacity / 2,
          trips.reserves[robot] + RESERVE_GROWTH * excesses[robot] + capacity / 50,
        );
    }
    effort.spent = 0;
    if (round < TANK_ROUNDS) schedule = search();
  }
  return undefined;
}

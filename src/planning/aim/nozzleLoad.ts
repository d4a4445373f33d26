import { CloudGrid } from "../../geometry/cloudGrid.js";
import { distance, lerp, type Point } from "../../geometry/point.js";
import { toCloud, type PointCloud } from "../../geometry/pointCloud.js";
import { polylineLength } from "../../geometry/polyline.js";
import type { Route } from "../../model/route.js";
import { baseTimes } from "../../motion/drivingTime.js";
import { isNozzleLimited, nozzleLimits } from "../../motion/nozzle.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { Problem } from "../problem/problem.js";

/** Bead lines as a few places, each with the seconds that the nozzle needs there. Empty where no robot waits for any. */
export interface NozzleLoad {
  readonly places: PointCloud;
  readonly seconds: Float64Array;
  /** Each place's share of the time that trips to the depot take. */
  readonly tripSeconds: Float64Array;
}

type Sealing = Pick<Problem, "beadLines" | "settings" | "refilling">;

const CORNERS_PER_PLACE = 4;
/** In nozzle radii. Routes that are still being searched reach some cracks only nearly. */
const GENEROUS_REACH = 1.15;
/** In nozzle radii: the usual jump from one stroke to the next, and the length of a stroke where lines take turns. */
const [USUAL_JUMP, CROWDED_STROKE] = [1.3, 2.5];

function sealingSpeedOf(settings: Settings): number {
  const { overDeck, againstBody } = nozzleLimits(settings);
  return Math.min(overDeck, againstBody + settings.fillSpeed);
}

export function nozzleLoadOf({ beadLines: lines, settings, refilling }: Sealing): NozzleLoad {
  const { nozzleRadius } = settings;
  const pieces = (isNozzleLimited(settings) || refilling ? lines : []).flatMap((line) =>
    Array.from({ length: Math.ceil(line.length / CORNERS_PER_PLACE) }, (_, at) => {
      const corners = line.slice(at * CORNERS_PER_PLACE, (at + 1) * CORNERS_PER_PLACE + 1);
      return { line, isFirst: at === 0, place: corners[corners.length >> 1], metres: polylineLength(corners) };
    }),
  );
  const grid = new CloudGrid(toCloud(pieces.map(({ place }) => place)));
  const jumpTime = (USUAL_JUMP * nozzleRadius) / nozzleLimits(settings).againstBody;
  const seconds = Float64Array.from(pieces, ({ line, isFirst, place, metres }) => {
    const isCrowded = grid.someNear(place, place, nozzleRadius, (other) => pieces[other].line !== line);
    const jumps = isCrowded ? metres / (CROWDED_STROKE * nozzleRadius) : Number(isFirst);
    return metres / sealingSpeedOf(settings) + jumps * jumpTime;
  });
  const tripSeconds = Float64Array.from(pieces, ({ place, metres }) => {
    if (!refilling) return 0;
    const way = 2 * distance(place, refilling.depot);
    return metres * refilling.tripsPerMetre * (way / settings.exploreSpeed + settings.refillTime);
  });
  return { places: grid.cloud, seconds, tripSeconds };
}

export const nozzleQueuesOf = (sealing: Sealing): NozzleQueues =>
  new NozzleQueues(nozzleLoadOf(sealing), sealing.settings);

/**
 * A quick estimate of how long robots wait for their nozzles, for searches that cannot afford to aim. The nozzle is a
 * queue: crack joins it as it comes into reach, and the base waits when more is queued than stays in reach.
 */
export class NozzleQueues {
  private readonly grid: CloudGrid;

  constructor(
    private readonly load: NozzleLoad,
    private readonly settings: Settings,
  ) {
    this.grid = new CloudGrid(load.places);
  }

  /** For each leg of each route, the seconds that it takes beyond the base's own. Route `i` is for robot `i`. */
  waitsOn(routes: readonly Route[], robots: readonly Robot[]): number[][] {
    const mostQueued = (2 * this.settings.nozzleRadius) / sealingSpeedOf(this.settings);
    const isTaken = new Uint8Array(this.load.seconds.length);
    return routes.map((route, robot) => {
      const { fillSpeed } = robots[robot];
      let queued = 0;
      return route.slice(1).map((to, leg) => {
        if (route[leg].mode !== "fill") return 0;
        const length = distance(route[leg], to);
        const steps = Math.ceil(length / this.settings.nozzleRadius) || 1;
        let wait = 0;
        for (let step = 0; step < steps; step++) {
          const { seconds, tripSeconds } = this.take(
            lerp(route[leg], to, step / steps),
            lerp(route[leg], to, (step + 1) / steps),
            isTaken,
          );
          queued = Math.max(0, queued + seconds - length / steps / fillSpeed);
          const kept = Math.min(queued, mostQueued);
          [wait, queued] = [wait + tripSeconds + queued - kept, kept];
        }
        if (to.mode !== "fill") [wait, queued] = [wait + queued, 0];
        return wait;
      });
    });
  }

  /** The routes with those waits in the `seconds` of their legs. */
  slowed(routes: readonly Route[], robots: readonly Robot[]): readonly Route[] {
    if (this.load.seconds.length === 0) return routes;
    return this.waitsOn(routes, robots).map((waits, robot) => {
      const times = baseTimes(routes[robot], robots[robot], this.settings);
      return routes[robot].map((point, leg) => (waits[leg] ? { ...point, seconds: times[leg] + waits[leg] } : point));
    });
  }

  private take(from: Point, to: Point, isTaken: Uint8Array): { seconds: number; tripSeconds: number } {
    let [seconds, tripSeconds] = [0, 0];
    this.grid.someNear(from, to, GENEROUS_REACH * this.settings.nozzleRadius, (place) => {
      if (isTaken[place]) return false;
      seconds += this.load.seconds[place];
      tripSeconds += this.load.tripSeconds[place];
      isTaken[place] = 1;
      return false;
    });
    return { seconds, tripSeconds };
  }
}

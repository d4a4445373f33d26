import { CloudGrid } from "../../geometry/cloudGrid.js";
import { distance, lerp, type Point } from "../../geometry/point.js";
import { toCloud, type PointCloud } from "../../geometry/pointCloud.js";
import { polylineLength } from "../../geometry/polyline.js";
import { squaredDistanceToSegment } from "../../geometry/segment.js";
import type { Route } from "../../model/route.js";
import { baseTimes } from "../../motion/drivingTime.js";
import { isNozzleLimited, nozzleLimits } from "../../motion/nozzle.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { Problem } from "../problem/problem.js";

/** Bead lines as a few places, each with the seconds and the litres that it takes. Empty where neither counts. */
export interface NozzleLoad {
  readonly places: PointCloud;
  readonly seconds: Float64Array;
  readonly litres: Float64Array;
}

/** A piece of a fill leg, with what it is to seal. */
interface Stretch {
  readonly from: Point;
  readonly to: Point;
  seconds: number;
  litres: number;
}

type Sealing = Pick<Problem, "beadLines" | "settings" | "beadLitres">;

const CORNERS_PER_PLACE = 4;
/** In nozzle radii. Routes that are still being searched reach some cracks only nearly. */
const GENEROUS_REACH = 1.15;
/** In nozzle radii: the usual jump from one stroke to the next, and the length of a stroke where lines take turns. */
const [USUAL_JUMP, CROWDED_STROKE] = [1.3, 2.5];

function sealingSpeedOf(settings: Settings): number {
  const { overDeck, againstBody } = nozzleLimits(settings);
  return Math.min(overDeck, againstBody + settings.fillSpeed);
}

export function nozzleLoadOf({ beadLines: lines, settings, beadLitres }: Sealing): NozzleLoad {
  const { nozzleRadius } = settings;
  const pieces = (isNozzleLimited(settings) || beadLitres.length > 0 ? lines : []).flatMap((line, index) => {
    const litresPerMetre = (beadLitres.at(index) ?? 0) / (polylineLength(line) || 1);
    return Array.from({ length: Math.ceil(line.length / CORNERS_PER_PLACE) }, (_, at) => {
      const corners = line.slice(at * CORNERS_PER_PLACE, (at + 1) * CORNERS_PER_PLACE + 1);
      const [place, metres] = [corners[corners.length >> 1], polylineLength(corners)];
      return { line, isFirst: at === 0, place, metres, litres: metres * litresPerMetre };
    });
  });
  const grid = new CloudGrid(toCloud(pieces.map(({ place }) => place)));
  const jumpTime = (USUAL_JUMP * nozzleRadius) / nozzleLimits(settings).againstBody;
  const seconds = Float64Array.from(pieces, ({ line, isFirst, place, metres }) => {
    const isCrowded = grid.someNear(place, place, nozzleRadius, (other) => pieces[other].line !== line);
    const jumps = isCrowded ? metres / (CROWDED_STROKE * nozzleRadius) : Number(isFirst);
    return metres / sealingSpeedOf(settings) + jumps * jumpTime;
  });
  return { places: grid.cloud, seconds, litres: Float64Array.from(pieces, ({ litres }) => litres) };
}

export const nozzleQueuesOf = (sealing: Sealing): NozzleQueues =>
  new NozzleQueues(nozzleLoadOf(sealing), sealing.settings);

/**
 * A quick estimate of how long robots wait for their nozzles, for searches that cannot afford to aim. The nozzle is a
 * queue: crack joins it where a fill leg comes nearest, and the base waits when more is queued than stays in reach.
 */
export class NozzleQueues {
  private readonly grid: CloudGrid;

  constructor(
    private readonly load: NozzleLoad,
    private readonly settings: Settings,
  ) {
    this.grid = new CloudGrid(load.places);
  }

  /** For each leg of each route: the seconds that it takes beyond the base's own, and its litres. Route `i` is for robot `i`. */
  on(routes: readonly Route[], robots: readonly Robot[]): { waits: number[][]; litres: number[][] } {
    const { nozzleRadius } = this.settings;
    const steps = routes.map((route) =>
      route.slice(1).map((to, leg) => {
        const count = route[leg].mode === "fill" ? Math.ceil(distance(route[leg], to) / nozzleRadius) || 1 : 0;
        const placeAt = (step: number) => lerp(route[leg], to, step / count);
        return Array.from({ length: count }, (_, at): Stretch => ({
          from: placeAt(at),
          to: placeAt(at + 1),
          seconds: 0,
          litres: 0,
        }));
      }),
    );
    this.shareAmong(steps.flat(2));
    const mostQueued = (2 * nozzleRadius) / sealingSpeedOf(this.settings);
    const waits = steps.map((legs, robot) => {
      let queued = 0;
      return legs.map((stretches, leg) => {
        let wait = 0;
        for (const { from, to, seconds } of stretches) {
          queued = Math.max(0, queued + seconds - distance(from, to) / robots[robot].fillSpeed);
          const kept = Math.min(queued, mostQueued);
          [wait, queued] = [wait + queued - kept, kept];
        }
        if (routes[robot][leg + 1].mode !== "fill") [wait, queued] = [wait + queued, 0];
        return wait;
      });
    });
    return { waits, litres: steps.map((legs) => legs.map((own) => own.reduce((sum, { litres }) => sum + litres, 0))) };
  }

  /** The routes with those waits in the `seconds` of their legs. */
  slowed(routes: readonly Route[], robots: readonly Robot[]): readonly Route[] {
    if (this.load.seconds.length === 0) return routes;
    return this.on(routes, robots).waits.map((waits, robot) => {
      const times = baseTimes(routes[robot], robots[robot], this.settings);
      return routes[robot].map((point, leg) => (waits[leg] ? { ...point, seconds: times[leg] + waits[leg] } : point));
    });
  }

  /** Each place goes to the nearest. */
  private shareAmong(stretches: readonly Stretch[]): void {
    const { places, seconds, litres } = this.load;
    const [gaps, takers] = [new Float64Array(seconds.length).fill(Infinity), new Int32Array(seconds.length).fill(-1)];
    stretches.forEach(({ from, to }, taker) =>
      this.grid.someNear(from, to, GENEROUS_REACH * this.settings.nozzleRadius, (at) => {
        const gap = squaredDistanceToSegment(places[2 * at], places[2 * at + 1], from.x, from.y, to.x, to.y);
        if (gap < gaps[at]) [gaps[at], takers[at]] = [gap, taker];
        return false;
      }),
    );
    takers.forEach((taker, at) => {
      if (taker < 0) return;
      stretches[taker].seconds += seconds[at];
      stretches[taker].litres += litres[at];
    });
  }
}

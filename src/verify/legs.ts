import { distance, lerp, type Bounds, type Point } from "../geometry/point.js";
import { boundsAround, SegmentIndex } from "../geometry/segmentIndex.js";
import type { Mode, TimedPoint, Track, Waypoint } from "../model/route.js";

/** What rounding in a plan file may cost, in metres. */
export const SLACK = 0.002;
const STANDING_LENGTH = 1e-9;

export interface TrackLeg {
  /** The track's place in the list. */
  readonly robot: number;
  readonly from: Waypoint;
  readonly to: Waypoint;
  readonly length: number;
}

/** Legs that follow each other in one mode. */
export interface Run {
  readonly mode: Mode;
  readonly legs: readonly TrackLeg[];
}

/** A track of one waypoint has one leg, of no length. */
export function legsOf({ waypoints }: Track, robot: number): TrackLeg[] {
  const ends = waypoints.length === 1 ? waypoints : waypoints.slice(1);
  return ends.map((to, index) => ({ robot, from: waypoints[index], to, length: distance(waypoints[index], to) }));
}

export const isFill = (leg: TrackLeg): boolean => leg.from.mode === "fill";

export const totalLength = (legs: readonly TrackLeg[]): number => legs.reduce((sum, { length }) => sum + length, 0);

/**
 * A wait joins the run before it, unless the nozzle is open. Transit anywhere but at a track's ends, or to a refill and
 * back, counts as exploring, so that no crossing can hide under that name.
 */
export function runsOf(legs: readonly TrackLeg[], refills: Track["refills"] = []): Run[] {
  const runs: { mode: Mode; legs: TrackLeg[] }[] = [];
  for (const leg of legs) {
    const run = runs.at(-1);
    const isWait = leg.length < STANDING_LENGTH && !isFill(leg);
    if (run && (isWait || run.mode === leg.from.mode)) run.legs.push(leg);
    else runs.push({ mode: leg.from.mode, legs: [leg] });
  }
  const isTrip = (own: readonly TrackLeg[]) =>
    refills.some(({ t }) => own[0].from.t <= t && t <= own[own.length - 1].to.t);
  for (const run of runs.slice(1, -1)) if (run.mode === "transit" && !isTrip(run.legs)) run.mode = "explore";
  return runs;
}

/** Finds legs by their bounds. */
export class LegIndex {
  private readonly index: SegmentIndex;

  constructor(private readonly legs: readonly TrackLeg[]) {
    this.index = new SegmentIndex(legs.map(({ from, to }) => [from, to]));
  }

  within(bounds: Bounds): TrackLeg[] {
    return this.index.within(bounds).map((leg) => this.legs[leg]);
  }

  near(from: Point, to: Point, reach = 0): TrackLeg[] {
    return this.within(boundsAround(from, to, reach));
  }
}

/** Where something that moves evenly from one place to the next is at time `t`. */
export const placeBetween = (from: TimedPoint, to: TimedPoint, t: number): Point =>
  to.t > from.t ? lerp(from, to, (t - from.t) / (to.t - from.t)) : from;

import { distance, lerp, type Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Mode, Route, Track, Waypoint } from "../../model/route.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { legTimes, nozzleSwitchesAt } from "../../motion/drivingTime.js";

/** A robot may wait this often along a leg, in metres. */
export const STEP_LENGTH = 0.2;

/** A short piece of one robot's path, which it holds from `enter` to `leave`. Any wait is spent at its end. */
export class Step {
  /** "wanted" is still to be timed; "dropped" will never be driven. */
  state: "wanted" | "booked" | "dropped" = "wanted";
  enter = NaN;
  leave = NaN;
  /** Whether it is a stand at the depot. */
  refills = false;
  /** Another robot's step that was last found to want the place where this one ends. */
  rival: Step | undefined;
  /** The middle. */
  readonly x: number;
  readonly y: number;

  constructor(
    readonly robot: number,
    readonly from: Point,
    readonly to: Point,
    readonly mode: Mode,
    readonly duration: number,
    /** A stand is where a robot rests between drives. */
    readonly isStand = false,
  ) {
    this.x = (from.x + to.x) / 2;
    this.y = (from.y + to.y) / 2;
  }
}

export const standAt = (robot: number, place: Point): Step => new Step(robot, place, place, "transit", 0, true);

export const transitRoute = (path: Polyline): Route => path.map(({ x, y }) => ({ x, y, mode: "transit" }));

export function stepsOf(route: Route, index: number, robot: Robot, settings: Settings): Step[] {
  const times = legTimes(route, robot, settings);
  const steps: Step[] = [];
  route.forEach(({ x, y, mode, refills = false }, leg) => {
    const corner = { x, y };
    if (settings.nozzleSwitchTime > 0 && nozzleSwitchesAt(route, leg)) {
      steps.push(new Step(index, { x, y }, { x, y }, mode, settings.nozzleSwitchTime));
    }
    if (leg === times.length) return;
    const end = { x: route[leg + 1].x, y: route[leg + 1].y };
    const count = Math.max(mode === "fill" || refills ? 1 : 0, Math.ceil(distance(corner, end) / STEP_LENGTH));
    for (let from = corner, step = 1; step <= count; step++) {
      const to = step === count ? end : lerp(corner, end, step / count);
      steps.push(new Step(index, from, to, mode, times[leg] / count));
      from = to;
    }
    if (refills) steps[steps.length - 1].refills = true;
  });
  return steps;
}

/** Shorter than this, in seconds, is rounding and not a wait. */
export const INSTANT = 1e-9;

export function trackOf(name: string, start: Point, steps: readonly Step[]): Track {
  const refills = steps.filter(({ refills }) => refills).map(({ enter, duration }) => ({ t: enter + duration / 2 }));
  return { name, waypoints: waypointsOf(start, steps), ...(refills.length > 0 && { refills }) };
}

/** The waypoints of booked steps: the corners, and both ends of each wait. The nozzle is shut during a wait. */
function waypointsOf(start: Point, steps: readonly Step[]): Waypoint[] {
  const waypoints: Waypoint[] = [];
  let restingMode: Mode = "transit";
  let [place, arrival] = [{ ...start }, 0];
  for (const { from, to, mode, enter, duration } of steps) {
    const waits = enter > arrival + INSTANT;
    if (waits) waypoints.push({ x: from.x, y: from.y, t: arrival, mode: restingMode });
    // Only steps along one leg share their end points.
    if (waits || from !== place) waypoints.push({ x: from.x, y: from.y, t: enter, mode });
    restingMode = mode === "transit" ? mode : "explore";
    place = to;
    arrival = enter + duration;
  }
  return [...waypoints, { x: place.x, y: place.y, t: arrival, mode: restingMode }];
}

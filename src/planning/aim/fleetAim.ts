import type { Polyline } from "../../geometry/polyline.js";
import type { Route, Track } from "../../model/route.js";
import { isNozzleLimited } from "../../motion/nozzle.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { aimRoute, unslowed, type AimedRoute } from "./aimRoute.js";
import { fillRunsOf, reversedRuns, type Claims, type FillRun } from "./fillRuns.js";
import { strokesOnTrack } from "./strokesOnTrack.js";

export interface AimOptions {
  readonly claims?: Claims;
  /** Adds the trips that a robot needs to lay its strokes. */
  readonly withTrips?: (aimed: AimedRoute, robot: number) => AimedRoute;
}

/**
 * Aims the nozzles of a fleet whose routes are settled, but for the way that each is driven. Nothing is worked out
 * before it is needed: a nozzle without limits changes no time, so only the routes that are chosen are aimed.
 */
export class FleetAim {
  private runs: readonly (readonly FillRun[])[] | undefined;
  private readonly aimed = new Map<Route, AimedRoute>();

  constructor(
    private readonly routes: readonly Route[],
    private readonly lines: readonly Polyline[],
    private readonly robots: readonly Robot[],
    private readonly settings: Settings,
    private readonly options: AimOptions = {},
  ) {}

  /** `route` is the robot's own, or that reversed. Returns it with the time of each fill leg. */
  paced(route: Route, robot: number): Route {
    const { robots, settings } = this;
    const needsAim = isNozzleLimited(settings) || this.options.withTrips;
    return needsAim ? this.aim(route, robot).route : unslowed(route, robots[robot], settings);
  }

  /** `track` was scheduled from the paced `route`. */
  withStrokes(track: Track, route: Route, robot: number): Track {
    return { ...track, strokes: strokesOnTrack(this.aim(route, robot).strokes, track.waypoints) };
  }

  private aim(route: Route, robot: number): AimedRoute {
    const { routes, lines, robots, settings, options } = this;
    const known = this.aimed.get(route);
    if (known) return known;
    const own = (this.runs ??= fillRunsOf(routes, lines, settings, options.claims))[robot];
    const runs = route === routes[robot] ? own : reversedRuns(own, route.length - 1);
    const plain = aimRoute(route, runs, robots[robot], settings);
    const aimed = options.withTrips?.(plain, robot) ?? plain;
    this.aimed.set(route, aimed);
    return aimed;
  }
}

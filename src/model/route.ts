import { distance, type Point } from "../geometry/point.js";

export type Mode = "explore" | "fill" | "transit";

/** A corner of a route. `mode` is that of the leg leaving it; the last corner's is never "fill". */
export interface RoutePoint extends Point {
  readonly mode: Mode;
  /** The time of the leg leaving it, where the nozzle has settled that. */
  readonly seconds?: number;
}

/** One robot's path without times. A robot with no work has no points; one point is a robot that senses standing. */
export type Route = readonly RoutePoint[];

/** A wait is the same place at a later `t` (seconds). */
export interface Waypoint extends RoutePoint {
  readonly t: number;
}

/** A stand with the nozzle open is work, and no wait. */
export const withoutWaits = (route: Route): Route =>
  route.filter((point, at) => at === route.length - 1 || point.mode === "fill" || distance(point, route[at + 1]) > 0);

export interface TimedPoint extends Point {
  readonly t: number;
}

/** The nozzle's way over the deck from the valve opening to its shutting. A stroke of one point is a dab. */
export type Stroke = readonly TimedPoint[];

/** What one robot is to drive, or did drive. */
export interface Track {
  readonly name: string;
  readonly waypoints: readonly Waypoint[];
  /** In order of time. Absent where nothing is known of the nozzle's way. */
  readonly strokes?: readonly Stroke[];
}

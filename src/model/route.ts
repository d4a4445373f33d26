import { distance, type Point } from "../geometry/point.js";

export type Mode = "explore" | "fill" | "transit";

/** A corner of a route. `mode` is that of the leg leaving it; the last corner's is never "fill". */
export interface RoutePoint extends Point {
  readonly mode: Mode;
  /** The time of the leg leaving it, where the nozzle is what counts. */
  readonly seconds?: number;
}

/**
 * One robot's path without times. A robot with no work has no points; one point is a robot that senses standing. A
 * transit leg in it is free to go any way, such as by the depot.
 */
export type Route = readonly RoutePoint[];

/** A wait is the same place at a later `t` (seconds). */
export interface Waypoint extends RoutePoint {
  readonly t: number;
  /** With `wheels`: radians from the x axis. It changes evenly along a leg, the short way round. */
  readonly heading?: number;
}

/** A stand with the nozzle open is work, and no wait. */
export const withoutWaits = (route: Route): Route =>
  route.filter((point, at) => at === route.length - 1 || point.mode === "fill" || distance(point, route[at + 1]) > 0);

export const reverseRoute = (route: Route): Route =>
  route.map(({ x, y }, at): RoutePoint => ({ x, y, mode: at > 0 ? route[at - 1].mode : "explore" })).reverse();

export interface TimedPoint extends Point {
  readonly t: number;
}

/** The nozzle's way over the deck from the valve opening to its shutting. A stroke of one point is a spot. */
export type Stroke = readonly TimedPoint[];

/** What one robot is to drive, or did drive. */
export interface Track {
  readonly name: string;
  readonly waypoints: readonly Waypoint[];
  /** In order of time. Absent where nothing is known of the nozzle's way. */
  readonly strokes?: readonly Stroke[];
  /** When its tank is filled, in order. */
  readonly refills?: readonly { readonly t: number }[];
}

/** A path without its waits, and its ways out and home. One straight transit leg stands for each way between work. */
export function routeOf(path: readonly Waypoint[]): Route {
  const corners = withoutWaits(path);
  const works = (leg: number) => leg >= 0 && leg < corners.length - 1 && corners[leg].mode !== "transit";
  const last = corners.findLastIndex((_, at) => works(at - 1));
  const route = corners.flatMap(({ x, y, mode }, at): Route =>
    works(at) || works(at - 1) ? [{ x, y, mode: at < last ? mode : "explore" }] : [],
  );
  return corners.length === 1 && corners[0].mode === "explore" ? corners : withoutWaits(route);
}

import { distance, type Point } from "../../geometry/point.js";
import type { Mode, TimedPoint, Track, Waypoint } from "../../model/route.js";
import { leastWait } from "../../motion/drivingTime.js";
import { placeBetween } from "../../verify/legs.js";
import { modeOf, type Edge, type Leg, type Schedule } from "../leg.js";
import type { Scene } from "../scene.js";

/** Shorter than this, in seconds, is rounding and not a wait. */
const INSTANT = 1e-7;
/** In metres. */
const ROUNDING = 1e-5;

type Fleet = Pick<Scene, "robots" | "settings">;

/** When each leg is entered at the earliest: the longest paths through the robots' legs and the edges. */
export function entryTimes({ legs, edges }: Schedule, { robots, settings }: Fleet): Map<Leg, number> {
  const edgesTo = new Map<Leg, Edge[]>();
  for (const edge of edges) edgesTo.set(edge.leg, [...(edgesTo.get(edge.leg) ?? []), edge]);
  const enters = new Map<Leg, number>();
  const [timed, arrivals] = [legs.map(() => 0), legs.map(() => 0)];
  const timeNext = (robot: number): boolean => {
    const leg = legs[robot].at(timed[robot]);
    const dues =
      leg && edgesTo.get(leg)?.map(({ after, seconds }) => (after ? (enters.get(after) ?? NaN) : 0) + seconds);
    const [due, arrival] = [Math.max(0, ...(dues ?? [])), arrivals[robot]];
    if (!leg || Number.isNaN(due)) return false;
    const stop = timed[robot] > 0 ? leastWait(leg.purpose === "seal", robots[robot], settings) : 0;
    const enter = due > arrival + INSTANT ? Math.max(due, arrival + stop) : arrival;
    enters.set(leg, enter);
    arrivals[robot] = enter + leg.seconds;
    return ++timed[robot] > 0;
  };
  for (let before = -1; before < enters.size;) {
    before = enters.size;
    for (const robot of legs.keys()) while (timeNext(robot));
  }
  if (legs.some(({ length }, robot) => timed[robot] < length)) throw new Error("The schedule's edges form a ring.");
  return enters;
}

/** The tracks of a schedule. Their modes follow from the legs. */
export function tracksOf(schedule: Schedule, scene: Fleet): Track[] {
  const enters = entryTimes(schedule, scene);
  const latest = new Map<Leg | undefined, number>();
  for (const { leg, after, seconds } of schedule.edges) {
    latest.set(after, Math.min(latest.get(after) ?? Infinity, (enters.get(leg) ?? 0) - seconds));
  }
  return schedule.legs.map((legs, robot) => {
    const times = legs.map((leg) => enters.get(leg) ?? 0);
    joinWaits(legs, times, (leg) => latest.get(leg) ?? Infinity);
    const refills = legs.flatMap(({ purpose, seconds }, at) =>
      purpose === "service" ? { t: times[at] + seconds / 2 } : [],
    );
    const [waypoints, strokes] = [waypointsOf(legs, times), strokesOf(legs, times)];
    return { name: scene.robots[robot].name, waypoints, strokes, ...(refills.length > 0 && { refills }) };
  });
}

/**
 * The earliest times creep along behind a slower robot, so each wait is joined to the one before it, or taken before the
 * nozzle opens, where that holds no other robot up.
 */
function joinWaits(legs: readonly Leg[], enters: number[], latestOf: (leg: Leg) => number): void {
  const waitBefore = (at: number) => enters[at] - (at > 0 ? enters[at - 1] + legs[at - 1].seconds : enters[0]);
  const seals = (at: number) => legs[at]?.purpose === "seal";
  for (let at = legs.length - 1; at > 0; at--) {
    const wait = waitBefore(at);
    for (
      let earlier = at - 1;
      wait > INSTANT && earlier >= 0 && enters[earlier] + wait <= latestOf(legs[earlier]);
      earlier--
    ) {
      if (waitBefore(earlier) <= INSTANT && !(seals(at) && seals(earlier) && !seals(earlier - 1))) continue;
      for (let moved = earlier; moved < at; moved++) enters[moved] += wait;
      break;
    }
  }
}

/** The places at which something changes, and both ends of each wait. The nozzle is shut during a wait. */
function waypointsOf(legs: readonly Leg[], enters: readonly number[]): Waypoint[] {
  const waypoints: Waypoint[] = [];
  const put = ({ x, y }: Point, t: number, mode: Mode) => {
    const next = { x, y, t, mode };
    const [before, last] = [waypoints.at(-2), waypoints.at(-1)];
    const isEven = last && before?.mode === last.mode && distance(placeBetween(before, next, last.t), last) < ROUNDING;
    if (isEven) waypoints.pop();
    waypoints.push(next);
  };
  let [restingMode, arrival]: [Mode, number] = ["transit", 0];
  for (const [at, leg] of legs.entries()) {
    if (leg.seconds === 0 && leg.purpose !== "seal") continue;
    if (enters[at] > arrival + INSTANT) put(leg.from, arrival, restingMode);
    put(leg.from, enters[at], modeOf(leg));
    [restingMode, arrival] = [modeOf(leg) === "transit" ? "transit" : "explore", enters[at] + leg.seconds];
  }
  for (const { to } of legs.slice(-1)) put(to, arrival, restingMode);
  return waypoints;
}

/** A stroke goes on from leg to leg, unless the robot waits or makes way between them. */
function strokesOf(legs: readonly Leg[], enters: readonly number[]): TimedPoint[][] {
  const strokes: TimedPoint[][] = [];
  let [latest, endsCut] = [0, false];
  legs.forEach((leg, at) => {
    for (const own of leg.strokes) {
      const goesOn = endsCut && own[0].isCut && enters[at] + own[0].t < latest + INSTANT;
      const points = own.map(({ x, y, t }) => ({ x, y, t: (latest = Math.max(latest, enters[at] + t)) }));
      if (goesOn) strokes[strokes.length - 1].splice(-1, 1, ...points.slice(1));
      else strokes.push(points);
      endsCut = own[own.length - 1].isCut === true;
    }
  });
  return strokes;
}

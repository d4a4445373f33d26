import { distance, lerp, type Point } from "../geometry/point.js";
import type { Mode, Route, TimedPoint } from "../model/route.js";
import { baseTimes, nozzleSwitchesAt } from "../motion/drivingTime.js";
import type { Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";

/** "service" is a stand at the depot, and "wait" one that lasts for as long as the schedule's edges ask. */
export type Purpose = "sense" | "travel" | "seal" | "service" | "wait";

export interface NozzlePoint extends TimedPoint {
  /** The number of the bead line's corner that it seals. */
  readonly corner?: number;
  /** Whether the stroke goes on in the leg before or after. */
  readonly isCut?: boolean;
}

export type LegStroke = readonly NozzlePoint[];

/** What passes between the stages of planning: one even move of one robot. */
export interface Leg {
  readonly from: Point;
  readonly to: Point;
  readonly purpose: Purpose;
  readonly seconds: number;
  /** On a clock that begins with the leg, so that they outlast any wait. */
  readonly strokes: readonly LegStroke[];
}

/** `leg` is entered no sooner than `seconds` after `after` has been, or after the plan's start. */
export interface Edge {
  readonly leg: Leg;
  readonly after?: Leg;
  readonly seconds: number;
}

/** Each robot's legs, and their order among the robots. It holds whatever the legs' seconds are. */
export interface Schedule {
  readonly legs: readonly (readonly Leg[])[];
  readonly edges: readonly Edge[];
}

const PURPOSES: Record<Mode, Purpose> = { explore: "sense", fill: "seal", transit: "travel" };

export const modeOf = ({ purpose }: Leg): Mode =>
  purpose === "seal" ? "fill" : purpose === "sense" ? "explore" : "transit";

export const lengthOf = ({ from, to }: Leg): number => distance(from, to);

export const legBetween = (from: Point, to: Point, purpose: Purpose, seconds = 0): Leg => ({
  from: { x: from.x, y: from.y },
  to: { x: to.x, y: to.y },
  purpose,
  seconds,
  strokes: [],
});

export const travelAlong = (way: readonly Point[]): Leg[] =>
  way.slice(1).map((to, at) => legBetween(way[at], to, "travel"));

/** A route of one point has one leg, of no length. */
export const legsAlong = (route: Route): Leg[] =>
  (route.length === 1 ? route : route.slice(1)).map((to, at) => legBetween(route[at], to, PURPOSES[route[at].mode]));

export const routeOver = (legs: readonly Leg[]): Route => [
  ...legs.map((leg) => ({ x: leg.from.x, y: leg.from.y, mode: modeOf(leg) })),
  ...legs.slice(-1).map(({ to }) => ({ ...to, mode: "explore" as const })),
];

/** The strokes before, between and after some rising times, each part on its own clock. */
export function splitStrokes(strokes: readonly LegStroke[], times: readonly number[]): LegStroke[][] {
  const parts = [0, ...times].map((): NozzlePoint[][] => []);
  let part = 0;
  const put = ({ x, y, t, corner, isCut }: NozzlePoint, begins: boolean) => {
    if (begins) parts[part].push([]);
    parts[part].at(-1)?.push({ x, y, t: part > 0 ? t - times[part - 1] : t, corner, isCut });
  };
  for (const stroke of strokes) {
    stroke.forEach((point, at) => {
      while (part < times.length && point.t > times[part]) {
        const [before, t] = [stroke[Math.max(0, at - 1)], times[part]];
        const { x, y } = lerp(before, point, (t - before.t) / (point.t - before.t));
        const cut = { x, y, t, isCut: true };
        if (at > 0) put(cut, false);
        part++;
        if (at > 0) put(cut, true);
      }
      put(point, at === 0);
    });
  }
  return parts;
}

/** The pieces of a leg, which is cut at some rising shares of its way. */
export function splitLeg(leg: Leg, shares: readonly number[]): Leg[] {
  const { from, to, purpose, seconds } = leg;
  const [ends, places] = [
    [0, ...shares, 1],
    [from, ...shares.map((share) => lerp(from, to, share)), to],
  ];
  return splitStrokes(
    leg.strokes,
    shares.map((share) => share * seconds),
  ).map((strokes, at) => {
    return { from: places[at], to: places[at + 1], purpose, seconds: (ends[at + 1] - ends[at]) * seconds, strokes };
  });
}

/**
 * What each leg is driven as. One that only drives gets the base's time, and a slow nozzle has the robot stand at both
 * ends of a fill run.
 */
export function drivenAs(legs: readonly Leg[], robot: Robot, settings: Settings): Leg[][] {
  const route = routeOver(legs);
  const times = baseTimes(route, robot, settings);
  const switchAt = (corner: number): Leg[] => {
    if (settings.nozzleSwitchTime === 0 || !nozzleSwitchesAt(route, corner)) return [];
    return [legBetween(route[corner], route[corner], PURPOSES[route[corner].mode], settings.nozzleSwitchTime)];
  };
  return legs.map((leg, at) => [
    ...switchAt(at),
    leg.purpose === "seal" || leg.purpose === "service" ? leg : { ...leg, seconds: times[at] },
    ...(at === legs.length - 1 ? switchAt(at + 1) : []),
  ]);
}

/** The schedule with each leg in pieces. An edge goes to the first. */
export function inPieces({ legs, edges }: Schedule, pieces: readonly (readonly (readonly Leg[])[])[]): Schedule {
  const firsts = new Map(legs.flatMap((own, robot) => own.map((leg, at) => [leg, pieces[robot][at][0]])));
  return {
    legs: pieces.map((own) => own.flat()),
    edges: edges.map(({ leg, after, seconds }) => ({
      leg: firsts.get(leg) ?? leg,
      after: after && firsts.get(after),
      seconds,
    })),
  };
}

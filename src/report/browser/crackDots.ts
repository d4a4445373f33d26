import { boundsOf, cross, direction, distance, dot as dotProduct, subtract, type Point } from "../../geometry/point.js";
import type { TimedPoint } from "../../model/route.js";
import { modeRuns } from "../modeRuns.js";
import type { PageData } from "./pageData.js";

/** Places are rounded to a millimetre on their way into the page. */
const ROUNDING_M = 0.003;
/** Strokes lose some of their corners too. */
const THINNING_M = 0.02;
const CELL_M = 0.5;

export interface CrackDot extends Point {
  /** When a nozzle first reaches it; Infinity if none does. */
  t: number;
}

/** The cracks as dots, in the order that they are filled. */
export function crackDotsOf({ crackSteps, played, nozzleRadius, beadWidth }: PageData): CrackDot[] {
  const cells = new Map<number, CrackDot[]>();
  for (let at = 0, x = 0, y = 0; at < crackSteps.length; at += 2) {
    x += crackSteps[at];
    y += crackSteps[at + 1];
    const dot = { x: x / 1000, y: y / 1000, t: Infinity };
    const key = keyOf(cellOf(dot.x), cellOf(dot.y));
    if (!cells.get(key)?.push(dot)) cells.set(key, [dot]);
  }
  // Where nothing is known of the nozzles' ways, they are taken to fill all that they reach.
  const isAimed = played.some(({ strokes }) => strokes.length > 0);
  const lines = isAimed
    ? played.flatMap(({ strokes }) => strokes)
    : played.flatMap(({ waypoints }) =>
        modeRuns(waypoints).flatMap(({ mode, points }) => (mode === "fill" ? [points] : [])),
      );
  const reach = isAimed ? beadWidth / 2 + THINNING_M : nozzleRadius + ROUNDING_M;
  for (const line of lines) line.forEach((to, at) => fillAlong(line[Math.max(0, at - 1)], to, reach, cells));
  return [...cells.values()].flat().sort((a, b) => (a.t === b.t ? 0 : a.t - b.t));
}

const cellOf = (metres: number): number => Math.floor(metres / CELL_M);
const keyOf = (column: number, row: number): number => column + 2 ** 20 * row;

function fillAlong(from: TimedPoint, to: TimedPoint, reach: number, cells: ReadonlyMap<number, CrackDot[]>): void {
  const { minX, minY, maxX, maxY } = boundsOf([from, to]);
  for (let column = cellOf(minX - reach); column <= cellOf(maxX + reach); column++) {
    for (let row = cellOf(minY - reach); row <= cellOf(maxY + reach); row++) {
      for (const dot of cells.get(keyOf(column, row)) ?? []) {
        dot.t = Math.min(dot.t, from.t + timeToReach(dot, from, to, reach));
      }
    }
  }
}

/** Seconds into the leg at which the dot first lies within `reach`; Infinity if it never does. */
function timeToReach(dot: Point, from: TimedPoint, to: TimedPoint, reach: number): number {
  const start = subtract(dot, from);
  const length = distance(from, to);
  if (distance(dot, from) <= reach) return 0;
  const ahead = direction(from, to);
  const entry = dotProduct(start, ahead) - Math.sqrt(reach ** 2 - cross(ahead, start) ** 2);
  return entry >= 0 && entry <= length ? ((to.t - from.t) * entry) / length : Infinity;
}

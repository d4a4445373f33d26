import { distance, lerp, type Point } from "../geometry/point.js";
import { piecesWhere, simplifyPolyline, type Polyline } from "../geometry/polyline.js";
import { sharesWithin } from "../geometry/segment.js";
import { BeadDots, wetSeconds, type BeadDot } from "../model/beadDots.js";
import type { Stroke, Track } from "../model/route.js";
import { footprintOf, turnBetween, wheelPlaces } from "../model/wheels.js";
import type { Settings } from "../settings/schema.js";
import { tooFast } from "./checkNozzle.js";
import type { TrackLeg } from "./legs.js";
import type { Tolerance } from "./tolerance.js";

/** In metres: between two dots of a bead, and the longest move of a wheel that is taken to be straight. */
const [DOT_SPACING, STRIDE] = [0.01, 0.1];
const DRAWING_TOLERANCE = 0.002;

export interface WheelCheck {
  /** The pieces of bead that a wheel runs over while they are wet. */
  readonly runOver: readonly Polyline[];
  readonly runOverM: number;
  readonly turnedTooFast: readonly Point[];
}

/** `earlier` strokes were laid before the tracks begin. */
export function checkWheels(
  tracks: readonly Track[],
  legs: readonly TrackLeg[],
  settings: Settings,
  earlier: readonly Stroke[],
  tolerance: Tolerance,
): WheelCheck {
  const dots = new BeadDots(tracks, earlier, DOT_SPACING);
  const touched = new Set(legs.flatMap((leg) => touchedOn(leg, dots, settings)));
  const lines: Point[][] = [];
  for (const piece of piecesWhere(dots.all, (dot) => touched.has(dot))) {
    piece.forEach(({ x, y, from }, at) => {
      if (at === 0 || distance(from, piece[at - 1]) > DRAWING_TOLERANCE) lines.push([from]);
      lines[lines.length - 1].push({ x, y });
    });
  }
  return {
    runOver: lines.map((line) => simplifyPolyline(line, DRAWING_TOLERANCE)),
    runOverM: [...touched].reduce((sum, { metres }) => sum + metres, 0),
    turnedTooFast: tracks.flatMap(({ waypoints }) =>
      tooFast(waypoints, (from, to) => Math.abs(turnOn({ from, to })), settings.turnRate, tolerance),
    ),
  };
}

const turnOn = ({ from, to }: Pick<TrackLeg, "from" | "to">): number => turnBetween(from.heading ?? 0, to.heading ?? 0);

function touchedOn(leg: TrackLeg, dots: BeadDots, settings: Settings): BeadDot[] {
  const { wheels, touch, outer } = footprintOf(settings);
  const [{ from, to, length }, turn] = [leg, turnOn(leg)];
  const strides = Math.max(1, Math.ceil((length + Math.abs(turn) * outer) / STRIDE));
  const touched: BeadDot[] = [];
  for (let stride = 0; stride < strides; stride++) {
    const shares = [stride / strides, (stride + 1) / strides];
    const [starts, ends] = shares.map((share) =>
      wheelPlaces(wheels, lerp(from, to, share), (from.heading ?? 0) + share * turn),
    );
    const timeAt = (share: number) => from.t + ((stride + share) / strides) * (to.t - from.t);
    starts.forEach((start, wheel) => {
      const end = ends[wheel];
      for (const dot of dots.near(start, end, touch)) {
        const [comes, leaves] = sharesWithin(touch, dot, start, end).map(timeAt);
        if (leaves > dot.t && comes < dot.t + wetSeconds(settings)) touched.push(dot);
      }
    });
  }
  return touched;
}

import { CloudGrid } from "../geometry/cloudGrid.js";
import type { Point } from "../geometry/point.js";
import type { PointCloud } from "../geometry/pointCloud.js";
import { piecesWhere, polylineLength, samplePolyline } from "../geometry/polyline.js";
import type { Track } from "../model/route.js";
import { TIME_SLACK } from "./checkNozzle.js";
import type { Run } from "./legs.js";
import type { Spot } from "./patches.js";
import type { Tolerance } from "./tolerance.js";

/** In metres. */
const SAMPLE_SPACING = 0.02;

/** Where a robot that heeds only the mode would pour for nothing. */
export interface PumpCheck {
  /** Fill runs in which no stroke is laid. Amounts are metres. */
  readonly dryRuns: readonly Spot[];
  /** Stretches of fill runs with no crack in reach, longest first. */
  readonly bareFills: readonly Spot[];
}

export function checkPump(
  tracks: readonly Track[],
  runsByRobot: readonly (readonly Run[])[],
  crackPoints: PointCloud,
  reach: number,
  tolerance: Tolerance,
): PumpCheck {
  const cracks = new CloudGrid(crackPoints);
  const slack = TIME_SLACK + tolerance.seconds;
  const [dryRuns, bareFills]: Spot[][] = [[], []];
  tracks.forEach(({ strokes = [] }, robot) => {
    let next = 0;
    for (const { legs } of runsByRobot[robot].filter(({ mode }) => mode === "fill")) {
      const corners = [legs[0].from, ...legs.map(({ to }) => to)];
      while (next < strokes.length && strokes[next][strokes[next].length - 1].t + slack < corners[0].t) next++;
      const isDry = next === strokes.length || strokes[next][0].t - slack > corners[legs.length].t;
      if (isDry) dryRuns.push({ ...corners[0], amount: polylineLength(corners) });
      const isBare = (place: Point) => !cracks.someNear(place, place, reach, () => true);
      for (const piece of piecesWhere(samplePolyline(corners, SAMPLE_SPACING), isBare)) {
        bareFills.push({ ...piece[piece.length >> 1], amount: polylineLength(piece) });
      }
    }
  });
  return { dryRuns, bareFills: bareFills.sort((a, b) => b.amount - a.amount) };
}

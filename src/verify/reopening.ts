import type { Point } from "../geometry/point.js";
import type { Terms } from "../model/assessment.js";
import type { Track } from "../model/route.js";
import type { Settings } from "../settings/schema.js";

/** When a deck can be handed back; see `SealingFigures`. `place` is where the last of the work or the driving ends. */
export interface Reopening {
  readonly lastStrokeS: number;
  readonly curedAtS: number;
  readonly reopensAtS: number;
  readonly toFetch: readonly string[];
  readonly place?: Point;
}

export function reopeningOf(
  tracks: readonly Track[],
  taskTimeS: number,
  { cureTime }: Settings,
  { wrecks = [] }: Terms,
): Reopening {
  const last = tracks
    .flatMap(({ strokes = [] }) => strokes.at(-1)?.at(-1) ?? [])
    .sort((a, b) => b.t - a.t)
    .at(0);
  const curedAtS = last ? last.t + cureTime : 0;
  const latest = tracks.flatMap(({ waypoints }) => waypoints.slice(-1)).find(({ t }) => t === taskTimeS);
  return {
    lastStrokeS: last?.t ?? 0,
    curedAtS,
    reopensAtS: Math.max(curedAtS, taskTimeS),
    toFetch: wrecks.map(({ name }) => name),
    place: curedAtS > taskTimeS ? last : latest,
  };
}

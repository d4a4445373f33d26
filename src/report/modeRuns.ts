import type { Mode, RoutePoint } from "../model/route.js";

/** Consecutive legs in one mode. A run starts on the point where the one before it ends. */
export interface ModeRun<Corner> {
  readonly mode: Mode;
  readonly points: readonly Corner[];
}

/** A route of one point is one run of one point. */
export function modeRuns<Corner extends RoutePoint>(route: readonly Corner[]): ModeRun<Corner>[] {
  const runs: ModeRun<Corner>[] = [];
  let first = 0;
  route.forEach(({ mode }, index) => {
    if (index < route.length - 1 && mode === route[first].mode) return;
    runs.push({ mode: route[first].mode, points: route.slice(first, index + 1) });
    first = index;
  });
  return runs;
}

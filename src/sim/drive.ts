import { setTimeout as sleep } from "node:timers/promises";
import { hasEnded } from "../mission/states.js";
import type { PlanOptions } from "../planning/options.js";
import type { Cue } from "./cues.js";
import type { Simulation } from "./simulation.js";

/** Seconds given to robots with start poses to report them before the survey comes, and to all to stop at the end. */
export const SETTLING_TIME = 1.5;
const FIRST_POSES_TIME = 0.3;
/** Between two looks at the outside world: in simulated seconds, and with an operator in real ones. */
const [SLICE, LIVE_SLICE] = [5, 0.04];

/** Drives a mission to its end as fast as may be. One that outlasts `patience` seconds is aborted. */
export async function driveThrough(
  simulation: Simulation,
  coming: Cue[],
  patience: number,
  { signal, onProgress }: Pick<PlanOptions, "onProgress" | "signal">,
): Promise<void> {
  const { mission } = simulation;
  const mayRevive = () => coming.some(({ revives }) => revives);
  const isOver = () => (hasEnded(simulation.state) || simulation.state === "paused") && !mayRevive();
  while (!isOver()) {
    if (signal?.aborted || simulation.now > patience || (simulation.isFleetLost && !mayRevive())) {
      mission.command("abort");
      break;
    }
    await advance(simulation, coming, SLICE, isOver);
    onProgress?.({ stage: "driving", share: mission.status().progress });
    await new Promise(setImmediate);
  }
  await simulation.runFor(SETTLING_TIME);
}

/** Keeps a mission to real time until `signal` is aborted, and calls `onEnd` whenever it has ended. */
export async function driveLive(
  simulation: Simulation,
  coming: Cue[],
  realTimeFactor: number,
  signal: AbortSignal | undefined,
  onEnd: () => Promise<void>,
): Promise<void> {
  const { mission } = simulation;
  let [hasBegun, isTold, dueMs] = [false, false, 0];
  const tellEnd = async () => {
    await simulation.runFor(SETTLING_TIME);
    if (simulation.plans.length > 0) await onEnd();
  };
  await simulation.runFor(FIRST_POSES_TIME);
  while (!signal?.aborted) {
    await sleep(Math.max(0, dueMs - performance.now()));
    const [before, beganMs] = [simulation.now, performance.now()];
    hasBegun ||= simulation.state === "running";
    // The clock stands until the start, so that faults come at their times and the tracks begin with no wait.
    const stands = !hasBegun && simulation.state === "ready" && !mission.status().replanning;
    isTold &&= hasEnded(simulation.state);
    if (!stands) await advance(simulation, coming, LIVE_SLICE * realTimeFactor);
    const seconds = stands ? LIVE_SLICE : (simulation.now - before) / realTimeFactor;
    // Time that a slow plan has cost is not made up.
    dueMs = Math.max(dueMs, beganMs - 1000 * LIVE_SLICE) + 1000 * seconds;
    if (isTold || !hasEnded(simulation.state)) continue;
    isTold = true;
    await tellEnd();
  }
  if (isTold && hasEnded(simulation.state)) return;
  if (!hasEnded(simulation.state)) mission.command("abort");
  await tellEnd();
}

/** Gives the next cue if it is due, or else runs on, no further than to that. */
async function advance(simulation: Simulation, coming: Cue[], seconds: number, isCut?: () => boolean): Promise<void> {
  const next = coming.at(0);
  if (next && next.t <= simulation.now) coming.splice(0, 1)[0].act(simulation.mission);
  else await simulation.runFor(Math.min(seconds, (next?.t ?? Infinity) - simulation.now), isCut);
}

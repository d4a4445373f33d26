import { lerp } from "../geometry/point.js";
import type { Region } from "../geometry/region.js";
import type { Mission } from "../mission/mission.js";
import { withFillDuring, withoutFillDuring } from "../mission/record/withFillDuring.js";
import type { Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { faultsOf, pausesOf } from "./faults.js";

/** What people do to a simulated mission, beyond what its settings say. */
export interface Script {
  /** Later surveys, each with the time at which it comes. */
  readonly surveys?: readonly { readonly t: number; readonly site: Site }[];
  /** The same name replaces a keep-out, and an empty region removes it. The mission is started again after that. */
  readonly keepOuts?: readonly { readonly t: number; readonly name: string; readonly region: Region }[];
}

/** One thing that is done to a mission at a time. */
export interface Cue {
  readonly t: number;
  readonly act: (mission: Mission) => unknown;
  /** Whether a mission that has stopped may go on for it. */
  readonly revives?: boolean;
}

/** Earliest first. */
export function cuesOf(settings: Settings, { surveys = [], keepOuts = [] }: Script): Cue[] {
  const pauses = pausesOf(settings);
  const isPausedAt = (t: number) => pauses.some(({ from, until }) => from <= t && t < until);
  const withdrawals = faultsOf(settings).filter(({ kind }) => kind === "withdraw");
  const cues: Cue[] = [
    ...keepOuts.map(({ t, name, region }) => ({
      t,
      revives: region.length === 0,
      act: (mission: Mission) => {
        mission.keepOut(name, { region });
        // Whoever clears the way also restarts a mission that it had stopped.
        const { state } = mission.status();
        const waits = state === "incomplete" || (state === "paused" && !isPausedAt(t));
        if (region.length === 0 && waits) mission.command("start");
      },
    })),
    ...surveys.map(({ t, site }) => ({ t, revives: true, act: (mission: Mission) => mission.receiveSurvey(site) })),
    ...withdrawals.map(({ robot, from, loss }) => ({
      t: from,
      act: (mission: Mission) => mission.commandRobot(robot, "withdraw", loss),
    })),
    ...pauses.flatMap(({ from, until }) => [
      { t: from, act: (mission: Mission) => mission.command("pause") },
      { t: until, revives: true, act: (mission: Mission) => isPausedAt(until) || mission.command("resume") },
    ]),
  ];
  return cues.sort((a, b) => a.t - b.t);
}

/** A true track without the bead that its robot laid after a time, as the mission has struck that from its record. */
export function struckFrom(track: Track, time: number): Track {
  const strokes = track.strokes?.flatMap((stroke) => {
    const cut = stroke.findIndex(({ t }) => t > time);
    if (cut <= 0) return cut < 0 ? [stroke] : [];
    const [from, to] = [stroke[cut - 1], stroke[cut]];
    return [[...stroke.slice(0, cut), { ...lerp(from, to, (time - from.t) / (to.t - from.t)), t: time }]];
  });
  const waypoints = withFillDuring(withoutFillDuring(track.waypoints, [[time, Infinity]]), strokes ?? []);
  return { ...track, waypoints, strokes };
}

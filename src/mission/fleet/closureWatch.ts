import { clamp } from "../../geometry/point.js";
import type { Deadline } from "../../planning/options.js";
import { closureSeconds } from "../../settings/closure.js";
import type { Settings } from "../../settings/schema.js";
import type { MissionRecord } from "../record/missionRecord.js";
import type { Assignment } from "./assignment.js";
import type { FleetRobot } from "./fleetRobot.js";

/** A plan keeps this share of its time in hand, and so many seconds more; but no more than the last share in all. */
const [SPARE_SHARE, SPARE_SECONDS, MOST_SPARE] = [0.015, 20, 0.1];
/** Paths are given up when they have lost all but this share of those seconds. */
const LAST_SPARE = 0.6;
/** The fleet is taken to have driven as planned for so many seconds, and never to be more than so many times as slow. */
const [PRIOR_SECONDS, MOST_SLOWNESS] = [60, 2];
/** In seconds: a longer gain between two looks is a planned wait, and a longer stand a stall. Neither is the fleet's pace. */
const LONGEST_GAIN = 1;
/** In metres. A robot that holds may be at a planned wait, which lies this far beyond where it can stop. */
const WAIT_AHEAD = 0.3;

/** Keeps a mission's time against `reopen_by`: what a new plan may take, and whether the paths in hand still fit. */
export class ClosureWatch {
  private readonly driven = { planned: PRIOR_SECONDS, taken: PRIOR_SECONDS };
  private readonly seen = new WeakMap<Assignment, { readonly now: number; readonly planned: number }>();

  constructor(
    private readonly settings: Settings,
    private readonly record: MissionRecord,
  ) {}

  /** From the mission's start, which is now if it has not been. Infinite without a closure. */
  get seconds(): number {
    return closureSeconds(this.settings, this.record.workSoFar?.clock.startedAt ?? this.record.hostTime);
  }

  get secondsLeft(): number {
    return this.seconds - (this.record.workSoFar?.clock.now ?? 0);
  }

  /** For a plan that is to be driven from now on. */
  deadlineAt(speedShare: number): Deadline | undefined {
    const { secondsLeft, settings } = this;
    if (secondsLeft === Infinity) return undefined;
    const planned = (seconds: number) =>
      (speedShare * (seconds - this.spare - SPARE_SHARE * Math.abs(seconds))) / this.slowness;
    return { homeBy: planned(secondsLeft), sealBy: planned(secondsLeft - settings.cureTime) };
  }

  /** Whether a bead that was begun now might not have cured in time. A nozzle seals all in its reach before it stops. */
  get isTooLateToSeal(): boolean {
    const { cureTime, nozzleRadius, sealSpeed, fillSpeed, heartbeatTimeout } = this.settings;
    const stopping = (2 * nozzleRadius) / Math.min(fillSpeed, sealSpeed || Infinity) + heartbeatTimeout;
    return this.secondsLeft < cureTime + Math.min(stopping, (LAST_SPARE * this.spare) / 2);
  }

  /** Learns how much longer than planned the fleet takes. */
  observe({ assignment, order }: FleetRobot, speedShare: number, now: number): void {
    if (!assignment || !this.settings.reopenBy) return;
    const [last, planned] = [this.seen.get(assignment), assignment.path.timeAt(assignment.progress)];
    this.seen.set(assignment, { now, planned });
    const drives = order.mode !== "idle" && assignment.stalledFor(now) < LONGEST_GAIN;
    if (!last || !drives || Math.max(planned - last.planned, now - last.now) > LONGEST_GAIN) return;
    this.driven.planned += planned - last.planned;
    this.driven.taken += speedShare * (now - last.now);
  }

  /** Whether a robot that has work ahead would, at the fleet's pace, seal too late or be home too late. */
  isOverrun({ assignment, order }: FleetRobot, speedShare: number): boolean {
    if (!assignment || assignment.isDone || !this.settings.reopenBy) return false;
    const { path, progress, strokes, stoppingDistance } = assignment;
    const here = path.timeAt(progress + (order.mode === "idle" ? stoppingDistance + WAIT_AHEAD : 0));
    const secondsTo = (along: number) => ((path.timeAt(along) - here) * this.slowness) / speedShare;
    const left = this.secondsLeft - LAST_SPARE * this.spare;
    const last = strokes.done < strokes.order.points.length ? strokes.order.points.at(-1) : undefined;
    if (last && secondsTo(last.along) + this.settings.cureTime > left) return true;
    return secondsTo(path.length) > left && (last !== undefined || assignment.hasSensingAhead);
  }

  private get spare(): number {
    return Math.min(SPARE_SECONDS, MOST_SPARE * this.seconds);
  }

  private get slowness(): number {
    return clamp(this.driven.taken / this.driven.planned, 1, MOST_SLOWNESS);
  }
}

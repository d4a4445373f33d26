import { distanceToPolyline } from "../../geometry/polyline.js";
import type { Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { Assignment } from "./assignment.js";

/** Robots that keep within this share of the margin are on their paths: corners alone take half of it. */
const TOLERATED_SHARE = 0.75;
const LEAST_TOLERANCE = 0.01;
/** The largest errors are the rarest, so the allowance is this many times what has been seen. */
const HEADROOM = 1.5;
/** A robot may begin beside its path, and has so many metres to join it. */
const JOINING_WAY = 0.5;
/** An error that lasts for this many metres counts as another. */
const EXCURSION_LENGTH = 1;
/** An error counts after so many seconds: by then a robot that is being carried or has strayed is out of the mission. */
const PROBATION = 2.5;

interface Sample {
  readonly size: number;
  readonly by: Assignment;
  readonly along: number;
  readonly at: number;
}

/**
 * Finds out when robots are further off their paths than `tracking_margin` allows, be it for their bases, their
 * controllers or jumps of their poses. One excursion may be a shove or a wild pose, so it goes by the second largest.
 */
export class MarginMonitor {
  /** In metres. */
  recurringError = 0;
  private largest: Sample | undefined;
  private samples: Sample[] = [];
  private readonly lastErrors = new WeakMap<Assignment, number>();

  constructor(private readonly settings: Settings) {}

  /** Call for each pose of a robot that is told to drive. */
  observe(by: Assignment, now: number): void {
    const error = errorOf(by);
    const size = Math.min(error, this.lastErrors.get(by) ?? 0);
    this.lastErrors.set(by, error);
    if (size > this.recurringError) this.samples.push({ size, by, along: by.progress, at: now });
  }

  /** Its latest errors say nothing of how robots track. */
  excuse(robot: Robot): void {
    this.samples = this.samples.filter(({ by }) => by.robot !== robot);
  }

  /** The metres that should be added to the margin: `allowance`, or more if that is too few. */
  allowanceAt(now: number, allowance: number): number {
    while (this.samples.length > 0 && now - this.samples[0].at >= PROBATION) this.count(this.samples.splice(0, 1)[0]);
    const { settings } = this;
    if (this.recurringError <= Math.max(TOLERATED_SHARE * settings.trackingMargin, LEAST_TOLERANCE, allowance))
      return allowance;
    // A wider margin would leave the nozzle too little reach to plan with.
    const most = settings.nozzleRadius / 2 - settings.trackingMargin;
    return Math.max(allowance, Math.min(Math.ceil(100 * HEADROOM * this.recurringError) / 100, most));
  }

  private count(sample: Sample): void {
    const [{ largest }, { size, by, along }] = [this, sample];
    const isSame = largest?.by === by && along - largest.along < EXCURSION_LENGTH;
    if (!isSame) this.recurringError = Math.max(this.recurringError, Math.min(size, largest?.size ?? 0));
    if (size > (largest?.size ?? 0)) this.largest = sample;
  }
}

function errorOf({ tracker, path }: Assignment): number {
  const { offTrack, isAstray, progress, position, blur } = tracker;
  if (isAstray || progress < JOINING_WAY || offTrack < LEAST_TOLERANCE) return 0;
  // At a hairpin the tracker is slow to change legs, and noise puts a pose off the path without the robot being so.
  return distanceToPolyline(position, path.piece(progress - JOINING_WAY, progress + JOINING_WAY)) - blur / 4;
}

export const marginWarningOf = ({ trackingMargin }: Settings, allowance: number): string =>
  allowance === 0
    ? ""
    : `Robots are measured further off their paths than tracking_margin (${trackingMargin} m) allows, so the mission ` +
      `goes on with a wider one. Set tracking_margin to ${Number((trackingMargin + allowance).toFixed(3))} m.`;

import { distanceToPolyline } from "../../geometry/polyline.js";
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

/**
 * Finds out when robots are further off their paths than `tracking_margin` allows, be it for their bases, their
 * controllers or jumps of their poses. One excursion may be a shove or a wild pose, so it goes by the second largest.
 */
export class MarginMonitor {
  /** In metres. */
  recurringError = 0;
  private largest: { readonly size: number; readonly by: Assignment; readonly along: number } | undefined;
  private readonly lastErrors = new WeakMap<Assignment, number>();

  constructor(private readonly settings: Settings) {}

  /** Call for each pose. Returns the metres that should be added to the margin: `allowance`, or more if that is too few. */
  observe(by: Assignment, allowance: number): number {
    const [along, error] = [by.progress, errorOf(by)];
    const size = Math.min(error, this.lastErrors.get(by) ?? 0);
    this.lastErrors.set(by, error);
    const { largest, settings } = this;
    const isSame = largest?.by === by && along - largest.along < EXCURSION_LENGTH;
    if (!isSame) this.recurringError = Math.max(this.recurringError, Math.min(size, largest?.size ?? 0));
    if (size > (largest?.size ?? 0)) this.largest = { size, by, along };

    if (this.recurringError <= Math.max(TOLERATED_SHARE * settings.trackingMargin, LEAST_TOLERANCE, allowance))
      return allowance;
    // A wider margin would leave the nozzle too little reach to plan with.
    const most = settings.nozzleRadius / 2 - settings.trackingMargin;
    return Math.max(allowance, Math.min(Math.ceil(100 * HEADROOM * this.recurringError) / 100, most));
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

import type { Terms } from "../model/assessment.js";
import type { Settings } from "../settings/schema.js";

/** What tracks may overstep by, because of how they came about. Contact is never allowed for. */
export interface Tolerance {
  /** Between two places, and between two times. */
  readonly metres: number;
  readonly seconds: number;
  /** Factors on a base's speed limits, and on what a tank holds. */
  readonly speed: number;
  readonly tank: number;
}

/** For plans. A tank's 1% is for rounding. */
export const EXACT: Tolerance = { metres: 0, seconds: 0, speed: 1, tank: 1.01 };
/** A base that lags overshoots its speed, and shakes its nozzle, until its follower has learnt the lag. */
const DRIVEN: Tolerance = { ...EXACT, metres: 0.01, speed: 1.15 };

/** In metres: the trails that a mission records are thinned by this much. */
const LEAST_PLACE_ERROR = 0.02;

/**
 * A mission takes poses that are as wrong as its margin and as late as `pose_timeout`. Its litres are counted from the
 * survey's widths, while a robot that tells its level works by that.
 */
export function toleranceOf({ isDriven, isMeasured }: Terms, { trackingMargin, poseTimeout }: Settings): Tolerance {
  if (!isMeasured) return isDriven ? DRIVEN : EXACT;
  return { ...DRIVEN, metres: 2 * Math.max(trackingMargin, LEAST_PLACE_ERROR), seconds: poseTimeout, tank: 1.25 };
}

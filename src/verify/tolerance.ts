import type { Terms } from "../model/assessment.js";
import type { Settings } from "../settings/schema.js";

/** What tracks may seem to overstep by, because of how they were measured. Contact is never allowed for. */
export interface Tolerance {
  /** Between two places that were measured apart. */
  readonly metres: number;
  /** Between two times. */
  readonly seconds: number;
  /** Factors on a speed limit, and on what a tank holds. */
  readonly speed: number;
  readonly tank: number;
}

/** For plans and true tracks. A tank's 1% is for rounding. */
export const EXACT: Tolerance = { metres: 0, seconds: 0, speed: 1, tank: 1.01 };

/** In metres: the trails that a mission records are thinned by this much. */
const LEAST_PLACE_ERROR = 0.02;

/**
 * A mission takes poses that are as wrong as its margin and as late as `pose_timeout`. Its litres are counted from the
 * survey's widths, while a robot that tells its level works by that.
 */
export function toleranceOf({ isMeasured }: Terms, { trackingMargin, poseTimeout }: Settings): Tolerance {
  if (!isMeasured) return EXACT;
  return { metres: 2 * Math.max(trackingMargin, LEAST_PLACE_ERROR), seconds: poseTimeout, speed: 1.1, tank: 1.25 };
}

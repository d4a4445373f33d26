import type { Polyline } from "../geometry/polyline.js";
import { isWorkLeft, type Assessment, type Fault } from "../model/assessment.js";
import type { Track } from "../model/route.js";
import type { Sightings } from "../model/sightings.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { verifyTracks } from "../verify/verifyTracks.js";
import type { PlanRequest } from "./replanning/planRequest.js";
import { withWrecks } from "./replanning/withWrecks.js";
import type { MissionState } from "./states.js";

export interface MissionHistory {
  /** The last request that was answered: it says where the robots ended, which were out, and what margin they kept. */
  readonly answered?: PlanRequest;
  readonly replans: number;
  /** See `VerifyOptions`. */
  readonly poseError?: number;
  /** See `BeadRecord.earlier`. */
  readonly earlierBeads?: readonly Polyline[];
  readonly sightings?: Sightings;
}

/**
 * Measures the tracks of a mission. One that kept to its first plan answers for every promise. After a replan, routes
 * must cross old ones, so that is no fault, and nor is a short gap between fills. Work that a wreck bars is unreachable.
 */
export function assessDriven(
  site: Site,
  tracks: readonly Track[],
  given: Settings,
  history: MissionHistory,
): Assessment {
  const { answered, replans, poseError } = history;
  const { wrecks = [], starts } = answered ?? {};
  const options = { starts, poseError, sealed: history.earlierBeads };
  const settings = { ...given, trackingMargin: (answered?.settings ?? given).trackingMargin };
  const whole = verifyTracks(site, tracks, settings, options);
  if (wrecks.length === 0 && replans === 0) return whole;
  const reachable = wrecks.length ? verifyTracks(withWrecks(site, wrecks, settings), tracks, settings, options) : whole;
  const { unsensedM2, unfilledPoints, reachableCrackPoints, sealing } = reachable.figures;
  return {
    figures: { ...whole.figures, unsensedM2, unfilledPoints, reachableCrackPoints, sealing },
    faults: [...reachable.faults.filter(isWorkLeft), ...whole.faults.filter(outlastsReplans)],
    unreachable: reachable.unreachable,
  };
}

const outlastsReplans = (fault: Fault): boolean =>
  !isWorkLeft(fault) && !["sensing_conflicts", "shared_fill_m", "hurried_legs"].includes(fault.kind);

/** Work that a mission left undone breaks no promise, unless the mission claims to be complete. */
export const brokenPromises = ({ faults }: Assessment, state: MissionState): Fault[] =>
  faults.filter((fault) => state === "complete" || !isWorkLeft(fault));

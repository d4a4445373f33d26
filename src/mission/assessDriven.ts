import type { Polyline } from "../geometry/polyline.js";
import type { Assessment, Terms } from "../model/assessment.js";
import type { Track } from "../model/route.js";
import type { Sightings } from "../model/sightings.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { verifyTracks } from "../verify/verifyTracks.js";
import type { PlanRequest } from "./replanning/planRequest.js";

export interface MissionHistory extends Pick<Terms, "poseError" | "isMeasured"> {
  /** The last request that was answered: it says where the robots ended, which were out, and what margin they kept. */
  readonly answered?: PlanRequest;
  readonly replans: number;
  /** See `BeadRecord.earlier`. */
  readonly earlierBeads?: readonly Polyline[];
  readonly sightings?: Sightings;
}

/** Measures the tracks of a mission. The result has the terms that they were judged on, so that anyone can do it again. */
export function assessDriven(
  site: Site,
  tracks: readonly Track[],
  settings: Settings,
  { answered, replans, poseError, isMeasured, earlierBeads }: MissionHistory,
): Assessment {
  const terms: Terms = {
    starts: answered?.starts?.map(({ x, y }) => ({ x, y })),
    wrecks: answered?.wrecks,
    keepOuts: answered?.keepOuts,
    sealed: earlierBeads,
    isReplanned: replans > 0,
    trackingMargin: answered?.settings.trackingMargin,
    poseError,
    isMeasured,
  };
  return { ...verifyTracks(site, tracks, settings, terms), terms };
}

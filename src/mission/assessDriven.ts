import type { Polyline } from "../geometry/polyline.js";
import type { Assessment, Terms } from "../model/assessment.js";
import type { Track } from "../model/route.js";
import type { Sightings } from "../model/sightings.js";
import type { Site } from "../model/site.js";
import { withClosureFrom } from "../settings/closure.js";
import type { Settings } from "../settings/schema.js";
import { verifyTracks } from "../verify/verifyTracks.js";
import type { MissionEvent } from "./status.js";

export interface MissionHistory extends Pick<Terms, "poseError" | "isMeasured" | "unseen"> {
  /** As of the latest plan: where the robots were, which were out, and what margin and keep-outs they kept to. */
  readonly answered?: Pick<Terms, "starts" | "wrecks" | "deferred" | "keepOuts" | "trackingMargin">;
  readonly replans: number;
  /** See `BeadRecord.earlier`. */
  readonly earlierBeads?: readonly Polyline[];
  readonly sightings?: Sightings;
  readonly events?: readonly MissionEvent[];
  /** See `RecordClock`. */
  readonly startedAt?: number;
}

/** Measures the tracks of a mission. The result has the terms that they were judged on, so that anyone can do it again. */
export function assessDriven(
  site: Site,
  tracks: readonly Track[],
  settings: Settings,
  { answered, replans, poseError, isMeasured, unseen, earlierBeads, startedAt }: MissionHistory,
): Assessment {
  const terms: Terms = {
    ...answered,
    sealed: earlierBeads,
    isDriven: true,
    isReplanned: replans > 0,
    poseError,
    isMeasured,
    ...(unseen?.length && { unseen }),
  };
  return { ...verifyTracks(site, tracks, withClosureFrom(settings, startedAt), terms), terms };
}

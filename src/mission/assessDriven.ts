import { isCollision, isWorkLeft, type Assessment } from "../model/assessment.js";
import type { Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { verifyTracks } from "../verify/verifyTracks.js";
import type { PlanRequest } from "./planRequest.js";
import { withWrecks } from "./verdicts.js";

export interface MissionHistory {
  /** The last request that was answered: it says where the robots ended, and which were out. */
  readonly answered?: PlanRequest;
  readonly replans: number;
}

/**
 * Measures the tracks of a mission. One that kept to its first plan answers for every promise. After a replan, routes
 * must cross old ones, so only collisions and work left undone are faults, and work that a wreck bars is unreachable.
 */
export function assessDriven(
  site: Site,
  tracks: readonly Track[],
  settings: Settings,
  { answered, replans }: MissionHistory,
): Assessment {
  const { wrecks = [], starts } = answered ?? {};
  const whole = verifyTracks(site, tracks, settings, { starts });
  if (wrecks.length === 0 && replans === 0) return whole;
  const reachable = wrecks.length
    ? verifyTracks(withWrecks(site, wrecks, settings), tracks, settings, { starts })
    : whole;
  const { unsensedM2, unfilledPoints, reachableCrackPoints } = reachable.figures;
  return {
    figures: { ...whole.figures, unsensedM2, unfilledPoints, reachableCrackPoints },
    faults: [...reachable.faults.filter(isWorkLeft), ...whole.faults.filter(isCollision)],
    unreachable: reachable.unreachable,
  };
}

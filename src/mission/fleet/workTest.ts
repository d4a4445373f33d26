import { lineFinder } from "../../geometry/cutLines.js";
import type { Point } from "../../geometry/point.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import type { Deferred, Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import { placeRule, ruledPieces } from "../../work/payRule.js";
import { reachOf } from "../../work/reach.js";

/** Whether crack that is seen at a place could be work for tonight: in a nozzle's reach, paid for, and not deferred. */
export function workTest(site: Site, settings: Settings, deferred?: Deferred): (place: Point) => boolean {
  const { matchDistance, sealFound } = settings;
  const reach = new RegionIndex(reachOf(site.ground, settings, { points: [], isGiven: false }).nozzle[0].region);
  const [pieces, unpaidAt] = [ruledPieces(site, settings), placeRule(site, settings)];
  const pieceAt = lineFinder(
    pieces.map(({ line }) => line),
    matchDistance,
  );
  const deferredAt = lineFinder(deferred?.cracks ?? [], matchDistance);
  return (place) => {
    if (!reach.contains(place) || unpaidAt(place) || deferredAt(place) >= 0) return false;
    const surveyed = pieceAt(place);
    return surveyed < 0 ? sealFound : !pieces[surveyed].unpaid?.startsWith("too_");
  };
}

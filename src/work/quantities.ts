import { cutByLabel, lineFinder } from "../geometry/cutLines.js";
import type { Point } from "../geometry/point.js";
import { polylineLength, simplifyPolyline } from "../geometry/polyline.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import type { Terms } from "../model/assessment.js";
import type { Track } from "../model/route.js";
import { litresFor } from "../model/sealant.js";
import { CRACK_SAMPLE_SPACING, type Layers, type Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { layered } from "./layers.js";
import { ruledPieces, spreadOf, type Unpaid } from "./payRule.js";
import { reachOf } from "./reach.js";
import type { NamedCrack } from "./wholeCracks.js";

/** In metres: how far beyond half a bead a crack still counts as under it, and how exactly beads are drawn for that. */
const [BEAD_SLACK, TOLERANCE] = [0.005, 0.001];

/** Why a piece of crack was not sealed in this run. "not_sealed": it was in reach, and the run ended or missed it. */
export type Reason = Unpaid | "keep_out" | "out_of_reach" | "wreck" | "deferred" | "not_sealed";

/** A piece of one crack in one zone. One without a reason lies under this run's bead. */
export interface Quantity extends Omit<NamedCrack, "wholeLength"> {
  readonly zone: string;
  readonly reason?: Reason;
  readonly metres: number;
  readonly litres: number;
}

export const isLeft = ({ reason }: Pick<Quantity, "reason">): boolean => reason !== undefined && reason !== "done";

/** Accounts for every metre of a survey's cracks, by the strokes of some tracks and the terms that they were made on. */
export function quantitiesOf(
  survey: Site,
  tracks: readonly Track[],
  settings: Settings,
  terms: Terms = {},
): Quantity[] {
  const strokes = tracks.flatMap(({ strokes = [] }) => strokes.map((stroke) => simplifyPolyline(stroke, TOLERANCE)));
  const beadAt = lineFinder(
    [...strokes, ...(terms.sealed ?? [])],
    settings.beadWidth / 2 + BEAD_SLACK + (terms.poseError ?? 0),
  );
  const reasonAt = reasonsOf(survey, tracks, settings, terms);
  const zones = (survey.zones ?? []).map(({ name, region }) => ({ name, index: new RegionIndex(region) }));
  const zoneAt = (place: Point) => zones.find(({ index }) => index.contains(place))?.name ?? "";
  return ruledPieces(survey, settings).flatMap(({ id, width, line: whole, unpaid }) =>
    cutByLabel(whole, CRACK_SAMPLE_SPACING, zoneAt).flatMap(({ label: zone, line: inZone }) =>
      cutByLabel(
        inZone,
        CRACK_SAMPLE_SPACING,
        (place) => unpaid ?? (beadAt(place) >= 0 ? undefined : reasonAt(place)),
      ).map(({ label: reason, line }) => {
        const metres = polylineLength(line);
        const litres = reason ? 0 : litresFor(metres, width, settings);
        return { id, width, zone, reason, line: simplifyPolyline(line, TOLERANCE / 10), metres, litres };
      }),
    ),
  );
}

/** For crack that is paid for and not sealed: the first layer that puts it out of reach, or else why it was put off. */
function reasonsOf(survey: Site, tracks: readonly Track[], given: Settings, terms: Terms): (place: Point) => Reason {
  const { keepOuts = [], wrecks = [], deferred, starts, poseError } = terms;
  const settings = { ...given, trackingMargin: terms.trackingMargin ?? given.trackingMargin };
  const points = [...(starts ?? tracks.flatMap(({ waypoints }) => waypoints.slice(0, 1)))];
  const reachWith = (layers: Layers) => {
    const { nozzle } = reachOf(
      layered(survey, layers, settings).ground,
      settings,
      { points, isGiven: points.length > 0 },
      poseError,
    );
    return new RegionIndex(nozzle[nozzle.length - 1].region);
  };
  const [bare, closed] = [reachWith({}), new RegionIndex(keepOuts)];
  const open = keepOuts.length > 0 ? reachWith({ keepOuts }) : bare;
  const clear = wrecks.length > 0 ? reachWith({ keepOuts, wrecks }) : open;
  const deferredAt = lineFinder(deferred?.cracks ?? [], deferredReach(survey, settings, terms));
  return (place) => {
    if (closed.contains(place)) return "keep_out";
    if (!bare.contains(place)) return "out_of_reach";
    if (!clear.contains(place)) return open.contains(place) ? "wreck" : "keep_out";
    return deferredAt(place) >= 0 ? "deferred" : "not_sealed";
  };
}

/** How near a line that was deferred its crack lies. The crack that robots drove for may not have been as surveyed. */
export const deferredReach = (site: Site, { matchDistance }: Settings, { isDriven }: Terms): number =>
  Math.max(2 * spreadOf(site), isDriven ? matchDistance : 0);

/** The metres for each reason that has any, and for none. */
export function totalsOf(quantities: readonly Quantity[]): Map<Reason | undefined, number> {
  const totals = new Map<Reason | undefined, number>();
  for (const { reason, metres } of quantities) totals.set(reason, (totals.get(reason) ?? 0) + metres);
  return totals;
}

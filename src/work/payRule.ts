import { coverOf } from "../geometry/beadLines.js";
import { intersection, offsetRegion } from "../geometry/clipping.js";
import { CloudGrid } from "../geometry/cloudGrid.js";
import { cutByLabel, lineFinder, marksNear } from "../geometry/cutLines.js";
import type { Point } from "../geometry/point.js";
import { filterCloud } from "../geometry/pointCloud.js";
import type { Polyline } from "../geometry/polyline.js";
import { regionArea, regionBounds } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import { InputError } from "../model/inputError.js";
import { CRACK_SAMPLE_SPACING, crackKeys, cracksOf, withCracksOf, type Crack, type Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { namedCracks, type NamedCrack } from "./wholeCracks.js";

/** In metres: what a bead keeps from a joint for rounding, and how far a crack's points lie from its line. */
const [ROUNDING, DRAWN_SPREAD, TRACED_SPREAD] = [0.002, 0.015, 0.15];
/** A width in millimetres is seldom a whole number of metres to the last bit. */
const SAME_WIDTH = 1e-9;

/** Why a piece of crack is no part of the work. "done": an earlier night has sealed it. */
export type Unpaid = "too_narrow" | "too_wide" | "too_short" | "done" | "no_seal";

/** A piece of crack, with the first of those reasons that applies to it, if any does. */
export interface RuledPiece extends NamedCrack {
  readonly unpaid?: Unpaid;
}

export const hasPayRule = ({ noSeal, done }: Site, { sealWidths, minCrackLength }: Settings): boolean =>
  Boolean(noSeal ?? done) || sealWidths.length > 0 || minCrackLength > 0;

/** How far a site's crack points may lie from its lines. */
export const spreadOf = ({ isTraced }: Site): number => (isTraced ? TRACED_SPREAD : DRAWN_SPREAD);

/** Every metre of a site's cracks, in pieces. */
export function ruledPieces(site: Site, settings: Settings): RuledPiece[] {
  const [least = 0, most = Infinity] = settings.sealWidths;
  const unpaidAt = placeRule(site, settings);
  return namedCracks(site).flatMap((crack): RuledPiece[] => {
    const { width, wholeLength, line } = crack;
    if (width !== undefined && width < least - SAME_WIDTH) return [{ ...crack, unpaid: "too_narrow" }];
    if (width !== undefined && width > most + SAME_WIDTH) return [{ ...crack, unpaid: "too_wide" }];
    if (wholeLength < settings.minCrackLength - SAME_WIDTH) return [{ ...crack, unpaid: "too_short" }];
    if (!site.noSeal && !site.done) return [crack];
    return cutByLabel(line, CRACK_SAMPLE_SPACING, unpaidAt).map(({ label, line }) => ({
      ...crack,
      line,
      unpaid: label,
    }));
  });
}

/** Whether a place is kept from the nozzle, whatever crack lies there. A driven bead is given room for its errors. */
export function placeRule({ noSeal = [], done = [] }: Site, { beadWidth, trackingMargin }: Settings) {
  const berth = beadWidth / 2 + ROUNDING + trackingMargin / 4;
  const barred = noSeal.length > 0 ? new RegionIndex(offsetRegion(noSeal, berth, ROUNDING / 4)) : undefined;
  const beadAt = lineFinder(done, coverOf(beadWidth).laid);
  return (place: Point): Unpaid | undefined =>
    barred?.contains(place) ? "no_seal" : beadAt(place) >= 0 ? "done" : undefined;
}

const ruled = new WeakMap<Site, { readonly rule: string; readonly paid: Site }>();

/** The site with only the cracks that are to be sealed. It may be ruled again, and then stays as it is. */
export function paidWork(site: Site, settings: Settings): Site {
  if (site.isRuled || !hasPayRule(site, settings)) return site;
  const { sealWidths, minCrackLength, beadWidth, trackingMargin } = settings;
  const [rule, known] = [String([sealWidths, minCrackLength, beadWidth, trackingMargin]), ruled.get(site)];
  if (known?.rule === rule) return known.paid;
  const pieces = ruledPieces(site, settings);
  const kept = pieces.filter(({ unpaid }) => !unpaid);
  const dropped = pieces.filter(({ unpaid }) => unpaid?.startsWith("too_")).map(({ line }) => line);
  const [whole, unpaidAt] = [withOnly(site, kept, dropped), placeRule(site, settings)];
  const paid = { ...whole, crackPoints: filterCloud(whole.crackPoints, (x, y) => !unpaidAt({ x, y })), isRuled: true };
  ruled.set(site, { rule, paid });
  return paid;
}

/** The site with these cracks, and without the points that only the `dropped` lines have. */
export function withOnly(site: Site, kept: readonly Crack[], dropped: readonly Polyline[]): Site {
  const [{ crackPoints }, spread] = [site, spreadOf(site)];
  const grid = new CloudGrid(crackPoints);
  const isDropped = marksNear(crackPoints, dropped, 2 * spread, grid);
  const isKept = marksNear(
    crackPoints,
    kept.map(({ line }) => line),
    spread,
    grid,
  );
  return {
    ...site,
    ...crackKeys(kept),
    crackPoints: filterCloud(crackPoints, (_x, _y, at) => !isDropped[at] || !!isKept[at]),
  };
}

export function checkTruth(survey: Site, truth: Site): void {
  const smaller = Math.min(regionArea(survey.ground), regionArea(truth.ground));
  const [ours, theirs] = [regionBounds(survey.ground), regionBounds(truth.ground)];
  const meet = ours.minX < theirs.maxX && theirs.minX < ours.maxX && ours.minY < theirs.maxY && theirs.minY < ours.maxY;
  if (meet && regionArea(intersection(survey.ground, truth.ground)) >= smaller / 2) return;
  throw new InputError("truth shows another deck than the survey does. Give the same deck, in the same coordinates.");
}

/** A survey with the true cracks in place of its own. Without `seal_found`, those that it does not show are no work. */
export function withTruth(survey: Site, truth: Site, { sealFound, matchDistance }: Settings): Site {
  const real = withCracksOf(truth, survey);
  if (sealFound) return real;
  const surveyedAt = lineFinder(survey.crackLines ?? [], matchDistance);
  const isSurveyed = (place: Point) => surveyedAt(place) >= 0;
  const pieces = cracksOf(real).flatMap((crack) =>
    cutByLabel(crack.line, CRACK_SAMPLE_SPACING, isSurveyed).flatMap(({ label, line }) =>
      label ? { ...crack, line } : [],
    ),
  );
  return { ...real, ...crackKeys(pieces), crackPoints: filterCloud(real.crackPoints, (x, y) => isSurveyed({ x, y })) };
}

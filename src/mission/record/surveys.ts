import { CloudGrid } from "../../geometry/cloudGrid.js";
import { joinClouds } from "../../geometry/joinClouds.js";
import type { Point } from "../../geometry/point.js";
import { cloudPoint, cloudSize, filterCloud } from "../../geometry/pointCloud.js";
import type { Polyline } from "../../geometry/polyline.js";
import { regionBounds, ringsOf } from "../../geometry/region.js";
import type { Site } from "../../model/site.js";

/** Two surveys' crack points this near, in metres, are one point. */
const SAME_POINT = 0.001;
/** A traced line runs between its points, this near to them. */
const SAME_LINE = 0.03;
/** Two surveys whose grounds' bounds agree within this many metres are of one deck, as are two with the same cracks. */
const SAME_DECK = 1;
const SAMPLE_SIZE = 200;

const grids = new WeakMap<Site, CloudGrid>();

/** Finds a site's crack points by place. */
export function gridOf(site: Site): CloudGrid {
  const grid = grids.get(site) ?? new CloudGrid(site.crackPoints);
  grids.set(site, grid);
  return grid;
}

const shows = (site: Site, point: Point, within = SAME_POINT): boolean =>
  gridOf(site).someNear(point, point, within, () => true);

/** The later survey's ground, with the cracks of both. The earlier one's crack points come first, as they were. */
export function joinSurveys(earlier: Site, later: Site): Site {
  const added = filterCloud(later.crackPoints, (x, y) => !shows(earlier, { x, y }));
  const isTraced = earlier.isTraced ?? later.isTraced;
  const joined = { ...later, crackPoints: joinClouds(earlier.crackPoints, added), isTraced };
  if (!earlier.crackLines || !later.crackLines) return { ...joined, crackLines: undefined, crackWidths: undefined };
  const cracksOf = ({ crackLines = [], crackWidths }: Site) =>
    crackLines.map((line, at) => ({ line, width: crackWidths?.[at] }));
  const isNew = (line: Polyline) =>
    !line.every((point) => shows(earlier, point, later.isTraced ? SAME_LINE : SAME_POINT));
  const cracks = [...cracksOf(earlier), ...cracksOf(later).filter(({ line }) => isNew(line))];
  const crackWidths = (earlier.crackWidths ?? later.crackWidths) && cracks.map(({ width }) => width);
  return { ...joined, crackLines: cracks.map(({ line }) => line), crackWidths };
}

export function hasSameGround(first: Site, second: Site): boolean {
  const [ours, theirs] = [ringsOf(first.ground).flat(), ringsOf(second.ground).flat()];
  return ours.length === theirs.length && ours.every(({ x, y }, at) => x === theirs[at].x && y === theirs[at].y);
}

export const isSameSurvey = (first: Site, second: Site): boolean =>
  hasSameGround(first, second) &&
  first.crackPoints.length === second.crackPoints.length &&
  first.crackPoints.every((value, index) => value === second.crackPoints[index]);

/** Whether the bounds agree, or else most of the survey's crack points, by a sample, are known. */
export function showsSameDeck(known: Site, survey: Site): boolean {
  const [ours, theirs] = [regionBounds(known.ground), regionBounds(survey.ground)];
  const sides = ["minX", "minY", "maxX", "maxY"] as const;
  if (sides.every((side) => Math.abs(ours[side] - theirs[side]) <= SAME_DECK)) return true;
  const size = cloudSize(survey.crackPoints);
  let balance = 0;
  for (let index = 0; index < size; index += Math.ceil(size / SAMPLE_SIZE)) {
    balance += shows(known, cloudPoint(survey.crackPoints, index)) ? 1 : -1;
  }
  return balance > 0;
}

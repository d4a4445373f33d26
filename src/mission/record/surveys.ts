import { difference, offsetRegion, union } from "../../geometry/clipping.js";
import { CloudGrid } from "../../geometry/cloudGrid.js";
import { joinClouds } from "../../geometry/joinClouds.js";
import { placeLines } from "../../geometry/placeLines.js";
import { add, distance, scale, subtract, type Point } from "../../geometry/point.js";
import { cloudPoint, cloudSize, filterCloud, type PointCloud } from "../../geometry/pointCloud.js";
import { piecesWhere, samplePolyline, type Polyline } from "../../geometry/polyline.js";
import { regionArea, regionBounds, ringsOf, type Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { crackKeys, cracksOf, type Crack, type Site } from "../../model/site.js";

/** Two surveys' crack points this near, in metres, are one point. */
const SAME_POINT = 0.001;
/** A traced line runs between its points, this near to them. */
const SAME_LINE = 0.03;
/** Two surveys whose grounds' bounds agree within this many metres are of one deck, as are two with the same cracks. */
const SAME_DECK = 1;
const SAMPLE_SIZE = 200;
/** In metres: rounding may leave a gap twice this wide between tiles that meet. */
const SEAM = 0.001;

const grids = new WeakMap<Site, CloudGrid>();

/** Finds a site's crack points by place. */
export function gridOf(site: Site): CloudGrid {
  const grid = grids.get(site) ?? new CloudGrid(site.crackPoints);
  grids.set(site, grid);
  return grid;
}

const shows = (site: Site, point: Point, within = SAME_POINT): boolean =>
  gridOf(site).someNear(point, point, within, () => true);

export interface JoinedSurveys {
  /** The later survey's ground, with the cracks of both. */
  readonly site: Site;
  /** The earlier survey's indexes of the points that were kept. Those come first. */
  readonly kept: readonly number[];
}

/** Surveys to be added to a site, oldest first. Plain data: it can be sent to a worker. */
export interface MergeJob {
  readonly id: number;
  readonly base: Site;
  /** 1 for each of its crack points that has a bead on it. */
  readonly isSealed: Uint8Array;
  readonly surveys: readonly Site[];
  readonly matchDistance: number;
}

/** For a large survey this takes seconds, so a node runs it in a worker. */
export function mergeSurveys({ base, isSealed, surveys, matchDistance }: Omit<MergeJob, "id">): JoinedSurveys {
  const later = surveys.reduce((all, survey) => joinSurveys(all, survey, matchDistance).site);
  return joinSurveys(base, later, matchDistance, (index) => isSealed[index] === 1);
}

/**
 * A crack that both surveys show, up to `matchDistance` apart, is one crack. It takes its later place, unless it has
 * been sealed in its earlier one.
 */
function joinSurveys(
  earlier: Site,
  later: Site,
  matchDistance: number,
  isSealed: (index: number) => boolean = () => false,
): JoinedSurveys {
  // A crack that goes on in the next tile would fit an offset along itself.
  const surveyed = new RegionIndex(earlier.ground);
  const overlap = sampleOf(later).filter((point) => surveyed.contains(point));
  const offset = placeLines(earlier.crackLines ?? [], overlap, { greatest: matchDistance });
  const kept: number[] = [];
  const held = filterCloud(earlier.crackPoints, (x, y, index) => {
    const isMoved = () => !shows(later, { x, y }) && twinOf({ x, y }, earlier, later, offset, matchDistance) >= 0;
    return (isSealed(index) || !isMoved()) && kept.push(index) > 0;
  });
  const added = filterCloud(later.crackPoints, (x, y) => {
    if (shows(earlier, { x, y })) return false;
    const twin = twinOf({ x, y }, later, earlier, scale(offset, -1), matchDistance);
    return twin < 0 || !isSealed(twin);
  });
  const isTraced = earlier.isTraced ?? later.isTraced;
  const noSeal =
    earlier.noSeal && later.noSeal ? union(earlier.noSeal, later.noSeal) : (earlier.noSeal ?? later.noSeal);
  const joined = { ...later, crackPoints: joinClouds(held, added), isTraced, ...(noSeal && { noSeal }) };
  if (!earlier.crackLines || !later.crackLines) {
    return { site: { ...joined, crackLines: undefined, crackWidths: undefined, crackIds: undefined }, kept };
  }
  const cracks = [...cracksAlong(earlier, held), ...cracksAlong(later, added)];
  return { site: { ...joined, ...crackKeys(cracks) }, kept };
}

/**
 * The index of the point of `other` that is the same piece of crack as a point of `own`, or −1. A crack that only
 * branches off another is not that one, and is told by the other having a much nearer point of its own.
 */
function twinOf(point: Point, own: Site, other: Site, offset: Point, matchDistance: number): number {
  const place = add(point, offset);
  let [twin, gap] = [-1, Infinity];
  const consider = (index: number) => {
    const apart = distance(place, cloudPoint(other.crackPoints, index));
    if (apart < gap) [twin, gap] = [index, apart];
    return false;
  };
  for (const reach of [SAME_LINE, matchDistance]) if (twin < 0) gridOf(other).someNear(place, place, reach, consider);
  if (twin < 0 || gap <= SAME_LINE) return twin;
  return shows(own, subtract(cloudPoint(other.crackPoints, twin), offset), gap / 2) ? -1 : twin;
}

/** The parts of a survey's lines that pass some of its points. */
function cracksAlong(site: Site, points: PointCloud): Crack[] {
  const grid = new CloudGrid(points);
  const passes = (point: Point) => grid.someNear(point, point, SAME_LINE, () => true);
  return cracksOf(site).flatMap(({ line, ...crack }) => {
    const samples = points.length < site.crackPoints.length ? samplePolyline(line, SAME_LINE) : [];
    const pieces = samples.every(passes) ? [line] : piecesWhere(samples, passes);
    return pieces.map((piece: Polyline) => ({ ...crack, line: piece }));
  });
}

/** A tile, on the ground of all tiles so far. What it shows as an obstacle is no longer ground. */
export function asTileOf(deck: Site, tile: Site): Site {
  const abutting = union(difference(deck.ground, tile.obstacles), tile.ground);
  const ground = union(abutting, offsetRegion(offsetRegion(abutting, SEAM), -SEAM));
  const change = regionArea(difference(ground, deck.ground)) + regionArea(difference(deck.ground, ground));
  if (change < SEAM) return { ...tile, ground: deck.ground, obstacles: deck.obstacles };
  return { ...tile, ground, obstacles: difference(union(deck.obstacles, tile.obstacles), ground) };
}

export function isSameGround(first: Region, second: Region): boolean {
  if (first === second) return true;
  const [ours, theirs] = [ringsOf(first).flat(), ringsOf(second).flat()];
  return ours.length === theirs.length && ours.every(({ x, y }, at) => x === theirs[at].x && y === theirs[at].y);
}

/** The second may tell less than the first does of its cracks. */
export const isSameSurvey = (first: Site, second: Site): boolean =>
  isSameGround(first.ground, second.ground) &&
  isSameGround(first.noSeal ?? [], second.noSeal ?? first.noSeal ?? []) &&
  (["crackIds", "crackWidths"] as const).every((key) => String(second[key] ?? first[key]) === String(first[key])) &&
  first.crackPoints.length === second.crackPoints.length &&
  first.crackPoints.every((value, index) => value === second.crackPoints[index]);

/** Whether the bounds agree, or else most of the survey's crack points, by a sample, are known. */
export function showsSameDeck(known: Site, survey: Site): boolean {
  const [ours, theirs] = [regionBounds(known.ground), regionBounds(survey.ground)];
  const sides = ["minX", "minY", "maxX", "maxY"] as const;
  if (sides.every((side) => Math.abs(ours[side] - theirs[side]) <= SAME_DECK)) return true;
  const sample = sampleOf(survey);
  return sample.filter((point) => shows(known, point)).length > sample.length / 2;
}

function sampleOf({ crackPoints }: Site): Point[] {
  const step = Math.ceil(cloudSize(crackPoints) / SAMPLE_SIZE);
  return Array.from({ length: step && Math.ceil(cloudSize(crackPoints) / step) }, (_, at) =>
    cloudPoint(crackPoints, at * step),
  );
}

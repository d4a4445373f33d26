import { coverOf } from "../../geometry/beadLines.js";
import { bufferPolylines, difference, offsetRegion, union } from "../../geometry/clipping.js";
import { CloudGrid } from "../../geometry/cloudGrid.js";
import { marksNear } from "../../geometry/cutLines.js";
import { joinClouds } from "../../geometry/joinClouds.js";
import type { Point } from "../../geometry/point.js";
import { cloudSize, filterCloud, type PointCloud } from "../../geometry/pointCloud.js";
import { lengthOfAll, segmentsOf, simplifyPolyline, type Polyline } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { movedCloud, STILL } from "../../geometry/rigidMotion.js";
import type { Stroke } from "../../model/route.js";
import type { Site } from "../../model/site.js";
import type { PlanOptions } from "../../planning/options.js";
import { layered } from "../../work/layers.js";
import { paidWork } from "../../work/payRule.js";
import type { Commitment } from "../fleet/commitment.js";
import { withSightings, type SurveyPlace } from "../record/withSightings.js";
import type { PlanRequest } from "./planRequest.js";
import { seamsOf } from "./seams.js";

/** In metres. */
const ROUNDING = 0.002;
const TRAIL_TOLERANCE = 0.008;
/** How much of its planned depth in the nozzle's reach a crack point may lose to the route's ends and corners. */
const DRIVING_LOSS = 0.015;
/** In bead widths: how far a seen crack may reach beyond the points that stand for it. */
const SEEN_SPREAD = 0.2;
const CORNERS_PER_PIECE = 8;

export interface WorkLeft extends Pick<PlanOptions, "sensed" | "sealed" | "wet" | "crackSpread" | "likelyCracks"> {
  /** With the cracks that are open: with the request's layers, and without them. */
  readonly site: Site;
  readonly survey: Site;
  /** The metres of crack that the pay rule leaves out. */
  readonly unpaidM: number;
  readonly place?: SurveyPlace;
  /** Whether ground is to be sensed for the cracks of a doubted survey, whatever the job. */
  readonly isScouting: boolean;
}

/** What a request leaves to plan, once its robots have driven what they are committed to. */
export function workLeft(request: PlanRequest, mayScout = true): WorkLeft {
  const { settings, sightings } = request;
  const commitments = commitmentsOf(request);
  const sealed = [...request.sealed, ...commitments.flatMap(({ strokes }) => strokes)];
  const sighted = sightings && withSightings(request.site, sightings, settings, mayScout && settings.job !== "sense");
  const crackSpread = sighted ? Math.min(SEEN_SPREAD * settings.beadWidth, settings.nozzleRadius / 10) : 0;
  const cracked = sighted?.site ?? request.site;
  const survey = layered(cracked, {}, settings);
  const whole = layered(survey, request, settings);
  const doubted = movedCloud(request.doubtfulPoints, sighted?.placement ?? STILL);
  const doubtful = doubted.length > 0 ? paidWork({ ...cracked, crackPoints: doubted }, settings).crackPoints : doubted;
  const known = { ...request, sealed, doubt: request.doubt + crackSpread };
  const { open, shallow } = openAndShallow(
    joinClouds(whole.crackPoints, doubtful),
    cloudSize(whole.crackPoints),
    known,
  );
  const isSure = sureReach(whole, known);
  const seams = seamsOf(open, sealed, settings.beadWidth, isSure);
  const crackPoints = joinClouds(
    joinClouds(open, seams.points),
    filterCloud(shallow, (x, y) => isSure({ x, y })),
  );
  const [sensed, withheld] = [sensedGround(request), sighted?.withheld ?? []];
  const isScouting = withheld.length > 0;
  const rough = withheld.map((line) => simplifyPolyline(line, settings.matchDistance / 10));
  const idle =
    isScouting && settings.job === "fill"
      ? difference(whole.ground, bufferPolylines(rough, settings.matchDistance, TRAIL_TOLERANCE))
      : [];
  return {
    site: { ...whole, crackPoints },
    survey: { ...survey, crackPoints },
    unpaidM: lengthOfAll(cracked.crackLines ?? []) - lengthOfAll(survey.crackLines ?? []),
    sensed: idle.length > 0 ? union(sensed ?? [], idle) : sensed,
    sealed: seams.sealed,
    wet: request.wet && [...request.wet, ...commitments.flatMap(timedStrokes)],
    crackSpread,
    place: sighted && { placement: sighted.placement, offset: sighted.offset, trust: sighted.trust },
    isScouting,
    likelyCracks: sighted?.likelyCracks,
  };
}

const commitmentsOf = ({ robots }: PlanRequest): Commitment[] => robots.flatMap(({ commitment }) => commitment ?? []);

/** Those of a commitment, as if all were laid at once. Every other robot comes later. */
const timedStrokes = ({ strokes }: Commitment): Stroke[] =>
  strokes.map((line) => line.map(({ x, y }) => ({ x, y, t: 0 })));

/**
 * The record has sorted the survey's points, but it knows neither the seen cracks' nor what robots are committed to.
 * `shallow` points are under a bead, but a fill leg has not had them surely in reach, as those after `firstDoubtful`.
 */
function openAndShallow(points: PointCloud, firstDoubtful: number, request: PlanRequest) {
  const { sightings, filled, sealed, doubt, heedsDoubts, settings } = request;
  const commitments = commitmentsOf(request);
  // Going over a bead again lays nothing, and is not worth a wait for the cure.
  const goesOver = heedsDoubts && settings.cureTime === 0;
  if (commitments.length === 0 && !sightings && goesOver) {
    return { open: points.slice(0, 2 * firstDoubtful), shallow: points.slice(2 * firstDoubtful) };
  }
  const grid = new CloudGrid(points);
  const leads = commitments.flatMap(({ lead }) => segmentsOf(lead).filter((_, at) => lead[at].mode === "fill"));
  const isSealed = marksNear(points, sealed, coverOf(settings.beadWidth).laid, grid);
  const isDeep = marksNear(points, [...filled, ...leads], settings.nozzleRadius - doubt, grid);
  const isOpen = (index: number) => index < firstDoubtful && !isSealed[index];
  return {
    open: filterCloud(points, (_x, _y, index) => isOpen(index)),
    shallow: filterCloud(points, (_x, _y, index) => goesOver && !isOpen(index) && !isDeep[index]),
  };
}

/** Nothing is filled again for a place so near an edge that no route could end the doubt about it. */
function sureReach({ ground }: Site, { doubt, settings }: PlanRequest): (place: Point) => boolean {
  const room = () => offsetRegion(ground, -settings.bodyRadius - settings.trackingMargin);
  let index: RegionIndex | undefined;
  return (place) =>
    (index ??= new RegionIndex(offsetRegion(room(), settings.nozzleRadius - doubt - DRIVING_LOSS))).contains(place);
}

/** The cost of a buffer grows with the square of its line's kinks, so pose noise is ironed out and lines kept short. */
function sensedGround(request: PlanRequest): Region | undefined {
  const [{ swaths: driven, settings }, commitments] = [request, commitmentsOf(request)];
  if (driven.length === 0) return undefined;
  const ahead = settings.sensorRadius - 0.8 * settings.trackingMargin;
  const swaths = [...driven, ...commitments.map(({ lead }) => ({ line: lead, radius: ahead }))];
  const piecesOf = (trail: Polyline) => {
    const line = simplifyPolyline(trail, TRAIL_TOLERANCE);
    const count = Math.max(1, Math.ceil((line.length - 1) / CORNERS_PER_PIECE));
    return Array.from({ length: count }, (_, at) =>
      line.slice(at * CORNERS_PER_PIECE, (at + 1) * CORNERS_PER_PIECE + 1),
    );
  };
  const bands = [...new Set(swaths.map(({ radius }) => radius))].map((radius) => {
    const pieces = swaths.filter((swath) => swath.radius === radius).flatMap(({ line }) => piecesOf(line));
    return bufferPolylines(pieces, radius, ROUNDING);
  });
  return bands.reduce((all, band) => union(all, band));
}

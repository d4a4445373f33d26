import { CloudGrid } from "../../geometry/cloudGrid.js";
import { nearestPartOf } from "../../geometry/nearestPart.js";
import { withoutPockets } from "../../geometry/pockets.js";
import type { Point } from "../../geometry/point.js";
import { piecesWhere, samplePolyline } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import type { Assessment, Terms, Unreachable } from "../../model/assessment.js";
import type { Track } from "../../model/route.js";
import { CRACK_SAMPLE_SPACING, type Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import { UNSENSED_LIMIT } from "../../verify/checkSensing.js";
import { verifyTracks } from "../../verify/verifyTracks.js";
import { trueRoom } from "../../work/reach.js";
import { metresPerPoint } from "../record/workDone.js";
import type { Left } from "../status.js";
import type { PlanRequest } from "./planRequest.js";
import type { WorkLeft } from "./workLeft.js";

/** What the verifier finds undone, and out of reach, with robots standing at some places. */
export function assessStanding(site: Site, settings: Settings, terms: Terms & { sensed?: Region }): Assessment {
  const tracks = (terms.starts ?? []).map((start, index): Track => ({
    name: String(index),
    waypoints: [{ ...start, t: 0, mode: "transit" }],
  }));
  return verifyTracks(site, tracks, settings, terms);
}

interface Standing extends Pick<Terms, "deferred"> {
  readonly starts: readonly Point[];
  readonly unreachable: readonly Unreachable[];
  readonly isOver: boolean;
}

/**
 * The work that robots at `starts` will not do, by reason. The layers are lifted one by one, and what each brings into
 * reach is put down to it. `isOver` says that they do no more at all, so that what is in reach is left too.
 */
export function whatIsLeft(
  { settings, keepOuts = [], wrecks, formerGround }: PlanRequest,
  { survey, sensed, unpaidM }: WorkLeft,
  { starts, unreachable, deferred, isOver }: Standing,
): Left[] {
  const roomOf = (ground: Region) => trueRoom(ground, settings.bodyRadius + settings.trackingMargin);
  const vacant = vacantPlaces(roomOf(survey.ground), starts);
  const cutOff = formerGround && vacant.length > 0 ? vacant.filter(isJoinedTo(starts, roomOf(formerGround))) : [];
  const wreckPlaces = wrecks.map(({ line }) => line[0]);
  // A robot that stands in a keep-out is part of it.
  const keptOut = wrecks.filter(({ line }) => new RegionIndex(keepOuts).distanceTo(line[0]) < settings.bodyRadius);
  const stages: [Left["reason"], Terms | false][] = [
    ["deferred", !!deferred && { keepOuts, wrecks, starts }],
    ["wreck", wrecks.length > keptOut.length && { keepOuts, wrecks: keptOut, starts }],
    ["keep_out", keepOuts.length > 0 && { starts }],
    ["cut_off", cutOff.length > 0 && { starts: [...starts, ...cutOff] }],
    ["wreck", vacant.length > 0 && wrecks.length > 0 && { starts: [...starts, ...cutOff, ...wreckPlaces] }],
    ["no_robot", vacant.length > cutOff.length && { starts: [...starts, ...vacant] }],
  ];
  const amounts = new Map<Left["reason"], { points: number; groundM2: number }>();
  let [inReach, beyond] = [{ points: 0, groundM2: 0 }, unreachable];
  const assess = (terms: Terms, reason?: Left["reason"]) => {
    const { figures, unreachable } = assessStanding(survey, settings, { ...terms, sensed });
    const now = { points: figures.unfilledPoints, groundM2: figures.unsensedM2 };
    const { points = 0, groundM2 = 0 } = (reason && amounts.get(reason)) ?? {};
    const gain = (key: keyof typeof now) => Math.max(0, now[key] - inReach[key]);
    if (reason) amounts.set(reason, { points: points + gain("points"), groundM2: groundM2 + gain("groundM2") });
    [inReach, beyond] = [now, unreachable];
  };
  if (isOver || stages.some(([, terms]) => terms))
    assess({ keepOuts, wrecks, starts, deferred }, isOver ? "go_home" : undefined);
  for (const [reason, terms] of stages) if (terms) assess(terms, reason);
  const sumOf = (kind: Unreachable["kind"]) =>
    beyond.reduce((sum, one) => sum + (one.kind === kind ? one.amount : 0), 0);
  amounts.set("out_of_reach", { points: sumOf("crack"), groundM2: sumOf("ground") });

  const told = [...amounts].filter(([, { points, groundM2 }]) => points > 0 || groundM2 > UNSENSED_LIMIT);
  const perPoint = told.some(([, { points }]) => points > 0) ? metresPerOpenPoint(survey) : 0;
  const left = told.map(([reason, { points, groundM2 }]) => ({ reason, crackM: points * perPoint, groundM2 }));
  const crackM = settings.job === "sense" ? 0 : unpaidM;
  return crackM > 0 ? [...left, { reason: "not_paid", crackM, groundM2: 0 }] : left;
}

/** A place on each part of a room that has no robot, and would be worth one. */
function vacantPlaces(room: Region, starts: readonly Point[]): Point[] {
  const held = starts.map(nearestPartOf(room));
  return withoutPockets(room).flatMap((part) => (held.includes(part) ? [] : part.outer[0]));
}

function isJoinedTo(starts: readonly Point[], room: Region): (place: Point) => boolean {
  const partOf = nearestPartOf(room);
  const held = starts.map(partOf);
  return (place) => held.includes(partOf(place));
}

/** The site's lines are whole, and its points only those still open. */
function metresPerOpenPoint(site: Site): number {
  const grid = new CloudGrid(site.crackPoints);
  const isOpen = (point: Point) => grid.someNear(point, point, CRACK_SAMPLE_SPACING, () => true);
  const open = site.crackLines?.flatMap((line) => piecesWhere(samplePolyline(line, CRACK_SAMPLE_SPACING), isOpen));
  return metresPerPoint({ ...site, crackLines: open });
}

import { USUAL_BEAD } from "../../geometry/beadLines.js";
import { lineFinder } from "../../geometry/cutLines.js";
import { joinClouds } from "../../geometry/joinClouds.js";
import { add, direction, ORIGIN, scale, type Point } from "../../geometry/point.js";
import { filterCloud, shiftCloud, toCloud, type PointCloud } from "../../geometry/pointCloud.js";
import { piecesWhere, polylineLength, samplePolyline, type Polyline } from "../../geometry/polyline.js";
import { steadyOffset } from "../../geometry/steadyOffset.js";
import type { CrackFindings, Sightings } from "../../model/sightings.js";
import { CRACK_SAMPLE_SPACING, crackKeys, type Crack, type Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import { namedCracks } from "../../work/wholeCracks.js";
import { SeenCracks } from "./seenCracks.js";

/** In sensor radii: how far a crack that leaves the view is taken to go on. */
const LIKELY_LENGTH = 0.6;
/** The heading at a crack's end is taken over so many knots, and no shorter crack has one. */
const HEADING_KNOTS = 10;
/** In bead widths: just near enough for a bead line to serve such a point. */
const FLANK = 0.14;

export interface SightedSite {
  readonly site: Site;
  readonly findings: CrackFindings;
  /** See `PlanOptions`. */
  readonly likelyCracks: PointCloud;
}

/**
 * A survey with what robots have seen. Seen cracks stand for the surveyed ones near them. The rest of the survey's
 * cracks are moved by its steady offset, but not its ground: no guess may move an edge.
 */
export function withSightings(survey: Site, sightings: Sightings, settings: Settings): SightedSite {
  const seen = new SeenCracks(settings, sightings);
  const [{ crackLines: surveyed = [] }, named] = [survey, namedCracks(survey)];
  const offset = steadyOffset(surveyed, seen.knots, settings.matchDistance);
  const isKept = (place: Point) => !seen.supersedes(place) && (settings.sealUnseen || !seen.hasWatched(place));
  const shifted = surveyed.map((line) => sampled(line).map((point) => add(point, offset)));
  const kept = shifted.map((line) => piecesWhere(line, isKept));
  const seenLines = seen.lines().map((line) => line.map(({ x, y }) => ({ x, y })));
  const lineAt = lineFinder(shifted, settings.matchDistance);
  const taken = settings.sealFound ? seenLines : seenLines.flatMap((line) => piecesWhere(line, (place) => lineAt(place) >= 0));
  const samples = taken.map((line) => withFlanks(sampled(line), FLANK * Math.min(settings.beadWidth, USUAL_BEAD)));
  const crackOf = (line: Polyline, at: number): Crack => {
    const { id = `found-${at + 1}`, width } = named[lineAt(line[line.length >> 1])] ?? {};
    return { line, id, width };
  };

  const site: Site = {
    ...survey,
    crackPoints: joinClouds(
      toCloud(samples.flat()),
      filterCloud(shiftCloud(survey.crackPoints, offset), (x, y) => isKept({ x, y })),
    ),
    // A lone knot has no line: a detector that reports pixels leaves many, and they are traced together.
    ...crackKeys([
      ...taken.filter(({ length }) => length > 1).map(crackOf),
      ...kept.flatMap((pieces, at) => pieces.map((line) => ({ ...named[at], line }))),
    ]),
  };
  const asSurveyed = lineFinder(surveyed, settings.beadWidth / 2);
  const where = (lines: readonly Polyline[], holds: (place: Point) => boolean) =>
    lines.flatMap((line) => piecesWhere(line, holds));
  const findings = {
    offset,
    surveyed,
    found: where(seenLines, (place) => lineAt(place) < 0),
    moved: where(seenLines, (place) => lineAt(place) >= 0 && asSurveyed(place) < 0),
    notSeen: where(shifted, (place) => seen.hasWatched(place) && !seen.supersedes(place)),
  };
  const likely = seenLines.flatMap((line) => [line, line.toReversed()]).flatMap((line) => beyond(line, seen, settings));
  return { site, findings, likelyCracks: toCloud(likely.filter((place) => settings.sealFound && lineAt(place) < 0)) };
}

const sampled = (line: Polyline): Point[] => samplePolyline(line, CRACK_SAMPLE_SPACING);

/** A detector gives a crack's middle. Points to both sides stand for its width, so that a bead beside it will not do. */
const withFlanks = (line: Polyline, flank: number): Point[] =>
  line.flatMap((point, at) => {
    const ahead = scale(direction(line[Math.max(0, at - 1)], line[Math.min(at + 1, line.length - 1)]), flank);
    const tips = [...(at === 0 ? [scale(ahead, -1)] : []), ...(at === line.length - 1 ? [ahead] : [])];
    return [ORIGIN, { x: -ahead.y, y: ahead.x }, { x: ahead.y, y: -ahead.x }, ...tips].map((side) => add(point, side));
  });

/** Straight on from the end of a line, if no detector has looked there yet. */
function beyond(line: Polyline, seen: SeenCracks, { sensorRadius }: Settings): Point[] {
  const [end, before] = [line[line.length - 1], line.at(-HEADING_KNOTS)];
  if (!before || polylineLength(line) === 0 || seen.hasViewpointWithin(end, 0.8 * sensorRadius)) return [];
  const far = add(end, scale(direction(before, end), LIKELY_LENGTH * sensorRadius));
  return samplePolyline([end, far], 0.1).slice(1);
}

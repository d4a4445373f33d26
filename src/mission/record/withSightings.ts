import { USUAL_BEAD } from "../../geometry/beadLines.js";
import { lineFinder } from "../../geometry/cutLines.js";
import { joinClouds } from "../../geometry/joinClouds.js";
import { placeLines } from "../../geometry/placeLines.js";
import { add, direction, ORIGIN, scale, subtract, type Point } from "../../geometry/point.js";
import { filterCloud, toCloud, type PointCloud } from "../../geometry/pointCloud.js";
import { lengthOfAll, piecesWhere, polylineLength, samplePolyline, type Polyline } from "../../geometry/polyline.js";
import { centroidOf, moved, movedBack, movedCloud, type RigidMotion } from "../../geometry/rigidMotion.js";
import type { CrackFindings, Sightings } from "../../model/sightings.js";
import { CRACK_SAMPLE_SPACING, crackKeys, type Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import { namedCracks } from "../../work/wholeCracks.js";
import { knownCracks, widthOf } from "./knownCracks.js";
import { SeenCracks } from "./seenCracks.js";

/** In sensor radii: how far a crack that leaves the view is taken to go on. */
const LIKELY_LENGTH = 0.6;
/** The heading at a crack's end is taken over so many knots, and no shorter crack has one. */
const HEADING_KNOTS = 10;
/** In bead widths: just near enough for a bead line to serve such a point. */
const FLANK = 0.14;
/** In metres. A surveyed place is borne out by a crack that is seen this near. */
const BORNE_OUT = 0.04;
/** A survey is trusted if this share of what was watched is borne out, and firmly once that is so many metres or half of it. */
const [TRUSTED_SHARE, FIRM_LENGTH] = [0.6, 3];

/** What the sightings say of where a survey lies. "doubted": robots have looked where it has cracks, and seen too few. */
export interface SurveyPlace {
  readonly placement: RigidMotion;
  readonly offset: Point;
  readonly trust: "doubted" | "unproven" | "firm";
}

export interface SightedSite extends SurveyPlace {
  readonly site: Site;
  /** How the seen cracks compare with the survey. This takes a while. */
  readonly compare: () => CrackFindings;
  /** See `PlanOptions`. */
  readonly likelyCracks: PointCloud;
  /** The surveyed cracks that were left out of the site, as the survey is doubted. */
  readonly withheld: readonly Polyline[];
}

/**
 * A survey with what robots have seen. Seen cracks stand for the surveyed ones near them. The rest of the survey's
 * cracks are turned and shifted as those that were seen are, but not its ground: no guess may move an edge.
 */
export function withSightings(
  survey: Site,
  sightings: Sightings,
  settings: Settings,
  mayWithhold = false,
): SightedSite {
  const seen = new SeenCracks(settings, sightings);
  const [{ crackLines: surveyed = [] }, named, { matchDistance }] = [survey, namedCracks(survey), settings];
  const placement = placeLines(surveyed, seen.knots, {
    greatest: matchDistance,
    mayTurn: true,
    last: sightings.placement,
  });
  const placed = surveyed.map((line) => sampled(line).map((point) => moved(point, placement)));
  const trust = trustIn(placed, seen);
  const withholds = mayWithhold && trust === "doubted";
  const isKept = (place: Point) =>
    !withholds && !seen.supersedes(place) && (settings.sealUnseen || !seen.hasWatched(place));
  const seenLines = seen.lines();
  const lineAt = lineFinder(placed, matchDistance);
  const taken = settings.sealFound
    ? seenLines
    : seenLines.flatMap((line) => piecesWhere(line, (place) => lineAt(place) >= 0));
  const samples = taken.map((line) => withFlanks(sampled(line), FLANK * Math.min(settings.beadWidth, USUAL_BEAD)));

  const site: Site = {
    ...survey,
    crackPoints: joinClouds(
      toCloud(samples.flat()),
      filterCloud(movedCloud(survey.crackPoints, placement), (x, y) => isKept({ x, y })),
    ),
    ...crackKeys([
      // A lone knot has no line: a detector that reports pixels leaves many, and they are traced together.
      ...taken
        .filter(({ length }) => length > 1)
        .map((knots) => {
          const { id = `found-${knots[0].id + 1}`, width } = named[lineAt(knots[knots.length >> 1])] ?? {};
          return { line: knots.map(({ x, y }) => ({ x, y })), id, width: width ?? widthOf(knots) };
        }),
      ...placed.flatMap((whole, at) => piecesWhere(whole, isKept).map((line) => ({ ...named[at], line }))),
    ]),
  };
  const middle = seen.knots.length > 0 ? centroidOf(seen.knots) : ORIGIN;
  const offset = subtract(middle, movedBack(middle, placement));
  const compare = (): CrackFindings => {
    const known = knownCracks(named, placed, seen, settings);
    const having = (status: string) => known.flatMap((crack) => (crack.status === status ? [crack.line] : []));
    return {
      offset,
      turn: placement.yaw,
      surveyed,
      known,
      found: having("found"),
      moved: having("moved"),
      notSeen: having("not_seen"),
    };
  };
  const likely = seenLines.flatMap((line) => [line, line.toReversed()]).flatMap((line) => beyond(line, seen, settings));
  const likelyCracks = toCloud(likely.filter((place) => settings.sealFound && (withholds || lineAt(place) < 0)));
  return { site, compare, placement, offset, trust, likelyCracks, withheld: withholds ? placed : [] };
}

function trustIn(placed: readonly Polyline[], seen: SeenCracks): SurveyPlace["trust"] {
  const places = placed.flat();
  const borneOut = places.filter((place) => seen.nearest(place, BORNE_OUT)).length;
  const missed = places.filter((place) => seen.hasWatched(place) && !seen.nearest(place, BORNE_OUT)).length;
  if (borneOut < TRUSTED_SHARE * (borneOut + missed)) return "doubted";
  return borneOut * CRACK_SAMPLE_SPACING >= Math.min(FIRM_LENGTH, lengthOfAll(placed) / 2) ? "firm" : "unproven";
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

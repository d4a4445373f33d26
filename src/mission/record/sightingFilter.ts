import { Buckets } from "../../geometry/buckets.js";
import { least } from "../../geometry/least.js";
import { clamp, direction, distance, dot, lerp, norm, type Point } from "../../geometry/point.js";
import { polylineLength, samplePolyline, type Polyline } from "../../geometry/polyline.js";
import { nearestShare, squaredDistanceToSegment } from "../../geometry/segment.js";
import type { SeenLine, Sightings } from "../../model/sightings.js";
import type { Settings } from "../../settings/schema.js";
import { LONGEST_LINK, SAME_HEADING, type Knot, type SeenCracks } from "./seenCracks.js";

/** In metres: between the samples of a sighting, and the least between knots. */
const [SAMPLE_SPACING, KNOT_SPACING] = [0.02, 0.03];
/** A sample is on a known crack within so many times the median gap between that sighting and the map. */
const GAPS_TOLERATED = 5;
/** In metres. However far off a survey may be, two sightings that lie further apart are of two cracks. */
const GREATEST_SCATTER = 0.3;
/** A knot's width is passed on once its mean has changed by this share. */
const LEAST_WIDENING = 0.15;
/** Each sighting of a hunch counts 1. It is believed at this count, and loses so much for each look that misses it. */
const [BELIEF, MISS] = [2.5, 0.3];
/** In seconds: a hunch that no one looks at again is forgotten. */
const HUNCH_LIFE = 20;
/** A knot's place is the mean of its last so many sightings. It is moved once that is so many metres away. */
const [MEMORY, LEAST_MOVE] = [20, 0.008];
/** In sensor radii: the least distance between viewpoints, and how far a detector surely sees. */
const [VIEWPOINT_SPACING, SURE_VIEW] = [0.15, 0.9];
/** Knots that are joined by so many links need no other. */
const NEAR_LINKS = 4;
/** So many legs of a sighting share one search for knots. */
const LEGS_AT_ONCE = 16;

/** The running mean of a point's sightings. */
interface Mean {
  mean: Point;
  count: number;
}

/** A point that has been seen, but not yet often enough to be a crack. It is found by where it was first seen. */
interface Hunch extends Point, Mean {
  belief: number;
  /** The number of the look that last saw it, and when that was. */
  look: number;
  seenAt: number;
}

/** Where a sighting passes nearest to a knot. */
interface Foot {
  readonly place: Point;
  readonly gap: number;
  /** Whether the sighting ends there, as it does at the edge of the view. */
  readonly isEnd: boolean;
}

/**
 * Weighs detections, and says what they change in the map. A sighting along known cracks only corrects their place, so
 * the map does not grow with repetition. The rest must be seen in about three looks before it is believed.
 */
export class SightingFilter {
  private readonly hunches = new Set<Hunch>();
  private readonly hunchPlaces: Buckets<Hunch>;
  private readonly means = new Map<Knot, Mean>();
  private readonly widths = new Map<number, { readonly mean: number; readonly count: number }>();
  private looks = 0;
  private sweptAt = 0;

  constructor(
    private readonly seen: SeenCracks,
    private readonly settings: Settings,
  ) {
    this.hunchPlaces = new Buckets(settings.sensorRadius / 6);
  }

  /** `doubt` is how far the poses that place the lines may be off. A change of place within it is not passed on. */
  weigh(lines: readonly SeenLine[], viewer: Point, doubt: number, now: number): Sightings {
    const { seen, settings } = this;
    this.looks++;
    const feet = this.feetOf(lines, viewer);
    const gaps = [...feet.values()].flatMap(({ gap, isEnd }) => (isEnd ? [] : gap)).sort((a, b) => a - b);
    const scatter = GAPS_TOLERATED * (gaps.at(gaps.length >> 1) ?? 0);
    const tolerance = clamp(norm(KNOT_SPACING, scatter), KNOT_SPACING, Math.max(KNOT_SPACING, this.matchDistance));
    const knots = this.corrections(feet, tolerance, LEAST_MOVE + doubt);

    const [born, links] = [[] as Knot[], [] as [Knot, Knot][]];
    const widths: number[] = [];
    for (const line of lines) {
      let last: Knot | undefined;
      for (const sample of samplePolyline(line, SAMPLE_SPACING)) {
        if (last && distance(last, sample) < SAMPLE_SPACING) continue;
        const isNew = (knot: Knot) => distance(knot, sample) <= KNOT_SPACING;
        const known = seen.nearest(sample, tolerance)?.knot ?? born.findLast(isNew);
        const knot = known ?? this.suspect(sample, tolerance, now, seen.knots.length + born.length);
        if (knot && !known) born.push(knot);
        if (knot && last && needsLink(last, knot, links)) links.push([last, knot]);
        if (knot && knot !== last && line.width) widths.push(...this.widened(knot, line.width));
        last = knot ?? last;
      }
    }
    this.doubtHunches(viewer, now);
    const isKnownView = seen.hasViewpointWithin(viewer, VIEWPOINT_SPACING * settings.sensorRadius);
    return {
      knots: [...knots, ...born.flatMap(({ id, x, y }) => [id, x, y])],
      links: links.flat().map(({ id }) => id),
      viewpoints: isKnownView ? [] : [viewer.x, viewer.y],
      ...(widths.length > 0 && { widths }),
    };
  }

  private get matchDistance(): number {
    return Math.min(this.settings.matchDistance, GREATEST_SCATTER);
  }

  /** Takes one measure of a knot's width. Returns its number and its new width, if that is news. */
  private widened({ id, width: known = 0 }: Knot, width: number): number[] {
    const { mean, count } = this.widths.get(id) ?? { mean: known, count: Number(known > 0) };
    const next = { mean: mean + (width - mean) / Math.min(count + 1, MEMORY), count: count + 1 };
    this.widths.set(id, next);
    return Math.abs(next.mean - known) > LEAST_WIDENING * known ? [id, next.mean] : [];
  }

  /** For each knot in view that a sighting runs along. */
  private feetOf(lines: readonly Polyline[], viewer: Point): Map<Knot, Foot> {
    const [{ matchDistance }, { sensorRadius }] = [this, this.settings];
    const feet = new Map<Knot, Foot>();
    for (const line of lines) {
      const last = Math.max(0, line.length - 2);
      for (let first = 0; first <= last; first += LEGS_AT_ONCE) {
        const piece = line.slice(first, first + LEGS_AT_ONCE + 1);
        const reach = Math.max(KNOT_SPACING, matchDistance) + polylineLength(piece) / 2;
        const middle = lerp(piece[0], piece[piece.length - 1], 0.5);
        for (const knot of this.seen.places.near(middle, middle, reach)) {
          const at = first + nearestLeg(knot, piece);
          const [from, to = from] = [line[at], line.at(at + 1)];
          const share = nearestShare(knot, from, to);
          const place = lerp(from, to, share);
          const gap = distance(knot, place);
          if (gap >= (feet.get(knot)?.gap ?? Infinity)) continue;
          const heading = direction(line[Math.max(0, at - 1)], line[Math.min(at + 2, line.length - 1)]);
          const mayMatch = gap <= matchDistance && distance(knot, viewer) <= sensorRadius;
          const isEnd = (at === 0 && share === 0) || (at === last && share === 1);
          if (gap <= KNOT_SPACING || (mayMatch && runsAlong(knot, heading))) feet.set(knot, { place, gap, isEnd });
        }
      }
    }
    return feet;
  }

  /** Returns the number and the new place of each knot that has moved. */
  private corrections(feet: ReadonlyMap<Knot, Foot>, tolerance: number, leastMove: number): number[] {
    const moves: number[] = [];
    for (const [knot, { place, gap, isEnd }] of feet) {
      if (knot.isSealed || gap > tolerance || (isEnd && (knot.links.length > 1 || gap > KNOT_SPACING))) continue;
      const estimate = this.means.get(knot) ?? { mean: { x: knot.x, y: knot.y }, count: Math.ceil(BELIEF) };
      this.means.set(knot, averaged(estimate, place));
      if (distance(estimate.mean, knot) > leastMove) moves.push(knot.id, estimate.mean.x, estimate.mean.y);
    }
    return moves;
  }

  /** Takes a sample that is on no known crack. Returns a new knot, if the sample makes a hunch believed. */
  private suspect(sample: Point, tolerance: number, now: number, id: number): Knot | undefined {
    const near = this.hunchPlaces.near(sample, sample, tolerance + KNOT_SPACING / 2);
    const hunch = near.length > 0 ? least(near, (other) => distance(other, sample)) : undefined;
    if (!hunch || (hunch.count === 1 && hunch.look === this.looks && distance(hunch, sample) > KNOT_SPACING)) {
      const fresh = { x: sample.x, y: sample.y, mean: sample, count: 1, belief: 1, look: this.looks, seenAt: now };
      this.hunches.add(fresh);
      return void this.hunchPlaces.add(fresh);
    }
    if (hunch.look === this.looks) return undefined;
    Object.assign(averaged(hunch, sample), { belief: hunch.belief + 1, look: this.looks, seenAt: now });
    if (hunch.belief < BELIEF) return undefined;
    this.forget(hunch);
    return { id, x: hunch.mean.x, y: hunch.mean.y, links: [], isSealed: false };
  }

  private doubtHunches(viewer: Point, now: number): void {
    for (const hunch of this.hunchPlaces.near(viewer, viewer, SURE_VIEW * this.settings.sensorRadius)) {
      if (hunch.look !== this.looks && (hunch.belief -= MISS) <= 0) this.forget(hunch);
    }
    if (now - this.sweptAt < 1) return;
    this.sweptAt = now;
    for (const hunch of this.hunches) if (now - hunch.seenAt > HUNCH_LIFE) this.forget(hunch);
  }

  private forget(hunch: Hunch): void {
    this.hunches.delete(hunch);
    this.hunchPlaces.remove(hunch);
  }
}

function averaged<Estimate extends Mean>(estimate: Estimate, place: Point): Estimate {
  estimate.mean = lerp(estimate.mean, place, 1 / Math.min(++estimate.count, MEMORY));
  return estimate;
}

function nearestLeg({ x, y }: Point, line: Polyline): number {
  let [nearest, least] = [0, Infinity];
  for (let leg = 0; leg < line.length - 1; leg++) {
    const squared = squaredDistanceToSegment(x, y, line[leg].x, line[leg].y, line[leg + 1].x, line[leg + 1].y);
    if (squared >= least) continue;
    least = squared;
    nearest = leg;
  }
  return nearest;
}

const runsAlong = (knot: Knot, heading: Point): boolean =>
  knot.links.length === 0 || Math.abs(dot(heading, direction(knot.links[0], knot.links.at(1) ?? knot))) >= SAME_HEADING;

/** `added` are the links of this look so far. */
function needsLink(from: Knot, to: Knot, added: readonly [Knot, Knot][]): boolean {
  if (from === to || from.links.includes(to) || distance(from, to) > LONGEST_LINK) return false;
  const neighboursOf = (knot: Knot) => [...knot.links, ...added.filter((pair) => pair.includes(knot)).flat()];
  let reached = [from];
  for (let step = 0; step < NEAR_LINKS; step++) reached = [...new Set([from, ...reached.flatMap(neighboursOf)])];
  return !reached.includes(to);
}

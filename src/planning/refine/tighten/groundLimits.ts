import { norm } from "../../../geometry/point.js";
import type { Region } from "../../../geometry/region.js";
import { RegionIndex } from "../../../geometry/regionIndex.js";
import { flatEdgesOf, type FlatSegments } from "../segmentBuckets.js";
import type { Constraints } from "./constraints.js";
import type { NearLegs } from "./nearLegs.js";

/** Both in sensor radii: how far apart the probes start, and how far one may walk along a ridge. */
const PROBE_SPACING = 0.7;
const LONGEST_WALK = 0.8;
/** Radians between the probes that fan out round a corner. */
const FAN_STEP = 0.6;
/** A ridge that climbs more gently than this, as between two lanes, is held along its length and not just at its peak. */
const LEVEL_RIDGE = 0.15;
const NO_SIGHTING = -1;

/**
 * Finds the ground that is farthest from every leg, and demands that it stay in the sensor's reach.
 *
 * Distance to the nearest leg peaks where three legs are equally far (a vertex of their Voronoi diagram), where two are
 * on the ground's outline, or at the outline's corners. A peak moves with the legs, but its distance does not feel that
 * to first order if each leg's distance is weighted so that their pulls on the peak cancel.
 */
export class GroundLimits {
  private readonly ground: RegionIndex;
  /** The ground's edges, and those of gaps that were missed before. */
  private outline: FlatSegments;
  /** The probe. */
  private x = 0;
  private y = 0;
  /** How far the last `nextTie` had to go. */
  private walk = 0;

  constructor(
    groundToSense: Region,
    private readonly radius: number,
    private readonly constraints: Constraints,
  ) {
    this.ground = new RegionIndex(groundToSense);
    this.outline = flatEdgesOf(groundToSense);
  }

  /** Probes these parts of the ground from now on. */
  watch(gaps: Region): void {
    this.outline = Float64Array.from([...this.outline, ...flatEdgesOf(gaps)]);
  }

  /** Adds a row for each peak that is within `margin` of the limit, or beyond it. */
  add(near: NearLegs, margin: number): void {
    const least = this.radius - margin;
    for (let at = 0; at < this.outline.length; at += 4) this.probeOutline(near, at, least);
    const found = new Set<number>();
    for (let leg = 0; leg < near.flatRoutes.legCount; leg++) this.probeAround(near, leg, least, found);
  }

  private probeOutline(near: NearLegs, at: number, least: number): void {
    const { outline } = this;
    const length = norm(outline[at + 2] - outline[at], outline[at + 3] - outline[at + 1]);
    const alongX = (outline[at + 2] - outline[at]) / length;
    const alongY = (outline[at + 3] - outline[at + 1]) / length;
    const pieces = Math.ceil(length / (0.5 * PROBE_SPACING * this.radius));
    for (let piece = 0; piece < pieces; piece++) {
      let place = (piece / pieces) * length;
      if (!near.lookFrom(outline[at] + alongX * place, outline[at + 1] + alongY * place)) continue;
      if (near.distances[near.nearest] > least) this.limit(near, near.nearest, 1);

      // The piece's middle walks uphill until a second leg is as near as the first.
      const middle = (place += length / pieces / 2);
      for (let round = 0; round < 3; round++) {
        if (!near.lookFrom(outline[at] + alongX * place, outline[at + 1] + alongY * place)) break;
        const first = near.nearest;
        const slope = near.awayX[first] * alongX + near.awayY[first] * alongY;
        const sign = slope < 0 ? -1 : 1;
        const second = this.nextTie(near, first, sign * alongX, sign * alongY);
        place += sign * this.walk;
        if (second === NO_SIGHTING || Math.abs(place - middle) > length / pieces || place < 0 || place > length) break;
        if (round < 2 && this.walk > 0.002) continue;
        const counterSlope = near.awayX[second] * alongX + near.awayY[second] * alongY;
        if (slope * counterSlope < 0 && near.distances[first] + Math.abs(slope) * this.walk > least) {
          this.limit(near, first, counterSlope / (counterSlope - slope));
          this.constraints.addDistance(near, second, slope / (slope - counterSlope));
        }
        break;
      }
    }
  }

  /** Starts probes along the rim of the ground that a leg senses: its two sides, and the outside of its corners. */
  private probeAround(near: NearLegs, leg: number, least: number, found: Set<number>): void {
    const { xy, legStarts, legCount } = near.flatRoutes;
    const { radius } = this;
    const at = 2 * legStarts[leg];
    const dx = xy[at + 2] - xy[at];
    const dy = xy[at + 3] - xy[at + 1];
    const heading = Math.atan2(dy, dx);
    const sideX = -Math.sin(heading) * radius;
    const sideY = Math.cos(heading) * radius;
    const pieces = Math.ceil(norm(dx, dy) / (PROBE_SPACING * radius)) || 1;
    for (let probe = 0; probe < 2 * (pieces + 1); probe++) {
      const side = probe & 1 ? 1 : -1;
      this.x = xy[at] + (dx * (probe >> 1)) / pieces + side * sideX;
      this.y = xy[at + 1] + (dy * (probe >> 1)) / pieces + side * sideY;
      this.climb(near, least, found);
    }
    const isFirst = leg === 0 || legStarts[leg - 1] + 1 !== legStarts[leg];
    const isLast = leg === legCount - 1 || legStarts[leg + 1] !== legStarts[leg] + 1;
    if (isFirst) this.fan(near, at, heading + Math.PI / 2, Math.PI, least, found);
    const nextX = isLast ? -dx : xy[at + 4] - xy[at + 2];
    const nextY = isLast ? -dy : xy[at + 5] - xy[at + 3];
    const turn = Math.atan2(dx * nextY - dy * nextX, dx * nextX + dy * nextY);
    this.fan(near, at + 2, heading - (Math.sign(turn) * Math.PI) / 2, turn, least, found);
  }

  private fan(near: NearLegs, at: number, first: number, sweep: number, least: number, found: Set<number>): void {
    const steps = Math.ceil(Math.abs(sweep) / FAN_STEP);
    for (let step = 1; step < steps; step++) {
      this.x = near.flatRoutes.xy[at] + this.radius * Math.cos(first + (sweep * step) / steps);
      this.y = near.flatRoutes.xy[at + 1] + this.radius * Math.sin(first + (sweep * step) / steps);
      this.climb(near, least, found);
    }
  }

  /** Walks the probe away from its nearest leg onto a ridge, and up the ridge to a peak. */
  private climb(near: NearLegs, least: number, found: Set<number>): void {
    const { distances, awayX, awayY } = near;
    let walkLeft = LONGEST_WALK * this.radius;
    for (let round = 0; round < 4 && near.lookFrom(this.x, this.y); round++) {
      const first = near.nearest;
      if (distances[first] < least - 0.5 * this.radius) return;
      const second = this.nextTie(near, first, awayX[first], awayY[first]);
      if (second === NO_SIGHTING || this.walk > walkLeft) {
        if (round === 0) this.limitOpenGround(near);
        return;
      }
      this.advance(near, awayX[first] * this.walk, awayY[first] * this.walk);

      const across = norm(awayX[first] - awayX[second], awayY[first] - awayY[second]);
      let ridgeX = (awayY[second] - awayY[first]) / across;
      let ridgeY = (awayX[first] - awayX[second]) / across;
      const slope = ridgeX * awayX[first] + ridgeY * awayY[first];
      if (slope < 0) {
        ridgeX = -ridgeX;
        ridgeY = -ridgeY;
      }
      const rise = Math.abs(slope);
      if (distances[first] + rise * walkLeft < least - 0.05 * this.radius) return;
      if (round === 0 && distances[first] > least && (rise < LEVEL_RIDGE || distances[first] > this.radius)) {
        if (this.isOnGround()) {
          this.limit(near, first, 0.5);
          this.constraints.addDistance(near, second, 0.5);
        }
      }

      const third = this.nextTie(near, first, ridgeX, ridgeY, second);
      if (third === NO_SIGHTING || this.walk > walkLeft) return;
      walkLeft -= this.walk;
      this.advance(near, ridgeX * this.walk, ridgeY * this.walk);
      if (this.walk < 0.004 && round > 0) {
        if (distances[first] <= least || this.limitPeak(near, first, second, third, found)) return;
        // No peak after all: another ridge leads on from here.
        this.x += ridgeX * 0.05;
        this.y += ridgeY * 0.05;
      }
    }
  }

  /** False when the three legs do not surround the probe. */
  private limitPeak(near: NearLegs, first: number, second: number, third: number, found: Set<number>): boolean {
    const { awayX, awayY } = near;
    const firstWeight = awayX[second] * awayY[third] - awayY[second] * awayX[third];
    const secondWeight = awayX[third] * awayY[first] - awayY[third] * awayX[first];
    const thirdWeight = awayX[first] * awayY[second] - awayY[first] * awayX[second];
    const sum = firstWeight + secondWeight + thirdWeight;
    if (!(Math.min(firstWeight / sum, secondWeight / sum, thirdWeight / sum) > -0.01)) return false;
    const key = (Math.round(this.x * 50) * 40_009 + Math.round(this.y * 50)) | 0;
    if (found.has(key) || !this.isOnGround()) return true;
    found.add(key);
    this.limit(near, first, firstWeight / sum);
    this.constraints.addDistance(near, second, secondWeight / sum);
    this.constraints.addDistance(near, third, thirdWeight / sum);
    return true;
  }

  /** Ground just beyond the rim with no other leg in sight draws the nearest leg toward it. */
  private limitOpenGround(near: NearLegs): void {
    const beyond = 1.1 * this.radius - near.distances[near.nearest];
    this.advance(near, near.awayX[near.nearest] * beyond, near.awayY[near.nearest] * beyond);
    if (this.isOnGround()) this.limit(near, near.nearest, 1);
  }

  /** The leg that first comes as near as the `first` one while the probe walks in a direction. Sets `walk`. */
  private nextTie(near: NearLegs, first: number, x: number, y: number, skipped = NO_SIGHTING): number {
    const { distances, awayX, awayY } = near;
    const rise = awayX[first] * x + awayY[first] * y;
    let tie = NO_SIGHTING;
    let walk = Infinity;
    for (let sighting = 0; sighting < near.count; sighting++) {
      const closing = rise - awayX[sighting] * x - awayY[sighting] * y;
      // Two legs that meet at a shallow corner are one side of a ridge, not both.
      const alike = awayX[sighting] * awayX[first] + awayY[sighting] * awayY[first] > 0.98;
      const alikeSkipped =
        skipped !== NO_SIGHTING && awayX[sighting] * awayX[skipped] + awayY[sighting] * awayY[skipped] > 0.999999;
      if (closing < 1e-6 || (alike && skipped === NO_SIGHTING && rise > 0.999) || alikeSkipped) continue;
      const needed = Math.max(0, distances[sighting] - distances[first]) / closing;
      if (needed < walk) {
        walk = needed;
        tie = sighting;
      }
    }
    this.walk = walk;
    return tie;
  }

  /** Moves the probe, and its distances with it to first order. */
  private advance(near: NearLegs, x: number, y: number): void {
    this.x += x;
    this.y += y;
    for (let sighting = 0; sighting < near.count; sighting++) {
      near.distances[sighting] += near.awayX[sighting] * x + near.awayY[sighting] * y;
    }
  }

  private isOnGround(): boolean {
    return this.ground.contains({ x: this.x, y: this.y });
  }

  private limit(near: NearLegs, sighting: number, weight: number): void {
    this.constraints.begin(this.radius);
    this.constraints.addDistance(near, sighting, weight);
  }
}

import { offsetRegion } from "../geometry/clipping.js";
import { CloudGrid } from "../geometry/cloudGrid.js";
import { lineFinder, marksNear } from "../geometry/cutLines.js";
import { distance, type Point } from "../geometry/point.js";
import { toCloud } from "../geometry/pointCloud.js";
import { samplePolyline, type Polyline } from "../geometry/polyline.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import type { Site } from "../model/site.js";
import { Patches, type Spot } from "./patches.js";

/** In metres: how far beyond half a bead a point still counts as sealed, and how far a stroke may lie from a crack. */
const [BEAD_SLACK, AIM_TOLERANCE] = [0.005, 0.03];
/** In metres. A place is sealed twice by passes that lie this near on the deck, and this far apart along the strokes. */
const [SAME_PLACE, ANOTHER_PASS] = [0.015, 0.2];
const SAMPLE_SPACING = 0.016;

/** Where beads lie, whoever laid them and whenever. Amounts are metres of stroke. */
export interface BeadCheck {
  /** 1 for each of the site's crack points that is sealed. */
  readonly isSealed: Uint8Array;
  readonly offCrack: readonly Spot[];
  readonly twice: readonly Spot[];
  readonly onNoSeal: readonly Spot[];
}

export interface Beads {
  readonly strokes: readonly Polyline[];
  /** Laid before, and not judged. */
  readonly earlier: readonly Polyline[];
  readonly beadWidth: number;
  /** By how many metres the poses that aimed the strokes may have been wrong. */
  readonly poseError: number;
}

export function checkBeads(site: Site, { strokes, earlier, beadWidth, poseError }: Beads): BeadCheck {
  const cracks = new CloudGrid(site.crackPoints);
  const isSealed = marksNear(
    site.crackPoints,
    [...strokes, ...earlier],
    beadWidth / 2 + BEAD_SLACK + poseError,
    cracks,
  );

  const samples: Point[] = [];
  const metres: number[] = [];
  const alongs: number[] = [];
  let along = 0;
  for (const stroke of strokes) {
    samplePolyline(stroke, SAMPLE_SPACING).forEach((sample, at) => {
      metres.push(at > 0 ? distance(sample, samples[samples.length - 1]) : 0);
      alongs.push((along += metres[metres.length - 1]));
      samples.push(sample);
    });
  }
  // A crack in a coarse mask runs on between the centres of its pixels.
  const lineAt = lineFinder(site.crackLines ?? [], AIM_TOLERANCE + poseError);
  const beads = new CloudGrid(toCloud(samples));
  const [offCrack, twice, onNoSeal] = [new Patches(), new Patches(), new Patches()];
  const barred = site.noSeal && new RegionIndex(offsetRegion(site.noSeal, beadWidth / 2 - BEAD_SLACK - poseError));
  samples.forEach((sample, at) => {
    const isOnCrack = cracks.someNear(sample, sample, AIM_TOLERANCE + poseError, () => true) || lineAt(sample) >= 0;
    if (barred?.contains(sample)) onNoSeal.add(sample.x, sample.y, metres[at] || BEAD_SLACK);
    if (!isOnCrack) offCrack.add(sample.x, sample.y, metres[at]);
    if (beads.someNear(sample, sample, SAME_PLACE, (other) => alongs[other] < alongs[at] - ANOTHER_PASS)) {
      twice.add(sample.x, sample.y, metres[at]);
    }
  });
  return { isSealed, offCrack: offCrack.list(), twice: twice.list(), onNoSeal: onNoSeal.list() };
}

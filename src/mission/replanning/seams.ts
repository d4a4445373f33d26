import { coverOf } from "../../geometry/beadLines.js";
import { CloudGrid } from "../../geometry/cloudGrid.js";
import { least } from "../../geometry/least.js";
import { distance, type Point } from "../../geometry/point.js";
import { cloudPoint, toCloud, type PointCloud } from "../../geometry/pointCloud.js";
import { samplePolyline, type Polyline } from "../../geometry/polyline.js";
import { CRACK_SAMPLE_SPACING } from "../../model/site.js";

/** In metres. */
const STEP = 0.005;

export interface Seams {
  /** The beads, less their last centimetres at each seam. */
  readonly sealed: readonly Polyline[];
  /** The crack under those beads' round ends. */
  readonly points: PointCloud;
}

/**
 * A bead that was broken off covers a little more of its crack than the nozzle has passed over. Left so, the next stroke
 * would begin a bead's width on. This opens that piece again, wherever `open` points that are `inReach` go on from it.
 */
export function seamsOf(
  open: PointCloud,
  beads: readonly Polyline[],
  beadWidth: number,
  inReach: (place: Point) => boolean,
): Seams {
  const [grid, { laid, planned }] = [new CloudGrid(open), coverOf(beadWidth)];
  const points: Point[] = [];
  const cutAtEnd = (bead: Polyline): Polyline => {
    const [end, near] = [bead.at(-1), [] as Point[]];
    if (end)
      grid.someNear(end, end, laid + CRACK_SAMPLE_SPACING + STEP, (index) => near.push(cloudPoint(open, index)) < 0);
    const next = end && near.length > 0 && least(near, (place) => distance(place, end));
    if (!next || !inReach(next)) return bead;
    points.push(...samplePolyline([end, next], CRACK_SAMPLE_SPACING).slice(1, -1));
    const last = bead.findLastIndex((corner) => distance(corner, end) >= planned);
    const tail = last < 0 ? [] : samplePolyline(bead.slice(last, last + 2), STEP);
    return [...bead.slice(0, Math.max(0, last)), ...tail.filter((corner) => distance(corner, end) >= planned)];
  };
  const sealed = beads.map((bead) => cutAtEnd(cutAtEnd(bead.toReversed()).toReversed()));
  return { sealed: sealed.filter((bead) => bead.length > 0), points: toCloud(points) };
}

import { greatestShare } from "./bisect.js";
import { CloudGrid } from "./cloudGrid.js";
import { lerp, type Point } from "./point.js";
import { cloudSize, type PointCloud } from "./pointCloud.js";
import { samplePolyline, segmentsOf, type Polyline } from "./polyline.js";
import { distanceToSegment } from "./segment.js";
import { SegmentIndex } from "./segmentIndex.js";

const HALVINGS = 6;

/** A line in pieces that each have one label. It is looked at every `spacing`, and cut where the label changes. */
export function cutByLabel<Label>(line: Polyline, spacing: number, labelOf: (place: Point) => Label) {
  const samples = samplePolyline(line, spacing);
  const pieces = samples.slice(0, 1).map((first) => ({ label: labelOf(first), line: [first] }));
  for (const [from, to] of segmentsOf(samples)) {
    const [last, label] = [pieces[pieces.length - 1], labelOf(to)];
    if (label !== last.label) {
      const cut = lerp(
        from,
        to,
        greatestShare((share) => labelOf(lerp(from, to, share)) === last.label, HALVINGS),
      );
      last.line.push(cut);
      pieces.push({ label, line: [cut] });
    }
    pieces[pieces.length - 1].line.push(to);
  }
  return pieces.length === 1 ? [{ ...pieces[0], line }] : (pieces as { label: Label; line: Polyline }[]);
}

/** Gives the number of the nearest line within `reach` of a place, or −1. */
export function lineFinder(lines: readonly Polyline[], reach: number): (place: Point) => number {
  const segments = lines.flatMap((line) => segmentsOf(line.length > 1 ? line : [...line, ...line]));
  const owners = lines.flatMap((line, at) => Array<number>(line.length && Math.max(1, line.length - 1)).fill(at));
  const index = new SegmentIndex(segments);
  return (place) => {
    let [owner, least] = [-1, reach];
    for (const at of index.near([place, place], reach)) {
      const gap = distanceToSegment(place, ...segments[at]);
      if (gap <= least) [owner, least] = [owners[at], gap];
    }
    return owner;
  };
}

/** 1 for each point that lies within `reach` of a line. */
export function marksNear(points: PointCloud, lines: readonly Polyline[], reach: number, grid = new CloudGrid(points)) {
  const marks = new Uint8Array(cloudSize(points));
  for (const line of lines) line.forEach((to, at) => grid.mark(line[Math.max(0, at - 1)], to, reach, marks));
  return marks;
}

import { CloudGrid } from "./cloudGrid.js";
import { clamp, type Point } from "./point.js";
import { cloudPoint, cloudSize, filterCloud, type PointCloud } from "./pointCloud.js";
import { samplePolyline, segmentsOf, type Polyline } from "./polyline.js";
import { spacingOf, traceLines } from "./traceLines.js";

/** In bead widths: the longest step between two corners of a bead line, and how far one may lie from any point. */
const [STEP, ON_CRACK] = [0.3, 0.15];
/** In metres. A bead of any width follows a crack as closely as one this wide, or better. */
export const USUAL_BEAD = 0.1;
/** Each round halves what is left of a crack's width. */
const MOST_ROUNDS = 4;

/**
 * How far from its line a bead is counted on, in metres. Plans keep some of a wide bead for errors of aim. A narrow one
 * has nothing to spare, or a crack of its own width would be sealed three times over; there the 5 mm that the promise
 * allows must do.
 */
export function coverOf(beadWidth: number): { planned: number; laid: number } {
  const planned = beadWidth / 2 - clamp(0.2 * beadWidth - 0.01, 0, 0.1 * beadWidth);
  return { planned, laid: Math.max(0.48 * beadWidth, planned + 0.004) };
}

export interface KnownLines {
  /** The lines that the points lie along, as far as they are known. */
  readonly lines?: readonly Polyline[];
  /** Where a bead has been laid already. */
  readonly sealed?: readonly Polyline[];
}

/**
 * Lines along which a bead seals every point once, with corners a few centimetres apart. A known line is kept where it
 * serves points that no earlier one does, and what is left over is traced. A speck is a line of one point.
 */
export function beadLines(points: PointCloud, beadWidth: number, { lines = [], sealed = [] }: KnownLines = {}) {
  const cover = new Cover(points, beadWidth);
  for (const line of sealed) cover.seal(line);
  const laid = lines.flatMap((line) => cover.lay(line));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const open = filterCloud(points, (_x, _y, index) => cover.isOpen(index));
    if (open.length === 0) break;
    for (const line of traceLines(open, beadWidth, cover.spacing)) laid.push(...cover.lay(line));
  }
  for (let index = 0; index < cloudSize(points); index++) {
    if (cover.isOpen(index)) laid.push(...cover.lay([cloudPoint(points, index)]));
  }
  return laid;
}

/** Which points the beads so far have sealed. */
class Cover {
  readonly spacing: number;
  private readonly grid: CloudGrid;
  private readonly isSealed: Uint8Array;
  private readonly radius: number;
  private readonly step: number;
  private readonly onCrack: number;

  constructor(points: PointCloud, beadWidth: number) {
    this.grid = new CloudGrid(points);
    this.isSealed = new Uint8Array(cloudSize(points));
    this.spacing = spacingOf(this.grid);
    this.radius = coverOf(beadWidth).planned;
    this.step = STEP * Math.min(beadWidth, USUAL_BEAD);
    this.onCrack = Math.max(ON_CRACK * Math.min(beadWidth, USUAL_BEAD), 0.75 * this.spacing);
  }

  readonly isOpen = (index: number): boolean => this.isSealed[index] === 0;

  seal(line: Polyline): void {
    for (const [from, to] of segmentsOf([line[0], ...line])) this.grid.mark(from, to, this.radius, this.isSealed);
  }

  /** Returns the pieces of a line that pass open points, and seals along them. */
  lay(line: Polyline): Polyline[] {
    const corners = samplePolyline(line, this.step);
    // A line may double back on itself, so it seals as it goes, but far enough behind not to hide its own way.
    const lag = 2 * Math.ceil((this.radius + this.onCrack) / this.step) + 2;
    const serves: boolean[] = [];
    const isKept = (at: number) => serves[at] || serves[at - 1] || serves[at + 1];
    const pieces: Point[][] = [];
    for (let at = 0, behind = -lag; behind < corners.length; at++, behind++) {
      if (at < corners.length) serves.push(this.grid.someNear(corners[at], corners[at], this.onCrack, this.isOpen));
      if (behind < 0 || !isKept(behind)) continue;
      const goesOn = behind > 0 && isKept(behind - 1);
      if (goesOn) pieces[pieces.length - 1].push(corners[behind]);
      else pieces.push([corners[behind]]);
      this.grid.mark(corners[goesOn ? behind - 1 : behind], corners[behind], this.radius, this.isSealed);
    }
    return pieces;
  }
}

import { USUAL_BEAD } from "../geometry/beadLines.js";
import { lineFinder } from "../geometry/cutLines.js";
import { add, cross, lerp, magnitude, scale, subtract, type Point } from "../geometry/point.js";
import { toCloud } from "../geometry/pointCloud.js";
import { polylineLength } from "../geometry/polyline.js";
import { traceLines } from "../geometry/traceLines.js";
import type { SeenLine } from "../model/sightings.js";
import type { Lens, Size } from "./lens.js";

/** In metres. A pixel that takes in more of the deck, as near the horizon, is too coarse to aim a nozzle by. */
const COARSEST_PIXEL = 0.03;
/** In metres: pixels are pooled in squares of this side before they are traced. */
const POOL = 0.004;
/** More than this share of a picture is a shadow, a puddle or a network's fault. */
const GREATEST_SHARE = 0.25;
/** In metres: a shorter line is mostly its ends, and its area tells no width. */
const LEAST_MEASURED = 0.05;

export interface CrackMask extends Size {
  /** Bytes from one row to the next. */
  readonly step: number;
  readonly data: Uint8Array;
}

/** The first three rows of the matrix from the optical frame to the map. */
export type CameraPose = readonly (readonly number[])[];

/** Some pixels' worth of crack. */
interface Speck {
  x: number;
  y: number;
  area: number;
}

/** The centre line and width of each crack in a mask, on the plane z = 0. Returns the reason, if it cannot be read. */
export function maskLines(mask: CrackMask, lens: Lens, pose: CameraPose, crackClass: number): SeenLine[] | string {
  if (!(pose[2][3] > 0)) return "by tf the camera is not above the deck, which is at z = 0 in the map frame";
  const pixels = crackPixels(mask, crackClass);
  if (pixels.length > GREATEST_SHARE * mask.width * mask.height) {
    return `over ${100 * GREATEST_SHARE}% of one is crack; check crack_class`;
  }
  const { specks, spacing } = specksOf(pixels, mask.width, lens, pose);
  const lines = specks.length > 0 ? traceLines(toCloud(specks), USUAL_BEAD, spacing) : [];
  const [areas, lineAt] = [lines.map(() => 0), lineFinder(lines, USUAL_BEAD)];
  for (const speck of specks) {
    const at = lineAt(speck);
    if (at >= 0) areas[at] += speck.area;
  }
  const camera = { x: pose[0][3], y: pose[1][3] };
  return lines.map((line, at) => {
    const length = polylineLength(line);
    const width = length >= LEAST_MEASURED ? areas[at] / length : undefined;
    return Object.assign(
      line.map((point) => add(camera, point)),
      { width },
    );
  });
}

/** Each as row × width + column. */
function crackPixels({ width, height, step, data }: CrackMask, crackClass: number): number[] {
  const [least, most] = crackClass ? [crackClass, crackClass] : [128, 255];
  const pixels: number[] = [];
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const value = data[row * step + column];
      if (value >= least && value <= most) pixels.push(row * width + column);
    }
  }
  return pixels;
}

/** Places count from the point under the camera. `spacing` is the widest gap between specks of neighbouring pixels. */
function specksOf(pixels: readonly number[], width: number, lens: Lens, [first, second, third]: CameraPose) {
  const onDeck = (column: number, row: number): Point => {
    const { x, y } = lens.rayAt(column, row);
    const reach = -third[3] / (third[0] * x + third[1] * y + third[2]);
    const way = { x: first[0] * x + first[1] * y + first[2], y: second[0] * x + second[1] * y + second[2] };
    return scale(way, reach > 0 ? reach : NaN);
  };
  const pools = new Map<number, Speck>();
  let spacing = POOL;
  for (const pixel of pixels) {
    const [column, row] = [pixel % width, Math.floor(pixel / width)];
    const [corner, right, below] = [onDeck(column, row), onDeck(column + 1, row), onDeck(column, row + 1)];
    const [across, down] = [subtract(right, corner), subtract(below, corner)];
    const size = Math.max(magnitude(across), magnitude(down));
    if (!(size <= COARSEST_PIXEL)) continue;
    spacing = Math.max(spacing, size);
    const [{ x, y }, area] = [lerp(right, below, 0.5), Math.abs(cross(across, down))];
    const key = Math.floor(x / POOL) * 2 ** 20 + Math.floor(y / POOL);
    const speck = pools.get(key) ?? { x, y, area: 0 };
    pools.set(key, speck);
    speck.area += area;
    speck.x += ((x - speck.x) * area) / speck.area;
    speck.y += ((y - speck.y) * area) / speck.area;
  }
  return { specks: [...pools.values()], spacing: Math.SQRT2 * spacing };
}

import { cloudSize, type PointCloud } from "../geometry/pointCloud.js";
import { polylineLength } from "../geometry/polyline.js";
import type { ThinnedCloud } from "../geometry/thinCloud.js";
import type { Figures } from "../model/assessment.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";

const NEIGHBOURHOOD_M = 0.25;
const MOST_SAMPLES = 2000;

export interface Sealant {
  /** Of the cracks within reach. */
  readonly crackLengthM: number;
  /** By length: the survey's own widths where it gives them, and else the setting. */
  readonly meanWidthM: number;
  readonly litres: number;
}

/** `dots` are the site's crack points, thinned; a mask's cracks are measured on them. */
export function sealantNeeded(site: Site, dots: ThinnedCloud, figures: Figures, settings: Settings): Sealant {
  const lengths = site.crackLines?.map(polylineLength);
  const surveyedM = lengths
    ? lengths.reduce((sum, length) => sum + length, 0)
    : strokeLength(dots.points, Math.max(NEIGHBOURHOOD_M, 3 * dots.dotSize));
  const crackLengthM = (surveyedM * figures.reachableCrackPoints) / Math.max(1, cloudSize(site.crackPoints));
  const widthOf = (line: number): number => site.crackWidths?.[line] ?? settings.crackWidth;
  const areaM2 = lengths?.reduce((sum, length, line) => sum + length * widthOf(line), 0);
  const meanWidthM = areaM2 ? areaM2 / surveyedM : settings.crackWidth;
  return { crackLengthM, meanWidthM, litres: 1000 * crackLengthM * meanWidthM * settings.crackDepth };
}

/**
 * The length of the strokes that the points trace, whatever their width or heading. The n points within `radius` of a
 * point cover 2 × radius of its stroke, so that point stands for 2 × radius ÷ n.
 */
function strokeLength(points: PointCloud, radius: number): number {
  const count = cloudSize(points);
  const cells = new Map<number, number[]>();
  const cellOf = (at: number): number =>
    Math.floor((points[at] - points[0]) / radius) + 2 ** 20 * Math.floor((points[at + 1] - points[1]) / radius);
  for (let at = 0; at < points.length; at += 2) {
    const cell = cells.get(cellOf(at));
    if (cell) cell.push(at);
    else cells.set(cellOf(at), [at]);
  }
  const around = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => column + 2 ** 20 * row));
  const samples = Math.min(count, MOST_SAMPLES);
  let length = 0;
  for (let sample = 0; sample < samples; sample++) {
    // Steps of the golden ratio cannot fall in step with the rows of a mask.
    const at = 2 * (samples === count ? sample : Math.floor(((sample * 0.618034) % 1) * count));
    let neighbours = 0;
    for (const step of around) {
      for (const other of cells.get(cellOf(at) + step) ?? []) {
        if ((points[other] - points[at]) ** 2 + (points[other + 1] - points[at + 1]) ** 2 <= radius ** 2) neighbours++;
      }
    }
    length += ((2 * radius) / neighbours) * (count / samples);
  }
  return length;
}

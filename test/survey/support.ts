import { regionArea, regionBounds } from "../../src/geometry/region.js";

import type { Site } from "../../src/model/site.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { readSite } from "../../src/survey/readSite.js";
import type { Picture } from "../support/surveyFiles.js";

export const [WIDTH, HEIGHT, RESOLUTION] = [61, 40, 0.1];

/** An L-shaped crack with no symmetry, so that any flip or turn shows. */
export const isCrack = (column: number, row: number): boolean =>
  (row === 5 && column >= 20 && column < 50) || (column === 20 && row > 5 && row < 15);

type Samples = ReturnType<Picture["paint"]>;

/** `margin`, if given, paints the ten leftmost columns. */
export const crackPicture = (crack: Samples, deck: Samples, margin = deck): Picture => ({
  width: WIDTH,
  height: HEIGHT,
  paint: (column, row) => (isCrack(column, row) ? crack : column < 10 ? margin : deck),
});

/** The centres of the crack's pixels, from the bottom row up, with y pointing up. */
export const CRACK_POINTS = Array.from({ length: WIDTH * HEIGHT }, (_, at) => [at % WIDTH, Math.floor(at / WIDTH)])
  .filter(([column, up]) => isCrack(column, HEIGHT - 1 - up))
  .flatMap(([column, up]) => [(column + 0.5) * RESOLUTION, (up + 0.5) * RESOLUTION]);

export const read = (path: string, given: Partial<Settings> = {}) => readSite(path, makeSettings(given));

/** A site to a tenth of a millimetre, for comparing two readings. */
export function digestOf({ ground, crackPoints }: Site) {
  const round = (value: number): number => Math.round(value * 1e4) / 1e4 + 0;
  const { minX, minY, maxX, maxY } = regionBounds(ground);
  return {
    area: Math.round(regionArea(ground) * 100) / 100,
    bounds: [minX, minY, maxX, maxY].map(round),
    cracks: Array.from(crackPoints, round),
  };
}

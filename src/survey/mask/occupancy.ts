import { add, rotate, scale, type Point } from "../../geometry/point.js";
import { InputError } from "../../model/inputError.js";
import { faintShades, maskOf, pixelCount, type Raster, type Shade } from "../image/raster.js";
import { checkCrackPoints } from "../limits.js";
import { percentText, type Reading, type Transform } from "../survey.js";
import type { PlacedMask } from "./maskLayer.js";

export const UNKNOWN = -1;

export interface GridPose {
  /** Metres a cell. */
  readonly resolution: number;
  /** The outer corner of cell (0, 0), and the direction of a row. */
  readonly origin: Point & { readonly yaw: number };
}

export const gridPlacement =
  ({ resolution, origin }: GridPose): Transform =>
  (cell) =>
    add(origin, rotate(scale(cell, resolution), origin.yaw));

/** Sorts cells by their occupancy: 0 to 100, or unknown. In a second file, occupied cells are no cracks but walls. */
export function occupancyMasks(
  raster: Raster,
  occupancyOf: (shade: Shade) => number,
  { name, use, settings }: Reading,
): Pick<PlacedMask, "cracks" | "deck" | "faint"> {
  const known = raster.shades.filter((shade) => occupancyOf(shade) !== UNKNOWN);
  if (!known.length) throw new InputError(`Every cell of ${name} is unknown and none is free, so it shows no deck.`);
  // Some publishers write 1 for occupied.
  const certain = known.every((shade) => occupancyOf(shade) <= 1) ? 1 : 100;
  const threshold = (use === "survey" && settings.threshold) || 0.5;
  const isOccupied = (shade: Shade): boolean => occupancyOf(shade) / certain >= threshold;
  if (use !== "survey") {
    return {
      cracks: maskOf(raster, []),
      deck: maskOf(
        raster,
        known.filter((shade) => !isOccupied(shade)),
      ),
    };
  }
  const occupied = known.filter(isOccupied);
  const share = pixelCount(occupied) / pixelCount(known);
  if (share > 0.5) {
    throw new InputError(
      `${name} is mostly crack: ${percentText(share)} of its known cells are occupied. Occupied means crack and free ` +
        "means sound deck; if they are swapped, change negate in the map's YAML file.",
    );
  }
  const strongest = known.reduce((most, shade) => Math.max(most, occupancyOf(shade)), 0);
  if (!occupied.length && strongest > 0 && !settings.threshold) {
    throw new InputError(
      `No cell of ${name} reaches an occupancy of 50; the highest is ${strongest}. Set a lower threshold, ` +
        "or a threshold of 0.5 if it has no cracks.",
    );
  }
  checkCrackPoints(pixelCount(occupied), name);
  const faint = faintShades(known, (shade) => occupancyOf(shade) / certain, threshold);
  return { cracks: maskOf(raster, occupied), deck: maskOf(raster, known), faint: maskOf(raster, faint) };
}

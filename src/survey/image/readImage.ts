import { scale } from "../../geometry/point.js";
import { InputError } from "../../model/inputError.js";
import { readInputFile } from "../../model/inputFile.js";
import { LIMITS } from "../limits.js";
import { both, combineMasks, type Mask } from "../mask/mask.js";
import type { PlacedMask } from "../mask/maskLayer.js";
import { MAP_FRAME, type Reading } from "../survey.js";
import { decodeImage, type DecodedImage } from "./decodeImage.js";
import { findCracks } from "./findCracks.js";
import { maskOf, type Shade } from "./raster.js";
import { readWorldFile } from "./worldFile.js";

/** A mask, placed by its own GeoTIFF tags, by a world file, or else by the `resolution` setting. */
export async function readImage(reading: Reading): Promise<PlacedMask> {
  const image = await decodeImage(await readInputFile(reading.name, LIMITS.imageBytes), reading.name);
  const placed = await placeImage(image, reading);
  const { cracks, deck, inferred } = findCracks(image, reading);
  const select = (shades: readonly Shade[]): Mask => {
    const mask = maskOf(image.raster, shades);
    return image.valid ? combineMasks(mask, image.valid, both) : mask;
  };
  return { ...placed, cracks: select(cracks), deck: select(deck), inferred };
}

async function placeImage(
  image: DecodedImage,
  reading: Reading,
): Promise<Pick<PlacedMask, "placement" | "crs" | "placedBy">> {
  const { name, settings, notes } = reading;
  const world = image.placement ? undefined : await readWorldFile(name);
  const fromTop = image.placement ?? world?.placement;
  if (fromTop) {
    const placedBy = world?.path ?? "its GeoTIFF tags";
    notes.push(`Placed by ${placedBy}.`);
    const height = image.raster.rows.length;
    return { placement: ({ x, y }) => fromTop({ x, y: height - y }), crs: image.crs ?? world?.crs, placedBy };
  }
  if (!settings.resolution) {
    throw new InputError(
      `${name} does not say how large a pixel is on the deck. Pass --resolution in metres a pixel, ` +
        "such as --resolution 0.01, or give a map YAML, GeoTIFF or world file.",
    );
  }
  return { placement: (cell) => scale(cell, settings.resolution), crs: MAP_FRAME };
}

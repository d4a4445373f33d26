import type { GeoTIFF, GeoTIFFImage } from "geotiff";
import { InputError } from "../../model/inputError.js";
import { checkPixels } from "../limits.js";
import type { Mask } from "../mask/mask.js";
import type { DecodedImage } from "./decodeImage.js";
import { crsOfTiff, placementOfTiff } from "./geoTiff.js";
import { maskOf } from "./raster.js";
import { decodeWithSharp } from "./sharpImage.js";
import { decodeSamples } from "./tiffSamples.js";
import { CMYK, hasLevels, PALETTE, photometricOf, RGB } from "./tiffTags.js";

const [LERC, ZSTD] = [34_887, 50_000];
const [IS_OVERVIEW, IS_MASK] = [1, 4];
const MAX_DIRECTORIES = 32;

export async function decodeTiff(bytes: Buffer, path: string): Promise<DecodedImage> {
  const { fromArrayBuffer } = await import("geotiff");
  const isWhole = bytes.byteLength === bytes.buffer.byteLength;
  const tiff = await fromArrayBuffer((isWhole ? bytes.buffer : Uint8Array.from(bytes).buffer) as ArrayBuffer);
  const image = await tiff.getImage();
  checkPixels(image.getWidth(), image.getHeight(), path);
  checkBands(image, path);
  const noData = image.getGDALNoData() ?? undefined;
  const depth = image.getBitsPerSample();
  // libvips stretches samples of under 8 bits to 8.
  const stretched = noData !== undefined && depth < 8 ? (noData * 255) / (2 ** depth - 1) : noData;
  return {
    raster: await (suitsSharp(image) ? decodeWithSharp(bytes, path, stretched) : decodeSamples(image, path, 0)),
    valid: await validityMask(tiff, image, path),
    hasNoData: noData !== undefined || !hasLevels(image),
    placement: await placementOfTiff(image, path),
    crs: crsOfTiff(image),
  };
}

/** libvips is the faster, but lacks two compressions, would rescale wide samples, and loses a palette's indices. */
const suitsSharp = (image: GeoTIFFImage): boolean =>
  hasLevels(image) &&
  [1, 2, 4, 8, 16].includes(image.getBitsPerSample()) &&
  photometricOf(image) !== PALETTE &&
  ![LERC, ZSTD].includes(image.fileDirectory.getValue("Compression") ?? 0);

/** A band that is neither colour nor marked as alpha holds something else, such as another class's probability. */
function checkBands(image: GeoTIFFImage, path: string): void {
  const bands = image.getSamplesPerPixel();
  const hasAlpha = Boolean(image.fileDirectory.getValue("ExtraSamples")?.[0]);
  const colours = photometricOf(image) < RGB ? 1 : photometricOf(image) === CMYK ? 4 : 3;
  if (bands === 1 || (hasLevels(image) && [colours, 3].includes(bands - Number(hasAlpha)))) return;
  throw new InputError(`${path} has ${bands} bands. Save the band that marks the cracks as a file of its own.`);
}

/** GDAL may keep no-data in a second, 1-bit image. Any other full image is a page that would go unread. */
async function validityMask(tiff: GeoTIFF, first: GeoTIFFImage, path: string): Promise<Mask | undefined> {
  for (let [index, image] = [1, first]; index < MAX_DIRECTORIES && image.fileDirectory.nextIFDByteOffset; index++) {
    image = await tiff.getImage(index);
    const type = Number((await image.fileDirectory.loadValue("NewSubfileType")) ?? 0);
    if (type & IS_OVERVIEW || image.getWidth() !== first.getWidth() || image.getHeight() !== first.getHeight())
      continue;
    if (!(type & IS_MASK)) throw new InputError(`${path} has several pages. Save the mask as a file of its own.`);
    const validity = await decodeSamples(image, path, index);
    const valid = validity.shades.filter(({ label }) => label !== 0);
    return maskOf(validity, valid);
  }
  return undefined;
}

import type { GeoTIFF, GeoTIFFImage } from "geotiff";
import { InputError } from "../../model/inputError.js";
import { checkPixels } from "../limits.js";
import type { Mask } from "../mask/mask.js";
import type { DecodedImage } from "./decodeImage.js";
import { crsOfTiff, placementOfTiff } from "./geoTiff.js";
import { maskOf, RasterBuilder, type PixelFormat, type Raster, type Samples } from "./raster.js";
import { decodeWithSharp } from "./sharpImage.js";

const [WHITE_IS_ZERO, PALETTE] = [0, 3];
const UNSIGNED = 1;
const [IS_OVERVIEW, IS_MASK] = [1, 4];
const MAX_DIRECTORIES = 32;
const PIXELS_A_READ = 4e6;

export async function decodeTiff(bytes: Buffer, name: string): Promise<DecodedImage> {
  const { fromArrayBuffer } = await import("geotiff");
  const isWhole = bytes.byteLength === bytes.buffer.byteLength;
  const tiff = await fromArrayBuffer((isWhole ? bytes.buffer : Uint8Array.from(bytes).buffer) as ArrayBuffer);
  const image = await tiff.getImage();
  checkPixels(image.getWidth(), image.getHeight(), name);
  const noData = image.getGDALNoData() ?? undefined;
  // libvips is faster and knows more compressions, but would rescale wide samples and lose a palette's indices.
  const isPlain =
    image.getBitsPerSample() <= 8 && image.getSampleFormat() === UNSIGNED && photometricOf(image) !== PALETTE;
  const sharpNoData = noData !== undefined && image.getBitsPerSample() === 1 ? 255 * noData : noData;
  const raster = isPlain ? await decodeWithSharp(bytes, name, sharpNoData) : await decodeSamples(image, name, noData);
  return {
    raster,
    valid: await validityMask(tiff, raster, name),
    hasNoData: noData !== undefined || image.getSampleFormat() !== UNSIGNED,
    placement: await placementOfTiff(image, name),
    crs: crsOfTiff(image),
  };
}

const photometricOf = (image: GeoTIFFImage): unknown => image.fileDirectory.getValue("PhotometricInterpretation");

async function decodeSamples(image: GeoTIFFImage, name: string, noData?: number): Promise<Raster> {
  const [width, height, channels] = [image.getWidth(), image.getHeight(), image.getSamplesPerPixel()];
  const isInteger = image.getSampleFormat() === UNSIGNED && image.getBitsPerSample() <= 16;
  if (channels > (isInteger ? 4 : 1)) {
    throw new InputError(`${name} has ${channels} bands. Save the band that marks the cracks as a file of its own.`);
  }
  checkPixels(image.getTileWidth(), image.getTileHeight(), name);
  const missing = noData === undefined ? undefined : image.getBitsPerSample() === 32 ? nearest(noData, image) : noData;
  const format = { width, height, channels, noData: missing === undefined ? missing : [missing, missing, missing] };
  const builder = new RasterBuilder({ ...format, ...(isInteger ? await integerScale(image) : {}) }, name);
  // Whole strips or tiles at a time, or they would be decoded again for each band of rows.
  const step = image.getTileHeight() * Math.ceil(PIXELS_A_READ / width / image.getTileHeight());
  for (let top = 0; top < height; top += step) {
    const window = [0, top, width, Math.min(height, top + step)];
    builder.addRows((await image.readRasters({ window, interleave: true })) as Samples);
  }
  return builder.finish();
}

/** The tag is decimal text, and a 32-bit float holds only the nearest number to it. */
const nearest = (value: number, image: GeoTIFFImage): number =>
  image.getSampleFormat() === 3 ? Math.fround(value) : value;

async function integerScale(image: GeoTIFFImage): Promise<Pick<PixelFormat, "white" | "palette">> {
  const white = 2 ** image.getBitsPerSample() - 1;
  const byIndex = (colour: (index: number) => number[]) => Array.from({ length: white + 1 }, (_, at) => colour(at));
  if (photometricOf(image) === WHITE_IS_ZERO) return { white, palette: byIndex((at) => Array(3).fill(white - at)) };
  if (photometricOf(image) !== PALETTE) return { white };
  const table = (await image.fileDirectory.loadValue("ColorMap")) ?? [];
  return { white: 255, palette: byIndex((at) => [0, 1, 2].map((plane) => table[plane * (white + 1) + at] >> 8)) };
}

/** GDAL may keep no-data in a second, 1-bit image. Any other full image is a page that would go unread. */
async function validityMask(tiff: GeoTIFF, { width, rows }: Raster, name: string): Promise<Mask | undefined> {
  let image = await tiff.getImage();
  for (let index = 1; index < MAX_DIRECTORIES && image.fileDirectory.nextIFDByteOffset; index++) {
    image = await tiff.getImage(index);
    const type = Number((await image.fileDirectory.loadValue("NewSubfileType")) ?? 0);
    if (type & IS_OVERVIEW || image.getWidth() !== width || image.getHeight() !== rows.length) continue;
    if (!(type & IS_MASK)) throw new InputError(`${name} has several pages. Save the mask as a file of its own.`);
    const validity = await decodeSamples(image, name);
    return maskOf(
      validity,
      validity.shades.filter(({ label }) => label !== 0),
    );
  }
  return undefined;
}

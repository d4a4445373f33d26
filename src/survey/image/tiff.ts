import type { GeoTIFF, GeoTIFFImage } from "geotiff";
import { InputError } from "../../model/inputError.js";
import { checkPixels } from "../limits.js";
import type { Mask } from "../mask/mask.js";
import type { DecodedImage } from "./decodeImage.js";
import { crsOfTiff, placementOfTiff } from "./geoTiff.js";
import { maskOf, RasterBuilder, type PixelFormat, type Raster, type Samples } from "./raster.js";
import { decodeWithSharp } from "./sharpImage.js";

const [WHITE_IS_ZERO, RGB, PALETTE, CMYK] = [0, 2, 3, 5];
const [LERC, ZSTD] = [34_887, 50_000];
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
  checkBands(image, name);
  const depth = image.getBitsPerSample();
  // libvips stretches samples of under 8 bits to 8.
  const stretched = noData !== undefined && depth < 8 ? (noData * 255) / (2 ** depth - 1) : noData;
  const raster = suitsSharp(image)
    ? await decodeWithSharp(bytes, name, stretched)
    : await decodeSamples(image, name, noData);
  return {
    raster,
    valid: await validityMask(tiff, raster, name),
    hasNoData: noData !== undefined || image.getSampleFormat() !== UNSIGNED,
    placement: await placementOfTiff(image, name),
    crs: crsOfTiff(image),
  };
}

/** libvips is the faster, but lacks two compressions, would rescale wide samples, and loses a palette's indices. */
const suitsSharp = (image: GeoTIFFImage): boolean =>
  image.getSampleFormat() === UNSIGNED &&
  [1, 2, 4, 8, 16].includes(image.getBitsPerSample()) &&
  photometricOf(image) !== PALETTE &&
  ![LERC, ZSTD].includes(image.fileDirectory.getValue("Compression") ?? 0);

/** A band that is neither colour nor marked as alpha holds something else, such as another class's probability. */
function checkBands(image: GeoTIFFImage, name: string): void {
  const bands = image.getSamplesPerPixel();
  const hasAlpha = Boolean(image.fileDirectory.getValue("ExtraSamples")?.[0]);
  const colours = Number(photometricOf(image)) < RGB ? 1 : photometricOf(image) === CMYK ? 4 : 3;
  if (bands === 1 || (isInteger(image) && [colours, 3].includes(bands - Number(hasAlpha)))) return;
  throw new InputError(`${name} has ${bands} bands. Save the band that marks the cracks as a file of its own.`);
}

const isInteger = (image: GeoTIFFImage): boolean =>
  image.getSampleFormat() === UNSIGNED && image.getBitsPerSample() <= 16;

const photometricOf = (image: GeoTIFFImage): unknown => image.fileDirectory.getValue("PhotometricInterpretation");

async function decodeSamples(image: GeoTIFFImage, name: string, noData?: number): Promise<Raster> {
  const [width, height, channels] = [image.getWidth(), image.getHeight(), image.getSamplesPerPixel()];
  // geotiff would undo the predictor in the wrong byte order.
  if (
    !image.littleEndian &&
    image.getBitsPerSample() > 8 &&
    Number(await image.fileDirectory.loadValue("Predictor")) > 1
  ) {
    throw new InputError(`${name} is big-endian with a predictor, which cannot be read. Save it without either.`);
  }
  checkPixels(image.getTileWidth(), image.getTileHeight(), name);
  const missing = noData === undefined ? undefined : image.getBitsPerSample() === 32 ? nearest(noData, image) : noData;
  const format = { width, height, channels, noData: missing === undefined ? missing : [missing, missing, missing] };
  const builder = new RasterBuilder({ ...format, ...(isInteger(image) ? await integerScale(image) : {}) }, name);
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

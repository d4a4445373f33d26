import type { GeoTIFFImage, Pool } from "geotiff";
import { checkPixels } from "../limits.js";
import { expandLzw } from "./lzw.js";
import { RasterBuilder, type PixelFormat, type Raster, type RasterSource, type Samples } from "./raster.js";

/** Photometric interpretations. */
export const [WHITE_IS_ZERO, RGB, PALETTE, CMYK] = [0, 2, 3, 5];
/** Sample formats. */
const [UNSIGNED, FLOAT] = [1, 3];
/** Compressions. */
export const [LZW, ZSTANDARD] = [5, 50_000];
const PIXELS_A_READ = 2e6;

export const photometricOf = (image: GeoTIFFImage): number =>
  Number(image.fileDirectory.getValue("PhotometricInterpretation"));

export const compressionOf = (image: GeoTIFFImage): number => image.fileDirectory.getValue("Compression") ?? 1;

/** Whether samples run from black to a known white, rather than being numbers on some scale of their own. */
export const hasLevels = (image: GeoTIFFImage): boolean =>
  image.getSampleFormat() === UNSIGNED && image.getBitsPerSample() <= 16;

/** The exact samples of one image in a file, by geotiff. */
export async function decodeSamples(image: GeoTIFFImage, source: RasterSource): Promise<Raster> {
  const { width, height, ...format } = await formatOf(image);
  checkPixels(image.getTileWidth(), image.getTileHeight(), `A tile of ${source.name}`);
  // The no-data value is decimal text, and a 32-bit float holds only the nearest number to it.
  const isSingle = image.getSampleFormat() === FLOAT && image.getBitsPerSample() === 32;
  const noData = isSingle && source.noData ? Math.fround(source.noData) : source.noData;
  const builder = new RasterBuilder({ width, height, ...format }, { ...source, noData });
  const pool = await boundedDecoder(image);
  // Whole strips or tiles at a time, or they would be decoded again for each band of rows.
  const step = image.getTileHeight() * Math.ceil(PIXELS_A_READ / width / image.getTileHeight());
  for (let top = 0; top < height; top += step) {
    const window = [0, top, width, Math.min(height, top + step)];
    builder.addRows((await image.readRasters({ window, interleave: true, pool })) as Samples);
  }
  return builder.finish();
}

/** On damaged data, two of geotiff's decoders never end. It takes another in the guise of a pool of workers. */
async function boundedDecoder(image: GeoTIFFImage): Promise<Pool | undefined> {
  if (![LZW, ZSTANDARD].includes(compressionOf(image))) return undefined;
  const { BaseDecoder } = await import("geotiff");
  const expand = compressionOf(image) === LZW ? expandLzw : (await import("fzstd")).decompress;
  const size = image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel();
  class Decoder extends BaseDecoder {
    override decodeBlock = (block: ArrayBufferLike) =>
      expand(new Uint8Array(block), new Uint8Array(size)).slice().buffer;
  }
  const pool: Pick<Pool, "bindParameters"> = { bindParameters: (_, parameters) => new Decoder(parameters) };
  return pool as Pool;
}

async function formatOf(image: GeoTIFFImage): Promise<PixelFormat> {
  const format = { width: image.getWidth(), height: image.getHeight(), channels: image.getSamplesPerPixel() };
  if (!hasLevels(image)) return format;
  const white = 2 ** image.getBitsPerSample() - 1;
  const byIndex = (colour: (index: number) => number[]) => Array.from({ length: white + 1 }, (_, at) => colour(at));
  if (photometricOf(image) === WHITE_IS_ZERO)
    return { ...format, white, palette: byIndex((at) => Array(3).fill(white - at)) };
  if (photometricOf(image) !== PALETTE) return { ...format, white };
  const table = (await image.fileDirectory.loadValue("ColorMap")) ?? [];
  const palette = byIndex((at) => [0, 1, 2].map((plane) => table[plane * (white + 1) + at] >> 8));
  return { ...format, white: 255, palette };
}

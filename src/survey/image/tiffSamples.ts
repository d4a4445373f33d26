import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { GeoTIFFImage } from "geotiff";
import { InputError } from "../../model/inputError.js";
import { checkPixels } from "../limits.js";
import { RasterBuilder, type PixelFormat, type Raster, type Samples } from "./raster.js";
import { FLOAT, hasLevels, PALETTE, photometricOf, WHITE_IS_ZERO } from "./tiffTags.js";

const PIPE = fileURLToPath(new URL("../../../dist/survey/image/tiffPipe.js", import.meta.url));
const TIME_LIMIT_MS = 600_000;

/**
 * The exact samples of image `index` in a file, by geotiff. On damaged data its decoders can allocate until the
 * process dies, even from a worker thread, so they run in a process of their own with a small heap.
 */
export async function decodeSamples(image: GeoTIFFImage, path: string, index: number): Promise<Raster> {
  await checkDecodable(image, path);
  const builder = new RasterBuilder(await formatOf(image), path);
  const samples = image.getArrayForSample(0, image.getWidth() * image.getSamplesPerPixel());
  const row = Buffer.from(samples.buffer);
  // The LZW decoder holds a block as an array of numbers.
  const blockMegabytes = (image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel()) / 1e6;
  const heap = `--max-old-space-size=${Math.ceil(Math.min(4000, 64 + 32 * blockMegabytes))}`;
  const child = spawn(process.execPath, [heap, PIPE, path, String(index)], {
    stdio: ["ignore", "pipe", "ignore"],
    timeout: TIME_LIMIT_MS,
  });
  child.on("error", (error) => child.stdout.destroy(error));
  let filled = 0;
  for await (const piece of child.stdout as AsyncIterable<Buffer>) {
    for (let at = 0; at < piece.length;) {
      const copied = piece.copy(row, filled, at);
      at += copied;
      filled = (filled + copied) % row.length;
      if (filled === 0) builder.addRows(samples as Samples);
    }
  }
  if (!builder.isComplete) throw new Error("its pixels cannot be decoded");
  return builder.finish();
}

async function checkDecodable(image: GeoTIFFImage, path: string): Promise<void> {
  checkPixels(image.getTileWidth(), image.getTileHeight(), `A tile of ${path}`);
  // geotiff would undo the predictor in the wrong byte order.
  const predictor = Number(await image.fileDirectory.loadValue("Predictor"));
  if (!image.littleEndian && image.getBitsPerSample() > 8 && predictor > 1) {
    throw new InputError(`${path} is big-endian with a predictor, which cannot be read. Save it without either.`);
  }
}

async function formatOf(image: GeoTIFFImage): Promise<PixelFormat> {
  const tag = image.getGDALNoData();
  // The tag is decimal text, and a 32-bit float holds only the nearest number to it.
  const isSingle = image.getSampleFormat() === FLOAT && image.getBitsPerSample() === 32;
  const noData = tag === null ? undefined : new Array<number>(3).fill(isSingle ? Math.fround(tag) : tag);
  const format = { width: image.getWidth(), height: image.getHeight(), channels: image.getSamplesPerPixel(), noData };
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

import { checkPixels } from "../limits.js";
import type { ImageFile } from "./imageFile.js";
import { RasterBuilder, type Raster } from "./raster.js";

/** Where the header keeps these, in bytes. */
const [HEADER_SIZE, WIDTH, HEIGHT, DEPTH, COMPRESSION] = [14, 18, 22, 28, 30];
const PLAIN_HEADER_SIZE = 40;

export async function decodeBmp(file: ImageFile): Promise<Raster> {
  const { decode } = await import("bmp-ts");
  const { bytes } = file;
  if (bytes.readUInt32LE(HEADER_SIZE) >= PLAIN_HEADER_SIZE) {
    checkPixels(bytes.readInt32LE(WIDTH), Math.abs(bytes.readInt32LE(HEIGHT)), file.name);
    // The library would apply a long header's channel masks even where the file does not use them.
    if (bytes[DEPTH] > 8 && bytes[COMPRESSION] === 0) bytes.writeUInt32LE(PLAIN_HEADER_SIZE, HEADER_SIZE);
  }
  const { width, height, bitPP, data } = decode(bytes, { toRGBA: true });
  // It leaves alpha at 0 where there is none, as do many programs that write 32 bits.
  const hasAlpha = bitPP === 32 && data.some((sample, at) => at % 4 === 3 && sample > 0);
  if (!hasAlpha) for (let at = 3; at < data.length; at += 4) data[at] = 255;
  const builder = new RasterBuilder({ width, height, channels: 4, white: 255 }, file);
  builder.addRows(data);
  return builder.finish();
}

import { checkPixels } from "../limits.js";
import type { ImageFile } from "./imageFile.js";
import { RasterBuilder, type PixelFormat, type Raster } from "./raster.js";

/** sharp hands over all that it is asked for at once, and decodes from the top for each request. */
const BYTES_A_REQUEST = 50e6;

/** How a grey picture's samples were stored, for their own values in place of those stretched to 8 bits. */
interface Stored extends Pick<PixelFormat, "palette"> {
  readonly depth: number;
}

/** Decodes with libvips. */
export async function decodeWithSharp(file: ImageFile, stored?: Stored): Promise<Raster> {
  const { default: sharp } = await import("sharp");
  // A colour profile would shift labels. The size is checked here, with a better message.
  const image = sharp(file.bytes, { limitInputPixels: false, ignoreIcc: true, autoOrient: !file.isPlaced });
  const metadata = await image.metadata();
  const { width, height } = file.isPlaced ? metadata : metadata.autoOrient;
  checkPixels(width, height, file.name);
  const isDeep = metadata.depth === "ushort";
  const channels = metadata.hasAlpha ? 4 : metadata.channels === 1 ? 1 : 3;
  image.toColourspace(isDeep ? (channels === 1 ? "grey16" : "rgb16") : channels === 1 ? "b-w" : "srgb");
  image.raw({ depth: isDeep ? "ushort" : "uchar" });
  const greatest = 2 ** (stored?.depth ?? (isDeep ? 16 : 8)) - 1;
  // The half makes the cast to whole numbers round.
  if (greatest < 255) image.linear(greatest / 255, 0.5);
  const palette = stored?.palette;
  const builder = new RasterBuilder({ width, height, channels, white: palette ? 255 : greatest, palette }, file);
  const step = Math.ceil(BYTES_A_REQUEST / (width * channels * (isDeep ? 2 : 1)));
  for (let top = 0; top < height; top += step) {
    const band = { left: 0, top, width, height: Math.min(step, height - top) };
    const data = await image.clone().extract(band).toBuffer();
    builder.addRows(isDeep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data);
  }
  return builder.finish();
}

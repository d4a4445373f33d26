import { checkPixels } from "../limits.js";
import { RasterBuilder, type Raster } from "./raster.js";

/** Decodes with libvips, and turns the picture as viewers would. `noData` is a sample value, as in a GeoTIFF. */
export async function decodeWithSharp(bytes: Buffer, name: string, noData?: number): Promise<Raster> {
  const { default: sharp } = await import("sharp");
  // A colour profile would shift labels. The size is checked here, with a better message.
  const image = sharp(bytes, { limitInputPixels: false, ignoreIcc: true, autoOrient: true });
  const { width, height, depth, channels, hasAlpha } = await image.metadata();
  checkPixels(width, height, name);
  const isDeep = depth === "ushort";
  const isGrey = channels === 1 && !hasAlpha;
  const { data, info } = await image
    .toColourspace(isDeep ? (isGrey ? "grey16" : "rgb16") : isGrey ? "b-w" : "srgb")
    .raw({ depth: isDeep ? "ushort" : "uchar" })
    .toBuffer({ resolveWithObject: true });
  const format = {
    ...info,
    white: isDeep ? 65_535 : 255,
    noData: noData === undefined ? noData : [noData, noData, noData],
  };
  const builder = new RasterBuilder(format, name);
  builder.addRows(isDeep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data);
  return builder.finish();
}

import type { GeoTIFF, GeoTIFFImage } from "geotiff";
import { InputError } from "../../model/inputError.js";
import { checkPixels } from "../limits.js";
import type { Mask } from "../mask/mask.js";
import { crsOfTiff, placementOfTiff } from "./geoTiff.js";
import { unsupported, type DecodedImage, type ImageFile } from "./imageFile.js";
import { nonZero, type Raster } from "./raster.js";
import { decodeWithSharp } from "./sharpImage.js";
import {
  CMYK,
  compressionOf,
  decodeSamples,
  hasLevels,
  LZW,
  PALETTE,
  photometricOf,
  RGB,
  ZSTANDARD,
} from "./tiffSamples.js";

/** Compressions by their codes. Both libraries have none, LZW, JPEG, Deflate and PackBits. */
const COMMON = [1, LZW, 7, 8, 32_946, 32_773];
const ONLY_SHARP: Readonly<Record<number, string>> = { 2: "CCITT", 3: "CCITT", 4: "CCITT", 50_001: "WebP" };
/** The first is LERC. */
const ONLY_GEOTIFF = [34_887, ZSTANDARD];
const NEITHER: Readonly<Record<number, string>> = {
  6: "old-style JPEG",
  34_712: "JPEG 2000",
  34_925: "LZMA",
  50_002: "JPEG XL",
  52_546: "JPEG XL",
};
const SEPARATE_PLANES = 2;
const [IS_OVERVIEW, IS_MASK] = [1, 4];
const MAX_DIRECTORIES = 32;

export async function decodeTiff(file: ImageFile): Promise<DecodedImage> {
  const { fromArrayBuffer } = await import("geotiff");
  const { bytes, name } = file;
  const isWhole = bytes.byteLength === bytes.buffer.byteLength;
  const tiff = await fromArrayBuffer((isWhole ? bytes.buffer : Uint8Array.from(bytes).buffer) as ArrayBuffer);
  const image = await tiff.getImage();
  checkPixels(image.getWidth(), image.getHeight(), name);
  checkBands(image, name);
  const placement = await placementOfTiff(image, name);
  const noData = file.noData ?? image.getGDALNoData() ?? undefined;
  const valid = (await validityMask(tiff, image, name)) ?? file.valid;
  return {
    raster: await decodePixels(image, { ...file, noData, valid, isPlaced: file.isPlaced || Boolean(placement) }),
    hasNoData: noData !== undefined || valid !== undefined || !hasLevels(image),
    placement,
    crs: crsOfTiff(image),
  };
}

async function decodePixels(image: GeoTIFFImage, file: ImageFile): Promise<Raster> {
  const [compression, depth] = [compressionOf(image), image.getBitsPerSample()];
  if (await suitsSharp(image)) {
    // libvips stretches samples of under 8 bits to 8.
    return decodeWithSharp({ ...file, noData: file.noData && file.noData * Math.max(1, 255 / (2 ** depth - 1)) });
  }
  const refuse = (what: string): never => {
    throw unsupported(file.name, `${what} is not supported`);
  };
  if (ONLY_SHARP[compression]) refuse(`${ONLY_SHARP[compression]} compression with empty tiles`);
  if (![...COMMON, ...ONLY_GEOTIFF].includes(compression))
    refuse(`${NEITHER[compression] ?? `type ${compression}`} compression`);
  if (photometricOf(image) > PALETTE) refuse("colour other than RGB, with this layout,");
  // geotiff would undo the predictor in the wrong byte order.
  const predictor = Number(await image.fileDirectory.loadValue("Predictor"));
  if (!image.littleEndian && depth > 8 && predictor > 1) refuse("a predictor in a big-endian file");
  return decodeSamples(image, file);
}

/** libvips is the faster, but would rescale wide samples, loses a palette's indices, and lacks two layouts. */
async function suitsSharp(image: GeoTIFFImage): Promise<boolean> {
  const sizes = await image.fileDirectory.loadValue(image.isTiled ? "TileByteCounts" : "StripByteCounts");
  return (
    hasLevels(image) &&
    [1, 2, 4, 8, 16].includes(image.getBitsPerSample()) &&
    // GDAL gives every 1-bit image a palette, also under CCITT compression.
    (photometricOf(image) !== PALETTE || compressionOf(image) in ONLY_SHARP) &&
    (COMMON.includes(compressionOf(image)) || compressionOf(image) in ONLY_SHARP) &&
    !(image.isTiled && image.planarConfiguration === SEPARATE_PLANES) &&
    Array.from(sizes ?? []).every(Boolean)
  );
}

/** A band that is neither colour nor marked as alpha holds something else, such as another class's probability. */
function checkBands(image: GeoTIFFImage, path: string): void {
  const bands = image.getSamplesPerPixel();
  const hasAlpha = Boolean(image.fileDirectory.getValue("ExtraSamples")?.[0]);
  const colours = photometricOf(image) < RGB ? 1 : photometricOf(image) === CMYK ? 4 : 3;
  if (bands === 1 || (hasLevels(image) && [colours, 3].includes(bands - Number(hasAlpha)))) return;
  throw new InputError(`${path} has ${bands} bands. Save the band that marks the cracks as a file of its own.`);
}

/** GDAL may keep no-data in a second, 1-bit image. Any other full image is a page that would go unread. */
async function validityMask(tiff: GeoTIFF, first: GeoTIFFImage, name: string): Promise<Mask | undefined> {
  for (let [index, image] = [1, first]; index < MAX_DIRECTORIES && image.fileDirectory.nextIFDByteOffset; index++) {
    image = await tiff.getImage(index);
    const type = Number((await image.fileDirectory.loadValue("NewSubfileType")) ?? 0);
    if (type & IS_OVERVIEW || image.getWidth() !== first.getWidth() || image.getHeight() !== first.getHeight())
      continue;
    if (!(type & IS_MASK)) throw new InputError(`${name} has several pages. Save the mask as a file of its own.`);
    return nonZero(await decodeSamples(image, { name }));
  }
  return undefined;
}

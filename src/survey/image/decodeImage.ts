import { InputError } from "../../model/inputError.js";
import { readInputFile, reasonOf } from "../../model/inputFile.js";
import { LIMITS } from "../limits.js";
import { decodeBmp } from "./bmp.js";
import { unsupported, type DecodedImage, type ImageFile } from "./imageFile.js";
import { decodeNetpbm } from "./netpbm.js";
import { decodePng } from "./png.js";
import { decodeWithSharp } from "./sharpImage.js";
import { decodeTiff } from "./tiff.js";

type Decoder = (file: ImageFile) => Promise<DecodedImage>;

/** By the first bytes, in hexadecimal: file names often lie. */
const DECODERS: readonly (readonly [RegExp, Decoder])[] = [
  [/^89504e47/, async (file) => ({ raster: await decodePng(file) })],
  [/^503[1-6](0a|0d|20|09|23)/, async (file) => ({ raster: decodeNetpbm(file) })],
  [/^424d.{20}0000/, async (file) => ({ raster: await decodeBmp(file) })],
  [/^(49492[ab]00|4d4d002[ab])/, decodeTiff],
  // JPEG, GIF and WebP.
  [/^(ffd8ff|47494638|52494646.{8}57454250)/, async (file) => ({ raster: await decodeWithSharp(file) })],
];
/** How the libraries word a feature that they lack. */
const LACKING = /unsupported|not (supported|implemented|configured|allowed)|exceed the maximum/i;

const decoderOf = (bytes: Buffer): Decoder | undefined =>
  DECODERS.find(([signature]) => signature.test(bytes.toString("hex", 0, 14)))?.[1];

export const isImage = (firstBytes: Buffer): boolean => decoderOf(firstBytes) !== undefined;

export async function decodeImage(source: Omit<ImageFile, "bytes">): Promise<DecodedImage> {
  const { name } = source;
  const bytes = await readInputFile(name, LIMITS.imageBytes);
  const decode = decoderOf(bytes);
  if (!decode) throw new InputError(`${name} is not a PNG, PGM, JPEG, TIFF or BMP image. Save it as one of those.`);
  try {
    return await decode({ ...source, bytes });
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (LACKING.test(reasonOf(error))) throw unsupported(name, reasonOf(error).replace(/\.$/, ""));
    throw new InputError(`${name} is a damaged image: ${reasonOf(error)}. Save or copy it again.`);
  }
}

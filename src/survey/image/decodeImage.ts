import { InputError } from "../../model/inputError.js";
import { reasonOf } from "../../model/inputFile.js";
import type { Mask } from "../mask/mask.js";
import type { Transform } from "../survey.js";
import { decodeNetpbm } from "./netpbm.js";
import { decodePng } from "./png.js";
import type { Raster } from "./raster.js";
import { decodeWithSharp } from "./sharpImage.js";
import { decodeTiff } from "./tiff.js";

export interface DecodedImage {
  readonly raster: Raster;
  /** The pixels that hold data, where the file keeps that apart from their values. */
  readonly valid?: Mask;
  /** Whether transparent pixels stand for a no-data value. */
  readonly hasNoData?: boolean;
  /** From pixels, counted from the top-left corner, to the file's coordinates. */
  readonly placement?: Transform;
  readonly crs?: string;
}

type Decoder = (bytes: Buffer, name: string) => Promise<DecodedImage>;

/** By the first bytes, in hexadecimal: file names often lie. */
const DECODERS: readonly (readonly [RegExp, Decoder])[] = [
  [/^89504e47/, async (...file) => ({ raster: (await decodePng(...file)) ?? (await decodeWithSharp(...file)) })],
  [/^503[1-6](0a|0d|20|09|23)/, async (...file) => ({ raster: decodeNetpbm(...file) })],
  [/^(49492[ab]00|4d4d002[ab])/, decodeTiff],
  // JPEG, GIF and WebP.
  [/^(ffd8ff|47494638|52494646.{8}57454250)/, async (...file) => ({ raster: await decodeWithSharp(...file) })],
];

const decoderOf = (bytes: Buffer): Decoder | undefined =>
  DECODERS.find(([signature]) => signature.test(bytes.toString("hex", 0, 12)))?.[1];

export const isImage = (firstBytes: Buffer): boolean => decoderOf(firstBytes) !== undefined;

export async function decodeImage(bytes: Buffer, name: string): Promise<DecodedImage> {
  const decode = decoderOf(bytes);
  if (!decode) throw new InputError(`${name} is not a PNG, PGM, JPEG or TIFF image. Save it as one of those.`);
  try {
    return await decode(bytes, name);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${name} is a damaged image: ${reasonOf(error)}. Save or copy it again.`);
  }
}

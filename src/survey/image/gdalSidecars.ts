import { extname } from "node:path";
import { InputError } from "../../model/inputError.js";
import { numberOf } from "../../model/inputValues.js";
import type { Mask } from "../mask/mask.js";
import { findSidecar, sidecarText } from "../sidecar.js";
import type { Transform } from "../survey.js";
import { decodeImage } from "./decodeImage.js";
import type { Placing } from "./imageFile.js";
import { nonZero } from "./raster.js";

export interface Sidecar extends Placing {
  readonly path?: string;
  readonly noData?: number;
}

/** deck.pgw, deck.pngw or deck.wld for deck.png: a step along a row, one down a column, and the first pixel's centre. */
export async function readWorldFile(imagePath: string): Promise<Sidecar> {
  const ending = extname(imagePath);
  const path = await findSidecar(imagePath, `${ending.slice(0, 2)}${ending.slice(-1)}w`, "*w", ".wld", "*.wld");
  if (!path) return {};
  const words = (await sidecarText(path))?.replaceAll(",", ".").split(/\s+/) ?? [];
  const [acrossX, acrossY, downX, downY, centreX, centreY] = sixNumbers(words, `The world file ${path}`);
  const placement = affine([centreX, acrossX, downX, centreY, acrossY, downY]);
  return { path, placement: ({ x, y }) => placement({ x: x - 0.5, y: y - 0.5 }) };
}

/** What GDAL could not or did not write into the image. */
export async function readAuxiliaryFile(imagePath: string): Promise<Sidecar> {
  const path = await findSidecar(imagePath, "*.aux.xml");
  const text = (await sidecarText(path)) ?? "";
  const [transform, crs, noData] = ["GeoTransform", "(?:SRS|WKT)", "NoDataValue"].map(
    (element) => new RegExp(`<${element}(?: [^<>]*)?>([^<]+)<`).exec(text)?.[1],
  );
  const placement = transform ? affine(sixNumbers(transform.split(","), `The GeoTransform in ${path}`)) : undefined;
  return { path, placement, crs: crs?.replaceAll("&quot;", '"'), noData: numberOf(noData) };
}

/** The pixels that hold data, by GDAL's deck.tif.msk. */
export async function readMaskFile(imagePath: string): Promise<Mask | undefined> {
  const name = await findSidecar(imagePath, "*.msk");
  return name === undefined ? undefined : nonZero((await decodeImage({ name })).raster);
}

function sixNumbers(words: readonly string[], what: string): number[] {
  const numbers = words.flatMap((word) => numberOf(word) ?? []);
  if (words.length === 6 && numbers.length === 6) return numbers;
  throw new InputError(`${what} must hold six numbers. Mend it, or remove it.`);
}

const affine =
  ([left, acrossX, downX, top, acrossY, downY]: readonly number[]): Transform =>
  ({ x, y }) => ({ x: left + acrossX * x + downX * y, y: top + acrossY * x + downY * y });

import { InputError } from "../../model/inputError.js";
import type { Transform } from "../survey.js";
import type { Raster, RasterSource } from "./raster.js";

export interface ImageFile extends RasterSource {
  readonly bytes: Buffer;
  /** A placement counts pixels as they are stored. Without one, a picture is turned as viewers would show it. */
  readonly isPlaced?: boolean;
}

export interface Placing {
  /** From pixels, counted from the top-left corner, to the file's coordinates. */
  readonly placement?: Transform;
  readonly crs?: string;
}

export interface DecodedImage extends Placing {
  readonly raster: Raster;
  /** Whether transparent pixels stand for no data. */
  readonly hasNoData?: boolean;
}

export const unsupported = (name: string, what: string): InputError =>
  new InputError(`${name} cannot be read: ${what}. Save it as a plain TIFF: gdal_translate ${name} plain.tif`);

import type { GeoTIFFImage } from "geotiff";
import { InputError } from "../../model/inputError.js";
import { epsgDefinition } from "../coordinateSystem.js";
import type { Transform } from "../survey.js";

const PIXEL_IS_POINT = 2;
const GEOGRAPHIC_MODEL = 2;
const USER_DEFINED = 32_767;
/** By EPSG unit code. */
const UNITS: Readonly<Record<number, string>> = { 9001: "m", 9002: "ft", 9003: "us-ft" };

/** From pixels, counted from the top-left corner, to the file's coordinates. Undefined for a plain TIFF. */
export async function placementOfTiff(image: GeoTIFFImage, name: string): Promise<Transform | undefined> {
  const numbers = async (tag: "ModelTransformation" | "ModelTiepoint" | "ModelPixelScale"): Promise<number[]> =>
    Array.from((await image.fileDirectory.loadValue(tag)) ?? []);
  const matrix = await numbers("ModelTransformation");
  const [column, row, , east, north] = await numbers("ModelTiepoint");
  const [scaleX, scaleY] = await numbers("ModelPixelScale");
  const shift = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  if (matrix.length >= 8) {
    const along = (at: number, x: number, y: number): number => matrix[at] * x + matrix[at + 1] * y + matrix[at + 3];
    return ({ x, y }) => ({ x: along(0, x - shift, y - shift), y: along(4, x - shift, y - shift) });
  }
  if (north === undefined) return undefined;
  if (scaleY === undefined) {
    throw new InputError(`${name} is placed by control points only. Warp it to a regular grid, as gdalwarp does.`);
  }
  return ({ x, y }) => ({ x: east + (x - shift - column) * scaleX, y: north - (y - shift - row) * scaleY });
}

/** Its EPSG code or, for a projection that is not known here, just its unit. */
export function crsOfTiff(image: GeoTIFFImage): string | undefined {
  const keys: Readonly<Record<string, unknown>> = image.getGeoKeys() ?? {};
  const isGeographic =
    keys.GTModelTypeGeoKey === GEOGRAPHIC_MODEL || (!keys.GTModelTypeGeoKey && !keys.ProjectedCSTypeGeoKey);
  const code = Number(isGeographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey);
  const name = code > 0 && code < USER_DEFINED ? `EPSG:${code}` : undefined;
  if (name && epsgDefinition(name)) return name;
  if (keys.GTModelTypeGeoKey === GEOGRAPHIC_MODEL) return "lonlat";
  const unit = Number(keys.ProjLinearUnitsGeoKey);
  return unit ? (UNITS[unit] ?? `unit ${unit}`) : name;
}

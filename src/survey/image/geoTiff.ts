import type { GeoTIFFImage } from "geotiff";
import { InputError } from "../../model/inputError.js";
import { inUnit } from "../coordinateSystem.js";
import { definitionOfCode, definitionOfKeys, unitOfKeys, type GeoKeys } from "../systemCatalogue.js";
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
  // Some programs write the step down a column with its sign, and GDAL takes those files as north up too.
  return ({ x, y }) => ({ x: east + (x - shift - column) * scaleX, y: north - (y - shift - row) * Math.abs(scaleY) });
}

/** Its system in the words of the `crs` setting. What is not understood is named, to be refused unless overruled. */
export function crsOfTiff(image: GeoTIFFImage): string | undefined {
  const keys: GeoKeys = image.getGeoKeys() ?? {};
  const { GTModelTypeGeoKey: model, ProjectedCSTypeGeoKey: projected, ProjLinearUnitsGeoKey: unit } = keys;
  const citations = [keys.PCSCitationGeoKey, keys.GTCitationGeoKey].map((citation) => String(citation ?? ""));
  const [wkt] = citations.flatMap((citation) => /\b(PROJCS|GEOGCS|PROJCRS)\[.*\]/s.exec(citation)?.[0] ?? []);
  if (isCode(projected)) return codeInUnit(Number(projected), keys);
  if (wkt) return wkt;
  if (model === GEOGRAPHIC_MODEL || (!model && !projected && !unit && keys.GeographicTypeGeoKey)) {
    return isCode(keys.GeographicTypeGeoKey) ? `EPSG:${keys.GeographicTypeGeoKey}` : "lonlat";
  }
  if (keys.ProjCoordTransGeoKey || isCode(keys.ProjectionGeoKey)) {
    return definitionOfKeys(keys) ?? `projection method ${keys.ProjCoordTransGeoKey ?? keys.ProjectionGeoKey}`;
  }
  // With no datum it is a site's own grid. With one, it is a projection that the keys do not spell out.
  if (keys.GeographicTypeGeoKey && model) return `projection ${citations.find(Boolean) ?? "with no name"}`;
  return unit ? (UNITS[Number(unit)] ?? `${unitOfKeys(keys) ?? `unit ${unit} of`} m`) : undefined;
}

const isCode = (key: unknown): boolean => Number(key) > 0 && key !== USER_DEFINED;

/** A unit key overrules the unit that goes with the code. */
function codeInUnit(code: number, keys: GeoKeys): string {
  const definition = definitionOfCode(code);
  if (!definition || !keys.ProjLinearUnitsGeoKey) return `EPSG:${code}`;
  const metres = unitOfKeys(keys);
  if (!metres) return `EPSG:${code} in unit ${keys.ProjLinearUnitsGeoKey}`;
  return inUnit(definition, metres) ?? `EPSG:${code}`;
}

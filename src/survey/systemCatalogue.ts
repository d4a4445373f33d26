import { createRequire } from "node:module";

export type GeoKeys = Readonly<Record<string, unknown>>;

/** The library's own typings do not resolve under Node's rules. */
interface KeyConverter {
  toProj4(keys: GeoKeys): { proj4: string; errors: object; isGCS: boolean; conversionParameters: { x: number } };
}

interface EsriTable {
  lookup(code: number): { wkt: string } | undefined;
}

/** Oblique Mercator and polar stereographic, some of whose keys the library passes over. */
const PARTLY_READ_METHODS = [3, 15];

// Each table is loaded on first use: most surveys are in plain metres, and Esri's takes a third of a second.
const load = createRequire(import.meta.url);
const convert = (keys: GeoKeys) => (load("geotiff-geokeys-to-proj4") as KeyConverter).toProj4(keys);

/** An EPSG or Esri code as a PROJ string or WKT. The first table is the oldest, but alone has shifts between datums. */
export function definitionOfCode(code: number): string | undefined {
  const list = load("proj4-list") as Readonly<Record<string, readonly [string, string] | undefined>>;
  // Grid files are not at hand.
  const listed = list[`EPSG:${code}`]?.[1].replace(/\+nadgrids=(?!@null)\S+/, "");
  const definition = listed || (load("@esri/proj-codes") as EsriTable).lookup(code)?.wkt;
  if (definition && !/krovak/i.test(definition)) return definition;
  // Only this table has the newest codes, and knows which of Krovak's systems count south and west.
  const fromKeys = definitionOfKeys({ ProjectedCSTypeGeoKey: code });
  return fromKeys ? [fromKeys, ...(/\+towgs84=\S+/.exec(listed ?? "") ?? [])].join(" ") : definition;
}

/** A PROJ string for a GeoTIFF's keys. Undefined if any that bears on x and y is not understood. */
export function definitionOfKeys(keys: GeoKeys): string | undefined {
  const { proj4, errors, isGCS, conversionParameters } = convert(keys);
  if (PARTLY_READ_METHODS.includes(Number(keys.ProjCoordTransGeoKey))) return undefined;
  if (Object.keys(errors).some((error) => !/^(vertical|bothGCS)/i.test(error))) return undefined;
  // It names two axes where proj4 wants three, and leaves a unit key for the caller to apply.
  const definition = proj4.replace(/\+axis=\w\w\b/, "$&u");
  return isGCS || conversionParameters.x === 1 ? definition : `${definition} +to_meter=${conversionParameters.x}`;
}

/** Metres in a GeoTIFF's unit of length. */
export function unitOfKeys({ ProjLinearUnitsGeoKey, ProjLinearUnitSizeGeoKey }: GeoKeys): number | undefined {
  const keys = { ProjCoordTransGeoKey: 1, ProjLinearUnitsGeoKey, ProjLinearUnitSizeGeoKey };
  const { errors, conversionParameters } = convert(keys);
  return Object.keys(errors).length ? undefined : conversionParameters.x;
}

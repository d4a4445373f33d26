import { createRequire } from "node:module";
import type proj4 from "proj4";
import { scale } from "../geometry/point.js";
import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import { parseQuantity, unitSize } from "../settings/quantity.js";
import type { Transform } from "./survey.js";
import { definitionOfCode } from "./systemCatalogue.js";

export const LONLAT = "EPSG:4326";

/** Either tied to the Earth by a PROJ or WKT `definition`, or plain lengths of so many `metres` each. */
export type CoordinateSystem =
  | { readonly name: string; readonly definition: string; readonly isGeographic: boolean }
  | { readonly name: string; readonly definition?: undefined; readonly metres: number };

export const METRES: CoordinateSystem = { name: "m", metres: 1 };

type Projection = InstanceType<typeof proj4.Proj> &
  Record<"axis" | "projName", string> &
  Partial<Record<"to_meter" | "lat1" | "lat_ts", number>> & { names: readonly string[] };

const US_SURVEY_FOOT = 1200 / 3937;

// Loaded on first use: most surveys are in plain metres.
const load = createRequire(import.meta.url);
const projector = (): typeof proj4 => load("proj4") as typeof proj4;

/** Reads a system's name as people and programs write it. `origin` says where it stood, for a refusal. */
export function coordinateSystem(given: string, origin: string): CoordinateSystem {
  const name = normalName(given);
  const metres = lengthOf(name);
  if (metres !== undefined) return metres === 1 ? METRES : { name, metres };
  // WKT that ends in its code leaves out the shift between datums, which the code's definition has.
  const code = /^(?:EPSG|ESRI):(\d+)$|\["(?:EPSG|ESRI)",\s*"?(\d+)"?\]\]$/.exec(name)?.slice(1).find(Boolean);
  const definition = (code && definitionOfCode(Number(code))) ?? name;
  const projection = projectionOf(definition);
  if (projection) return { name, definition, isGeographic: projection.names.includes("longlat") };
  throw new InputError(
    `The coordinate system ${quoted(titleOf(given))} of ${origin} is not known. Name it with --crs, as an EPSG code ` +
      "or a PROJ string. If its coordinates are true lengths on the deck, pass --crs m or --crs ft.",
  );
}

/** The name within WKT. */
export const titleOf = (name: string): string => /^\w+\[\s*"([^"]*)"/.exec(name)?.[1] ?? name;

/** Metres in a unit, in a length such as "2 cm", or in the unit of a site's own grid in WKT. */
function lengthOf(name: string): number | undefined {
  if (name === "m" || name === "us-ft") return name === "m" ? 1 : US_SURVEY_FOOT;
  if (/^[a-z]+$/i.test(name)) return unitSize(name, "m");
  const local = /^(?:LOCAL_CS|ENGCRS)\[.*?UNIT\["[^"]*",\s*([\d.]+)/s.exec(name)?.[1];
  return parseQuantity(local ?? (/^[\d.].*[a-z]$/i.test(name) ? name : ""), "m") || undefined;
}

function projectionOf(definition: string): Projection | undefined {
  try {
    const projection = projector().Proj(definition) as Projection;
    // GIS programs write east before north, whatever order the system lays down.
    if (projection.axis.startsWith("ne")) projection.axis = "enu";
    // proj4 would take Esri's polar stereographic for the oblique one.
    if (projection.projName.endsWith("_North_Pole")) return undefined;
    // It overlooks the parallel of true scale where Esri and GeoTIFF call that the first standard parallel.
    if (projection.lat1 && ["merc", "eqc"].some((name) => projection.names.includes(name))) {
      projection.lat_ts = projection.lat1;
      projection.init();
    }
    return projection;
  } catch {
    return undefined;
  }
}

/** The same projection with coordinates in another unit. Undefined if that is its unit already. */
export function inUnit(definition: string, metres: number): string | undefined {
  const projection = projectionOf(definition);
  const own = projection?.to_meter ?? 1;
  if (!projection || Math.abs(own / metres - 1) < 1e-9) return undefined;
  if (definition.startsWith("+")) return `${definition.replace(/ \+(units|to_meter)=\S+/g, "")} +to_meter=${metres}`;
  // In WKT the false origin is in the unit too.
  return definition
    .replace(/(?<="False_(?:Ea|Nor)\w+",)[^\]]+/gi, (offset) => String((Number(offset) * own) / metres))
    .replace(/UNIT\[[^[]*$/, `UNIT["Unit",${metres}]]`);
}

function normalName(given: string): string {
  const text = given.trim();
  if (/^(m|met(er|re)s?)$/i.test(text)) return "m";
  if (/^(lon.?lat|long.?lat|wgs.?84|degrees?|deg)$|crs:?84$/i.test(text)) return LONLAT;
  const [, authority = "EPSG", code] = /^(?:[^[+]{0,60}(epsg|esri)\b[^[+]{0,20}?[:/\s])?(\d{4,6})$/i.exec(text) ?? [];
  return code ? `${authority.toUpperCase()}:${code}` : text;
}

/** Both must be tied to the Earth, or both plain. What lies beyond a projection's range comes out as NaN. */
export function transformBetween(from: CoordinateSystem, to: CoordinateSystem): Transform {
  if (from.name === to.name) return (point) => point;
  if (from.definition === undefined || to.definition === undefined) {
    const [fromMetres, toMetres] = [from, to].map((system) => (system.definition === undefined ? system.metres : 1));
    return (point) => scale(point, fromMetres / toMetres);
  }
  const converter = projector()(projectionOf(from.definition) ?? "", projectionOf(to.definition) ?? "");
  return (point) => {
    try {
      const [x, y] = converter.forward([point.x, point.y], true);
      return { x, y };
    } catch {
      return { x: NaN, y: NaN };
    }
  };
}

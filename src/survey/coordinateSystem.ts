import { createRequire } from "node:module";
import type proj4 from "proj4";
import { scale } from "../geometry/point.js";
import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import { unitSize } from "../settings/quantity.js";
import type { Transform } from "./survey.js";

export const LONLAT = "EPSG:4326";

/** Either tied to the Earth by a PROJ or WKT `definition`, or plain lengths of so many `metres` each. */
export type CoordinateSystem =
  | { readonly name: string; readonly definition: string; readonly isGeographic: boolean }
  | { readonly name: string; readonly definition?: undefined; readonly metres: number };

export const METRES: CoordinateSystem = { name: "m", metres: 1 };

const US_SURVEY_FOOT = 1200 / 3937;

// Loaded on first use: most surveys are in plain metres.
const load = createRequire(import.meta.url);
const projector = (): typeof proj4 => load("proj4") as typeof proj4;

/** Reads a system's name as people and programs write it. `origin` says where it stood, for a refusal. */
export function coordinateSystem(given: string, origin: string): CoordinateSystem {
  const name = normalName(given);
  if (name === "m") return METRES;
  const metres = name === "us-ft" ? US_SURVEY_FOOT : /^[a-z]+$/i.test(name) ? unitSize(name, "m") : undefined;
  if (metres !== undefined) return { name, metres };
  const definition = /^EPSG:\d+$/.test(name) ? epsgDefinition(name) : name;
  try {
    const { names } = projector().Proj(definition ?? "") as unknown as { names: readonly string[] };
    return { name, definition: definition ?? "", isGeographic: names.includes("longlat") };
  } catch {
    throw new InputError(
      `The coordinate system ${quoted(given)} of ${origin} is not known. Pass --crs m if its coordinates are true ` +
        "metres; or else --crs ft, lonlat, an EPSG code or a PROJ string.",
    );
  }
}

function normalName(given: string): string {
  const text = given.trim();
  if (/^(m|met(er|re)s?)$/i.test(text)) return "m";
  if (/^(lon.?lat|long.?lat|wgs.?84|degrees?|deg)$|crs:?84$/i.test(text)) return LONLAT;
  const code = /^(?:[^[+]{0,60}epsg\b[^[+]{0,20}?[:/\s])?(\d{4,6})$/i.exec(text)?.[1];
  return code ? `EPSG:${code}` : text;
}

export function epsgDefinition(code: string): string | undefined {
  const list = load("proj4-list") as Readonly<Record<string, readonly [string, string] | undefined>>;
  return list[code]?.[1] || undefined;
}

/** Both must be tied to the Earth, or both plain. What lies beyond a projection's range comes out as NaN. */
export function transformBetween(from: CoordinateSystem, to: CoordinateSystem): Transform {
  if (from.name === to.name) return (point) => point;
  if (from.definition === undefined || to.definition === undefined) {
    const [fromMetres, toMetres] = [from, to].map((system) => (system.definition === undefined ? system.metres : 1));
    return (point) => scale(point, fromMetres / toMetres);
  }
  const converter = projector()(from.definition, to.definition);
  return (point) => {
    try {
      const [x, y] = converter.forward([point.x, point.y]);
      return { x, y };
    } catch {
      return { x: NaN, y: NaN };
    }
  };
}

import { InputError } from "../../model/inputError.js";
import { quoted } from "../../model/inputValues.js";

const WKT =
  /^(?:srid=(\d+);\s*)?(?=(?:multi|geometry|point|line|poly|circular|compound|curve|triangle|tin)[a-z\s]*(?:\(.*\)|empty)$)/is;
const TAGGED = /([a-z]+?)\s*(?:zm|z|m)?\s*(?=[([])/gi;

export const isWkt = (cell: string): boolean => WKT.test(cell);

/** The system that PostGIS puts before a geometry. */
export const sridOf = (cell: string): string | undefined => WKT.exec(cell)?.[1];

/** Well-known text as a GeoJSON geometry, from which it differs only in punctuation. */
export function geometryOfWkt(cell: string, place: string): unknown {
  const json = cell
    .replace(WKT, "")
    .replace(/empty/gi, "()")
    .replace(/[-+.\d][^(),]*/g, (position) => JSON.stringify(position.trim().split(/\s+/)))
    .replace(TAGGED, '"$1",')
    .replaceAll("(", "[")
    .replaceAll(")", "]");
  try {
    return geometriesOf(JSON.parse(`[${json}]`) as unknown[])[0];
  } catch {
    throw new InputError(`The geometry on ${place} is not valid WKT: ${quoted(cell)}. Mend it, or remove it.`);
  }
}

/** From a type, its brackets, a type, its brackets, … */
const geometriesOf = (items: readonly unknown[]): unknown[] =>
  items.flatMap((type, at): unknown[] => {
    if (at % 2) return [];
    const body = items[at + 1] as unknown[];
    const kind = String(type).toLowerCase();
    if (kind === "geometrycollection") return [{ type, geometries: geometriesOf(body) }];
    // A point's brackets hold a list of one position; in a MULTIPOINT they may be left out.
    const points = body.map((member) => [member].flat(2));
    return [{ type, coordinates: kind === "point" ? (points[0] ?? []) : kind === "multipoint" ? points : body }];
  });

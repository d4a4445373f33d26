import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { isLeft, type Quantity } from "../work/quantities.js";
import { geoJson, textCell } from "./exports.js";

const rounded = (value: number, decimals = 3): number => Number(value.toFixed(decimals));

const millimetresOf = ({ width }: Quantity): number | undefined => width && rounded(1000 * width);

/** A row for each crack, zone and reason. What an earlier night has sealed is under bead, and takes no sealant. */
export function quantitiesCsv(quantities: readonly Quantity[], { sealantDensity }: Settings): string {
  const rows = new Map<string, Quantity>();
  for (const piece of quantities) {
    const key = JSON.stringify([piece.id, piece.zone, piece.reason]);
    const { metres = 0, litres = 0 } = rows.get(key) ?? {};
    rows.set(key, { ...piece, metres: metres + piece.metres, litres: litres + piece.litres });
  }
  const lines = [...rows.values()].map((row) => {
    const { id, zone, reason = "", litres } = row;
    const metres = rounded(row.metres);
    const [sealed, left] = isLeft(row) ? [0, metres] : [metres, 0];
    const weight = sealantDensity > 0 ? [rounded(litres * sealantDensity, 4)] : [];
    return [
      textCell(id),
      textCell(zone),
      millimetresOf(row) ?? "",
      metres,
      sealed,
      rounded(litres, 4),
      left,
      reason,
      ...weight,
    ].join(",");
  });
  const header = `crack,zone,width_mm,length_m,sealed_m,litres,left_m,reason${sealantDensity > 0 ? ",kg" : ""}`;
  return [header, ...lines, ""].join("\r\n");
}

/** What is left, in the survey's own coordinates, for a crew to do by hand. */
export function leftGeoJson(quantities: readonly Quantity[], site: Site): string {
  const features = quantities.filter(isLeft).map((piece) => ({
    points: piece.line,
    properties: {
      crack: piece.id,
      zone: piece.zone,
      width_mm: millimetresOf(piece) ?? null,
      length_m: rounded(piece.metres),
      reason: piece.reason,
    },
  }));
  return geoJson(features, site);
}

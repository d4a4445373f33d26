import { constants, open } from "node:fs/promises";
import { extname } from "node:path";
import { InputError } from "../model/inputError.js";
import { decodeText, readInputText } from "../model/inputFile.js";
import { isImage } from "./image/decodeImage.js";
import { readMapYaml } from "./image/mapYaml.js";
import { readImage } from "./image/readImage.js";
import { LIMITS } from "./limits.js";
import type { PlacedMask } from "./mask/maskLayer.js";
import type { Reading } from "./survey.js";
import { parseGeoJson } from "./vector/geojson.js";
import type { Drawing } from "./vector/shape.js";

const HEAD_BYTES = 4096;
const IMAGE_ENDING = /^\.(png|p[bgpn]m|jpe?g|tiff?|gif|webp|bmp)$/;
const CONVERSIONS: readonly (readonly [RegExp, string])[] = [
  [/^\.(xlsx?|ods|numbers)$/, "Save the sheet as CSV."],
  [/^\.(shp|gpkg|kml|kmz|dxf|dwg|gml|gpx)$/, "Export it as GeoJSON, as QGIS and ogr2ogr do."],
  [/^\.(pgw|tfw|jgw|wld|prj)$/, "Name the image beside it instead."],
];

/** Parses a file of any known kind. Its content tells the kind where it can, and else its name. */
export async function readSurveyFile(reading: Reading): Promise<PlacedMask | Drawing> {
  const { name, use } = reading;
  const head = await headOf(name);
  const ending = extname(name).toLowerCase();
  if (head?.length === 0) throw new InputError(`${name} is empty.`);
  if (!head || isImage(head) || IMAGE_ENDING.test(ending)) {
    if (use === "survey" || !head) return readImage(reading);
    throw new InputError(`--${use} cannot be a bare image. Give a map YAML that names ${name}, or GeoJSON polygons.`);
  }
  const start = decodeText(head).trimStart();
  if (/^\.ya?ml$/.test(ending) || /^image\s*:/im.test(start)) return readMapYaml(reading);
  const conversion = CONVERSIONS.find(([endings]) => endings.test(ending))?.[1];
  if (conversion || start.includes("\0") || start.startsWith("<")) {
    const known = "Give a PNG, PGM, JPEG or TIFF mask, a map YAML, GeoJSON or CSV.";
    throw new InputError(`${name} is not a kind of survey that can be read. ${conversion ?? known}`);
  }
  const text = await readInputText(name, LIMITS.vectorBytes);
  if (ending.includes("json") || /^[[{]/.test(start)) return parseGeoJson(text, reading);
  const { parseCsv } = await import("./vector/csv.js");
  return parseCsv(text, reading);
}

/** Undefined when the file cannot be read; reading it whole then gives the reason. */
async function headOf(path: string): Promise<Buffer | undefined> {
  try {
    // Opening a pipe would otherwise wait for a writer.
    const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const { buffer, bytesRead } = await file
      .read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0)
      .finally(() => file.close());
    return buffer.subarray(0, bytesRead);
  } catch {
    return undefined;
  }
}

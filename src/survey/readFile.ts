import { constants, open } from "node:fs/promises";
import { extname } from "node:path";
import { InputError } from "../model/inputError.js";
import { decodeText, readInputText } from "../model/inputFile.js";
import { isImage } from "./image/decodeImage.js";
import { readMapYaml } from "./image/mapYaml.js";
import { readImage } from "./image/readImage.js";
import { LIMITS } from "./limits.js";
import type { PlacedMask } from "./mask/maskLayer.js";
import { checkFormat } from "./otherFormats.js";
import { projectionBeside } from "./sidecar.js";
import type { Reading } from "./survey.js";
import { parseAnnotations } from "./vector/annotations.js";
import { parseGeoJson, parseJson } from "./vector/geojson.js";
import type { Drawing } from "./vector/shape.js";

const HEAD_BYTES = 4096;
export const IMAGE_ENDING = /^\.(png|p[bgpn]m|jpe?g|tiff?|gif|webp|bmp)$/;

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
  checkFormat(name, start);
  if (start.includes("\0") || start.startsWith("<")) {
    throw new InputError(
      `${name} is not a kind of survey that can be read. Give a PNG, PGM, JPEG, TIFF or BMP mask, a map YAML, GeoJSON or CSV.`,
    );
  }
  const text = await readInputText(name, LIMITS.vectorBytes);
  if (ending.includes("json") || /^[[{]/.test(start)) {
    const document = parseJson(text, name);
    return parseAnnotations(document, reading) ?? parseGeoJson(document, reading);
  }
  const { parseCsv } = await import("./vector/csv.js");
  const { shapes, crs } = parseCsv(text, reading);
  return { shapes, crs: crs ?? (await projectionBeside(name)) };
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

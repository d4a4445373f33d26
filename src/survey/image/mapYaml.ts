import { existsSync } from "node:fs";
import { dirname, join, resolve, win32 } from "node:path";
import { InputError } from "../../model/inputError.js";
import { counted, didYouMean, memberOf, numberOf, quoted } from "../../model/inputValues.js";
import { parseQuantity } from "../../settings/quantity.js";
import { booleanOf } from "../../settings/settingValue.js";
import { readYamlFile } from "../../settings/yaml.js";
import { cellCount, combineMasks, either, firstOnly, solidParts } from "../mask/mask.js";
import type { PlacedMask } from "../mask/maskLayer.js";
import { gridPlacement, occupancyMasks, UNKNOWN } from "../mask/occupancy.js";
import { MAP_FRAME, type Reading } from "../survey.js";
import { decodeImage } from "./decodeImage.js";
import { greyOf, maskOf, type Raster, type Shade } from "./raster.js";

const KEYS = ["image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"];
const MODES = ["trinary", "scale", "raw"];
/** What map_saver writes for unknown. Under a free_thresh of 0.25, the map server would read it back as free. */
const UNKNOWN_GREY = 205;

interface MapDescription {
  readonly image: string;
  readonly resolution: number;
  readonly origin: { readonly x: number; readonly y: number; readonly yaw: number };
  readonly negate: boolean;
  readonly occupied: number;
  readonly free: number;
  readonly mode: string;
}

/** A map as Nav2's map server reads it: occupied is crack, and unknown is off the deck. */
export async function readMapYaml(reading: Reading): Promise<PlacedMask> {
  const map = describeMap(await readYamlFile(reading.name), reading);
  const { raster } = await decodeImage({ name: map.image, isPlaced: true });
  const masks = occupancyMasks(raster, (shade) => occupancyOf(shade, raster.white, map), reading);
  const placed = { ...masks, placement: gridPlacement(map), crs: MAP_FRAME, placedBy: "its own resolution" };
  if (reading.use !== "survey") return placed;
  const cracks = counted(cellCount(masks.cracks), "crack pixel");
  reading.notes.push(`Read as a ${map.mode} map, occupied as crack and unknown as off the deck: ${cracks}.`);
  return withSoftEdges(placed, raster, map, reading);
}

function describeMap(document: Record<string, unknown>, { name, notes }: Reading): MapDescription {
  const refuse = (key: string, demand: string): never => {
    const value = memberOf(document, key);
    throw new InputError(
      `${key} in ${name} is ${value === undefined ? "missing" : quoted(value)}, but must be ${demand}.`,
    );
  };
  const number = (key: string, fallback: number | undefined, unit?: string): number | undefined =>
    (memberOf(document, key) ?? undefined) === undefined ? fallback : quantityOf(memberOf(document, key), unit);
  const threshold = (key: string, fallback: number): number => {
    const value = number(key, fallback);
    return value !== undefined && value >= 0 && value <= 1 ? value : refuse(key, "a number from 0 to 1");
  };
  checkKeys(document, name, notes);
  const image = memberOf(document, "image");
  const resolution = number("resolution", undefined, "m") ?? 0;
  const mode = memberOf(document, "mode") ?? MODES[0];
  const map = {
    image: typeof image === "string" && image ? imagePath(image.trim(), name) : refuse("image", "the picture's path"),
    resolution: resolution > 0 ? resolution : refuse("resolution", "the size of a pixel in metres"),
    origin: originOf(memberOf(document, "origin"), notes) ?? refuse("origin", "[x, y, yaw], such as [0, 0, 0]"),
    negate: booleanOf(memberOf(document, "negate") ?? false) ?? refuse("negate", "0 or 1"),
    occupied: threshold("occupied_thresh", 0.65),
    free: threshold("free_thresh", 0.196),
    mode:
      MODES.find((known) => typeof mode === "string" && known === mode.trim().toLowerCase()) ??
      refuse("mode", MODES.join(" or ")),
  };
  return map.free <= map.occupied ? map : refuse("free_thresh", "no more than occupied_thresh");
}

const quantityOf = (value: unknown, unit?: string): number | undefined =>
  typeof value === "string" ? parseQuantity(value, unit) : numberOf(value);

function checkKeys(document: Record<string, unknown>, name: string, notes: string[]): void {
  const strangers = Object.keys(document).filter((key) => !KEYS.includes(key.trim().toLowerCase()));
  if (strangers.length === Object.keys(document).length) {
    throw new InputError(
      `${name} is no map: it has no image, resolution or origin. A settings file goes after --config.`,
    );
  }
  const absent = KEYS.filter((key) => memberOf(document, key) === undefined);
  for (const key of strangers) {
    const hint = didYouMean(key, absent);
    if (hint) throw new InputError(`${quoted(key)} in ${name} is not a key of a map.${hint}`);
    notes.push(`${quoted(key)} in ${name} is not a key of a map, and is left out.`);
  }
}

/** map_saver may record a path on the machine that it ran on; the picture then lies beside the YAML file. */
function imagePath(image: string, yamlPath: string): string {
  const named = resolve(dirname(yamlPath), image);
  const fallbacks = [image.replaceAll("\\", "/"), win32.basename(image)].map((path) => join(dirname(yamlPath), path));
  return [named, ...fallbacks].find((path) => existsSync(path)) ?? named;
}

function originOf(origin: unknown, notes: string[]): MapDescription["origin"] | undefined {
  if (!Array.isArray(origin) || origin.length < 2 || origin.length > 3) return undefined;
  const hasNoYaw = typeof origin[2] !== "object" && /^[+-]?\.?nan$/i.test(String(origin[2]));
  if (hasNoYaw) notes.push("The origin's yaw is not a number, and is taken as 0.");
  const [x, y] = origin.slice(0, 2).map((value) => quantityOf(value, "m"));
  const yaw = hasNoYaw ? 0 : quantityOf(origin[2] ?? 0, "rad");
  return x === undefined || y === undefined || yaw === undefined ? undefined : { x, y, yaw };
}

function occupancyOf(shade: Shade, white: number, { mode, negate, occupied, free }: MapDescription): number {
  // The map server takes a colour's brightness, in 8 bits.
  const grey = Math.round((255 * greyOf(shade)) / white) / 255;
  if (shade.alpha < 1) return UNKNOWN;
  if (mode === "raw") return Math.round(255 * grey) <= 100 ? Math.round(255 * grey) : UNKNOWN;
  // Thresholds are inclusive, and written to a few decimals.
  const darkness = negate ? grey : 1 - grey;
  if (darkness >= occupied - 1e-9) return 100;
  if (mode === "trinary" && !negate && Math.round(255 * grey) === UNKNOWN_GREY) return UNKNOWN;
  if (darkness <= free + 1e-9) return 0;
  return mode === "trinary" ? UNKNOWN : Math.round((100 * (darkness - free)) / (occupied - free));
}

/** The soft edge of a drawn crack falls between the thresholds. As unknown, it would fence the crack off. */
function withSoftEdges(mask: PlacedMask, raster: Raster, map: MapDescription, { notes }: Reading): PlacedMask {
  const greys = raster.shades.filter((shade) => shade.alpha === 1 && occupancyOf(shade, raster.white, map) === UNKNOWN);
  if (
    map.mode !== "trinary" ||
    greys.every((shade) => Math.round((255 * greyOf(shade)) / raster.white) === UNKNOWN_GREY)
  ) {
    return mask;
  }
  const unsure = maskOf(raster, greys);
  const fringe = combineMasks(unsure, solidParts(unsure, 3), firstOnly);
  notes.push(
    `${counted(cellCount(fringe), "grey pixel")} in lines under 3 pixels wide are soft edges, and count as deck.`,
  );
  return { ...mask, deck: combineMasks(mask.deck, fringe, either) };
}

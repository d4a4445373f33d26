import { existsSync } from "node:fs";
import { extname } from "node:path";
import type { Region } from "../geometry/region.js";
import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import type { Settings } from "../settings/schema.js";
import { assembleSite } from "./assembleSite.js";
import { contractOf, readContractLayers, type Contract } from "./contractFiles.js";
import { readControlPoints } from "./controlPoints.js";
import { placeLayers } from "./mapFrame.js";
import { maskLayer } from "./mask/maskLayer.js";
import { inMetres } from "./metres.js";
import { IMAGE_ENDING, readSurveyFile } from "./readFile.js";
import { NO_FEATURES, type Layer, type Reading, type Survey, type Use } from "./survey.js";
import { drawingLayer } from "./vector/drawingLayer.js";

/** Reads a mask, map YAML, GeoJSON or CSV file, with the second files that the settings name. */
export async function readSite(path: string, settings: Settings): Promise<Survey> {
  const idleRules = new Set(settings.roles);
  const reading: Reading = { name: path, use: "survey", settings, notes: [], idleRules };
  const layers = await readLayers(reading);
  const idle = idleRules.size ? [`No shape matches ${[...idleRules].map(quoted).join(" or ")} in --roles.`] : [];
  try {
    const { placed, contract } = await placeWithContract([...layers.values()], reading);
    const parts = Object.fromEntries([...layers.keys()].map((use, index) => [use, placed[index]]));
    const site = assembleSite({ survey: NO_FEATURES, ...parts }, reading);
    return { site: { ...site, ...contract }, notes: [...reading.notes, ...idle] };
  } catch (error) {
    // A misspelt rule may be why the survey is refused.
    throw error instanceof InputError ? new InputError([...idle, error.message].join(" ")) : error;
  }
}

/** The obstacles of a file whose coordinates are the map frame's. */
export async function readAreas(name: string, settings: Settings): Promise<Region> {
  const layer = await readLayer({ name, use: "obstacles", settings, notes: [] });
  return layer ? inMetres(layer).obstacles : [];
}

/** What the settings' files add to a survey that comes as a message. */
export async function readContract(settings: Settings): Promise<Contract> {
  const { map, zones, done, controlPoints } = settings;
  const isAsked = Boolean(zones || done.length || controlPoints);
  if (map && (isAsked || (existsSync(map) && !IMAGE_ENDING.test(extname(map).toLowerCase())))) {
    const { site } = await readSite(map, settings);
    return { georeference: site.georeference, zones: site.zones, done: site.done };
  }
  if (!zones && !done.length) return {};
  return (await placeWithContract([], { name: zones || done[0], use: "survey", settings, notes: [] })).contract;
}

async function placeWithContract(layers: readonly Layer[], reading: Reading) {
  const { controlPoints } = reading.settings;
  const all = [...layers, ...(await readContractLayers(reading))];
  if (all.length === 0) return { placed: [], contract: {} };
  const control = controlPoints ? await readControlPoints(controlPoints) : undefined;
  const { placed, georeference } = placeLayers(all, reading, control);
  return { placed, contract: { ...contractOf(placed), ...(georeference && { georeference }) } };
}

async function readLayers(reading: Reading): Promise<Map<Use, Layer>> {
  const layers = new Map<Use, Layer>();
  for (const use of ["survey", "outline", "obstacles"] as const) {
    const name = use === "survey" ? reading.name : reading.settings[use] || undefined;
    const layer = name === undefined ? undefined : await readLayer({ ...reading, name, use });
    if (layer) layers.set(use, layer);
  }
  return layers;
}

/** Undefined for a file that is empty and may be: a survey can find no cracks, and a deck have no obstacles. */
async function readLayer(reading: Reading): Promise<Layer | undefined> {
  const { name, use, settings, notes } = reading;
  const content = await readSurveyFile(reading);
  if (!("shapes" in content)) return maskLayer(content, reading);
  if (content.shapes.length || use === "outline" || (use === "survey" && !settings.outline)) {
    return drawingLayer(content, reading);
  }
  notes.push(`${name} has no ${use === "survey" ? "cracks" : "obstacles"}.`);
  return undefined;
}

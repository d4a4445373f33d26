import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import type { Settings } from "../settings/schema.js";
import { assembleSite } from "./assembleSite.js";
import { placeLayers } from "./mapFrame.js";
import { maskLayer } from "./mask/maskLayer.js";
import { readSurveyFile } from "./readFile.js";
import type { Features, Layer, Reading, Survey, Use } from "./survey.js";
import { drawingLayer } from "./vector/drawingLayer.js";

const NOTHING: Features = { decks: [], obstacles: [], crackPoints: new Float64Array() };

/** Reads a mask, map YAML, GeoJSON or CSV file, with the `outline` and `obstacles` files that the settings name. */
export async function readSite(path: string, settings: Settings): Promise<Survey> {
  const idleRules = new Set(settings.roles);
  const reading: Reading = { name: path, use: "survey", settings, notes: [], idleRules };
  const layers = await readLayers(reading);
  const idle = idleRules.size ? [`No shape matches ${[...idleRules].map(quoted).join(" or ")} in --roles.`] : [];
  try {
    const { placed, georeference } = placeLayers([...layers.values()], reading);
    const parts = Object.fromEntries([...layers.keys()].map((use, index) => [use, placed[index]]));
    const site = assembleSite({ survey: NOTHING, ...parts }, reading);
    return { site: georeference ? { ...site, georeference } : site, notes: [...reading.notes, ...idle] };
  } catch (error) {
    // A misspelt rule may be why the survey is refused.
    throw error instanceof InputError ? new InputError([...idle, error.message].join(" ")) : error;
  }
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

import type { Settings } from "../settings/schema.js";
import { assembleSite } from "./assembleSite.js";
import { placeLayers } from "./mapFrame.js";
import { maskLayer } from "./mask/maskLayer.js";
import { readSurveyFile } from "./readFile.js";
import type { Layer, Reading, Survey, Use } from "./survey.js";
import { drawingLayer } from "./vector/drawingLayer.js";

/** Reads a mask, map YAML, GeoJSON or CSV file, with the `outline` and `obstacles` files that the settings name. */
export async function readSite(path: string, settings: Settings): Promise<Survey> {
  const reading: Reading = { name: path, use: "survey", settings, notes: [] };
  const seconds = (["outline", "obstacles"] as const).filter((use) => settings[use]);
  const layers = [await readLayer(reading)];
  for (const use of seconds) layers.push(await readLayer({ ...reading, name: settings[use], use }));
  const { placed, georeference } = placeLayers(layers, reading);
  const uses: Use[] = ["survey", ...seconds];
  const [survey, outline, obstacles] = (["survey", "outline", "obstacles"] as const).map(
    (use) => placed[uses.indexOf(use)],
  );
  const site = assembleSite({ survey, outline, obstacles }, path);
  return { site: georeference ? { ...site, georeference } : site, notes: reading.notes };
}

async function readLayer(reading: Reading): Promise<Layer> {
  const content = await readSurveyFile(reading);
  return "shapes" in content ? drawingLayer(content, reading) : maskLayer(content, reading);
}

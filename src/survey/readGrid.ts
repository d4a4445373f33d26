import { ORIGIN } from "../geometry/point.js";
import type { Settings } from "../settings/schema.js";
import type { Grid } from "./grid.js";
import { forEachRun } from "./mask/mask.js";
import { cellSizeOf, checkedMask } from "./mask/maskLayer.js";
import { UNKNOWN } from "./mask/occupancy.js";
import { readSurveyFile } from "./readFile.js";
import { MAP_FRAME, type Reading } from "./survey.js";

/**
 * A mask as the grid that a drone would publish. Undefined where a grid cannot say it all: for shapes, for a mask
 * placed in another coordinate system or by control points, and with an outline or obstacles from a second file.
 */
export async function readGrid(path: string, settings: Settings): Promise<{ grid: Grid; notes: string[] } | undefined> {
  if (settings.outline || settings.obstacles || settings.controlPoints) return undefined;
  const reading: Reading = { name: path, use: "survey", settings, notes: [] };
  const mask = await readSurveyFile(reading);
  if ("shapes" in mask || mask.crs !== MAP_FRAME) return undefined;
  const [width, height] = [mask.deck.width, mask.deck.rows.length];
  const [corner, across] = [ORIGIN, { x: width, y: 0 }].map(mask.placement);
  const origin = { ...corner, yaw: Math.atan2(across.y - corner.y, across.x - corner.x) };
  const resolution = cellSizeOf(mask.placement);
  const data = new Int8Array(width * height).fill(UNKNOWN);
  const { deck, cracks } = checkedMask(mask, resolution, reading);
  forEachRun(deck, (row, first, end) => data.fill(0, row * width + first, row * width + end));
  forEachRun(cracks, (row, first, end) => data.fill(100, row * width + first, row * width + end));
  return { grid: { width, height, resolution, origin, data }, notes: reading.notes };
}

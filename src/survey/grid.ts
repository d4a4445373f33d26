import type { Region } from "../geometry/region.js";
import { InputError } from "../model/inputError.js";
import { counted } from "../model/inputValues.js";
import { makeSettings, type Settings } from "../settings/schema.js";
import { assembleSite, offDeckOf } from "./assembleSite.js";
import { RasterBuilder } from "./image/raster.js";
import { checkPixels } from "./limits.js";
import { cellCount, combineMasks, firstOnly, fullMask, solidParts } from "./mask/mask.js";
import { maskLayer, type PlacedMask } from "./mask/maskLayer.js";
import { gridPlacement, occupancyMasks, UNKNOWN, type GridPose } from "./mask/occupancy.js";
import { inMetres } from "./metres.js";
import { MAP_FRAME, type Reading, type Survey } from "./survey.js";

/** A crack cell is hemmed in when no square of known cells this wide holds it. */
const FENCE_CELLS = 12;

/** An occupancy grid: rows run upward, and a cell is 0 to 100, or −1 for unknown. */
export interface Grid extends GridPose {
  readonly width: number;
  readonly height: number;
  readonly data: Int8Array;
}

/** The fields of nav_msgs/OccupancyGrid that matter here. */
export interface GridMessage {
  readonly info: {
    readonly width: number;
    readonly height: number;
    readonly resolution: number;
    readonly origin: {
      readonly position: { readonly x: number; readonly y: number };
      readonly orientation: { readonly x: number; readonly y: number; readonly z: number; readonly w: number };
    };
  };
  readonly data: Int8Array | readonly number[];
}

/** Checks a message. An Int8Array of cells is not copied. */
export function gridOfMessage({ info, data }: GridMessage): Grid {
  const { x, y, z, w } = info.origin.orientation;
  // A quaternion left at all zeros is taken as no turn.
  if (Math.hypot(x, y) > 0.01 * Math.hypot(z, w)) {
    throw new InputError("The grid is tilted or upside down. Its origin may have a yaw, but no roll or pitch.");
  }
  const grid = {
    width: info.width,
    height: info.height,
    // A float32 makes 0.01 into 0.009999999776.
    resolution: Number(info.resolution.toPrecision(7)),
    origin: { x: info.origin.position.x, y: info.origin.position.y, yaw: 2 * Math.atan2(z, w) },
  };
  checkGrid(grid, data.length);
  return { ...grid, data: data instanceof Int8Array ? data : Int8Array.from(data) };
}

/** Occupied cells are crack, and unknown cells are off the deck. */
export function siteFromGrid(grid: Grid, settings: Settings): Survey {
  const reading: Reading = { name: "the crack grid", use: "survey", settings, notes: [] };
  const mask = gridMask(grid, reading);
  checkNotFenced(mask);
  reading.notes.push(
    `Read a grid of ${grid.width} × ${grid.height}: ${counted(cellCount(mask.cracks), "crack cell")}.`,
  );
  return { site: assembleSite({ survey: inMetres(maskLayer(mask, reading)) }, reading), notes: reading.notes };
}

/** A map's occupied and unknown cells. */
export function obstaclesOfGrid(grid: Grid): Region {
  const reading: Reading = { name: "the obstacle map", use: "obstacles", settings: makeSettings(), notes: [] };
  return offDeckOf(inMetres(maskLayer(gridMask(grid, reading), reading)));
}

function checkGrid({ width, height, resolution, origin }: Omit<Grid, "data">, cells: number): void {
  checkPixels(width, height, "The grid");
  if (cells !== width * height) {
    throw new InputError(`The grid is ${width} × ${height}, but its data has ${counted(cells, "cell")}.`);
  }
  if (!(resolution > 0 && Number.isFinite(resolution))) {
    throw new InputError(`The grid has a resolution of ${resolution}. Set it to the size of a cell in metres.`);
  }
  if (![origin.x, origin.y, origin.yaw].every(Number.isFinite)) {
    throw new InputError(`The grid has an origin that is not a finite number.`);
  }
}

/** A map server makes the soft edges of drawn cracks unknown, which would put every crack out of reach. */
function checkNotFenced({ cracks, deck }: PlacedMask): void {
  const unknown = combineMasks(fullMask(deck.width, deck.rows.length), deck, firstOnly);
  const thin = cellCount(unknown) - cellCount(solidParts(unknown, 3));
  if (thin <= cellCount(cracks) / 10) return;
  const hemmedIn = combineMasks(cracks, solidParts(deck, FENCE_CELLS), firstOnly);
  if (cellCount(hemmedIn) <= cellCount(cracks) / 2) return;
  throw new InputError(
    "The grid's cracks are lined with unknown cells, which are off the deck, so few could be reached. " +
      "If it comes from a picture with soft edges, serve that with mode: scale.",
  );
}

function gridMask(grid: Grid, reading: Reading): PlacedMask {
  const { width, height, data } = grid;
  checkGrid(grid, data.length);
  const builder = new RasterBuilder({ width, height, channels: 1, white: 100 }, reading);
  for (let row = height - 1; row >= 0; row--) builder.addRows(data.subarray(row * width, (row + 1) * width));
  const raster = builder.finish();
  const stray = raster.shades.find(({ red }) => red < UNKNOWN || red > 100);
  if (stray)
    throw new InputError(`The grid has cells of ${stray.red}, but a cell must be 0 to 100, or -1 for unknown.`);
  return { ...occupancyMasks(raster, ({ red }) => red, reading), placement: gridPlacement(grid), crs: MAP_FRAME };
}

import { boundsOf, cross, ORIGIN, subtract } from "../../geometry/point.js";
import type { PointCloud } from "../../geometry/pointCloud.js";
import { mapRegion, rectangle, type Region } from "../../geometry/region.js";
import { InputError } from "../../model/inputError.js";
import { counted } from "../../model/inputValues.js";
import { checkCount, LIMITS } from "../limits.js";
import { cornerCount, percentText, type Features, type Layer, type Reading, type Transform } from "../survey.js";
import { withoutBorder } from "./border.js";
import { bridgeGaps, dropSpecks } from "./cleanUp.js";
import {
  cellCount,
  combineMasks,
  firstOnly,
  forEachRun,
  runCount,
  solidParts,
  surroundings,
  type Mask,
} from "./mask.js";
import { outlineOf } from "./outline.js";

/** A mark that holds a square this wide, in metres, is a patch and no crack. */
const PATCH_SIDE = 0.3;
/** In a coarse picture, a crack is as wide as it must be to show. */
const PATCH_CELLS = 6;
const MAX_PATCH_SHARE = 0.05;
const [MAX_NOISE_SHARE, NOISE_CELLS, NOISE_SAMPLE_CELLS] = [0.02, 5, 2e6];
/** A faint mark looks like a crack when it is this far from any and this long, in metres and at least in cells. */
const [FAINT_GAP, FAINT_GAP_CELLS, FAINT_LENGTH, FAINT_LENGTH_CELLS] = [0.1, 4, 0.3, 10];
const MIN_CELL_SIZE = 0.00001;
const MAX_RUNS_TO_CLEAN = 2e6;

/** A picture of a deck, and where it lies. */
export interface PlacedMask {
  readonly cracks: Mask;
  /** Holds the cracks too. For a map of obstacles: the free cells. */
  readonly deck: Mask;
  /** What stands out from the deck, but falls under the threshold. */
  readonly faint?: Mask;
  /** From cells, counted from the bottom-left corner, to the file's coordinates. */
  readonly placement: Transform;
  readonly crs?: string;
  /** What gave the placement, where the `resolution` setting did not. */
  readonly placedBy?: string;
  /** Whether crack and deck were told apart by their shares alone. Undefined for a map, which states both. */
  readonly inferred?: boolean;
}

export function maskLayer(mask: PlacedMask, reading: Reading): Layer {
  const { deck, placement, crs } = mask;
  const frame = rectangle({ minX: 0, minY: 0, maxX: deck.width, maxY: deck.rows.length });
  const place = (toMap: Transform): Features => {
    const move: Transform = (cell) => toMap(placement(cell));
    const cellSize = cellSizeOf(move);
    if (!(cellSize >= MIN_CELL_SIZE)) {
      throw new InputError(
        `A pixel of ${reading.name} is under ${MIN_CELL_SIZE} m wide. Check its resolution and --crs.`,
      );
    }
    const picture = mapRegion(frame, move);
    const { cracks, deck } = reading.use === "survey" ? checkedMask(mask, cellSize, reading) : mask;
    const decks = mapRegion(deckOutline(deck, frame, cellSize, reading), move);
    return { decks, obstacles: [], crackPoints: centresOf(cracks, move), picture };
  };
  return { name: reading.name, crs, bounds: boundsOf(frame[0].outer.map(placement)), hasDeck: true, place };
}

export function cellSizeOf(move: Transform): number {
  const [corner, right, up] = [ORIGIN, { x: 1000, y: 0 }, { x: 0, y: 1000 }].map(move);
  return Number((Math.sqrt(Math.abs(cross(subtract(right, corner), subtract(up, corner)))) / 1000).toPrecision(9));
}

/** The mask, checked now that its size in metres is known, and cleaned up as the settings ask. */
export function checkedMask(given: PlacedMask, cellSize: number, reading: Reading): PlacedMask {
  checkResolution(given, cellSize, reading);
  const mask = withoutBorder(given, patchCells(cellSize), reading);
  checkPatches(mask, cellSize, reading);
  checkNoise(mask, reading);
  noteFaintCracks(mask, cellSize, reading);
  return { ...mask, cracks: cleaned(mask.cracks, cellSize, reading) };
}

const patchCells = (cellSize: number): number => Math.max(PATCH_CELLS, Math.round(PATCH_SIDE / cellSize));

function checkResolution({ placedBy }: PlacedMask, cellSize: number, { name, settings }: Reading): void {
  if (!placedBy || !settings.resolution || Math.abs(settings.resolution / cellSize - 1) < 0.01) return;
  throw new InputError(
    `--resolution is ${settings.resolution} m, but by ${placedBy} a pixel of ${name} is ` +
      `${Number(cellSize.toPrecision(4))} m. Leave --resolution out, or mend the file.`,
  );
}

function deckOutline(deck: Mask, frame: Region, cellSize: number, { name, notes, use }: Reading): Region {
  const offDeck = 1 - cellCount(deck) / (deck.width * deck.rows.length);
  if (offDeck === 0) return frame;

  const { region, tolerance } = outlineOf(deck, cellSize, name);
  const vertices = cornerCount(region);
  checkCount(vertices, LIMITS.outlineVertices, { of: name, noun: "corner", fix: "Clean the specks from it." });
  if (use === "survey") {
    notes.push(
      `${percentText(offDeck)} of the picture is off the deck. Its edge is drawn inside the cells, with ` +
        `${counted(vertices, "corner")}, smoothing notches of about ${Number(tolerance.toPrecision(2))} m.`,
    );
  }
  return region;
}

function checkPatches({ cracks, deck, inferred }: PlacedMask, cellSize: number, { name, notes }: Reading): void {
  const cells = cellCount(solidParts(cracks, patchCells(cellSize)));
  const share = cells / cellCount(deck);
  if (inferred && share > MAX_PATCH_SHARE) {
    throw new InputError(
      `${name} is no mask of cracks: solid patches over ${PATCH_SIDE} m wide take ${percentText(share)} of it, so it ` +
        "may be mostly crack, or show its surroundings. Make what is off the deck transparent, or say which " +
        "pixels to fill with --cracks-are dark or --cracks-are light.",
    );
  }
  const area = cells * cellSize ** 2;
  if (area >= 1) notes.push(`${Math.round(area)} m² of the cracks are solid patches; they are filled too.`);
}

/** Cracks run on; marks that are dense, but each only a few cells across, are noise. */
function checkNoise({ cracks, deck, inferred }: PlacedMask, { name, settings }: Reading): void {
  const cells = cellCount(cracks);
  if (!inferred || settings.speckSize || cells < MAX_NOISE_SHARE * cellCount(deck)) return;
  const sample = { width: cracks.width, rows: cracks.rows.slice(0, Math.ceil(NOISE_SAMPLE_CELLS / cracks.width)) };
  if (cellCount(dropSpecks(sample, NOISE_CELLS).mask) >= cellCount(sample) / 2) return;
  throw new InputError(
    `${name} is mostly crack or mostly noise: specks take ${percentText(cells / cellCount(deck))} of it. ` +
      "Drop them with --speck-size, or say which pixels to fill with --cracks-are dark or --cracks-are light.",
  );
}

function noteFaintCracks({ cracks, faint }: PlacedMask, cellSize: number, { notes }: Reading): void {
  if (!faint || runCount(faint) === 0 || runCount(faint) > MAX_RUNS_TO_CLEAN) return;
  const softEdges = surroundings(cracks, Math.max(FAINT_GAP_CELLS, Math.round(FAINT_GAP / cellSize)));
  const length = Math.max(FAINT_LENGTH_CELLS, FAINT_LENGTH / cellSize);
  const { mask } = dropSpecks(combineMasks(faint, softEdges, firstOnly), length);
  const row = mask.rows.findLastIndex((runs) => runs.length > 0);
  if (row < 0) return;
  notes.push(
    `Faint marks that look like cracks are under the threshold, and are left out: ${counted(cellCount(mask), "pixel")}, ` +
      `the first in column ${mask.rows[row][0]} of row ${mask.rows.length - 1 - row}. A lower --threshold takes them.`,
  );
}

function cleaned(cracks: Mask, cellSize: number, { name, settings, notes }: Reading): Mask {
  if (!settings.bridgeGaps && !settings.speckSize) return cracks;
  checkCount(runCount(cracks), MAX_RUNS_TO_CLEAN, { of: name, noun: "run", fix: "Raise --threshold." });
  let result = cracks;
  // Bridging comes first, so that the dashes of a broken crack are not taken for specks.
  if (settings.bridgeGaps) {
    const { mask, bridged } = bridgeGaps(result, settings.bridgeGaps / cellSize);
    const added = counted(cellCount(mask) - cellCount(result), "pixel");
    notes.push(`Bridged ${counted(bridged, "gap")} of up to ${settings.bridgeGaps} m, adding ${added}.`);
    result = mask;
  }
  if (settings.speckSize) {
    const { mask, dropped } = dropSpecks(result, settings.speckSize / cellSize);
    const lost = counted(cellCount(result) - cellCount(mask), "pixel");
    notes.push(`Dropped ${counted(dropped, "speck")} under ${settings.speckSize} m across: ${lost}.`);
    result = mask;
  }
  return result;
}

function centresOf(mask: Mask, move: Transform): PointCloud {
  const cloud = new Float64Array(2 * cellCount(mask));
  let at = 0;
  forEachRun(mask, (row, first, end) => {
    for (let column = first; column < end; column++) {
      const { x, y } = move({ x: column + 0.5, y: row + 0.5 });
      cloud[at++] = x;
      cloud[at++] = y;
    }
  });
  return cloud;
}

import { counted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { marksAtEdge } from "./cleanUp.js";
import { both, cellCount, combineMasks, firstOnly, solidParts, surroundings, type Mask } from "./mask.js";
import type { PlacedMask } from "./maskLayer.js";

/** Cracks cross a picture's edge. Marks that take these shares of it may be a border, and must be one. */
const [DOUBTFUL_SHARE, BORDER_SHARE] = [0.1, 1 / 3];

/** Turning, warping or padding a picture leaves a border, often of the cracks' colour. No crack is `side` cells wide. */
export function withoutBorder(mask: PlacedMask, side: number, { name, notes }: Reading): PlacedMask {
  const { width, rows } = mask.cracks;
  if (Math.min(width, rows.length) < 3 * side) return mask;
  const ends = rows.reduce((sum, runs) => sum + Number(runs[0] === 0) + Number(runs.at(-1) === width), 0);
  const share = (ends + cellCount({ width, rows: [rows[0], rows[rows.length - 1]] })) / (2 * (width + rows.length));
  if (share < DOUBTFUL_SHARE) return mask;
  if (share < BORDER_SHARE || mask.inferred === undefined) {
    notes.push(`Marks line the edge of ${name}, and are taken as cracks. If they are a border, crop it off.`);
    return mask;
  }
  const border = marksAtEdge(solidWithOutside(mask.cracks, side));
  // A cell more takes the fringe that resampling leaves.
  const lost = combineMasks(mask.cracks, surroundings(border, 1), both);
  notes.push(`${counted(cellCount(lost), "marked pixel")} form a border round ${name}, and are off the deck.`);
  return {
    ...mask,
    cracks: combineMasks(mask.cracks, lost, firstOnly),
    deck: combineMasks(mask.deck, lost, firstOnly),
  };
}

/** The solid parts, were all round the picture marked too. So the thinnest border is solid. */
function solidWithOutside({ width, rows }: Mask, side: number): Mask {
  const beyond = new Array<number[]>(side).fill([]);
  const inside = { width, rows: [...beyond, ...rows.map(() => [0, width]), ...beyond] };
  const all = { width, rows: inside.rows.map(() => [-side, width + side]) };
  const unmarked = combineMasks(inside, { width, rows: [...beyond, ...rows, ...beyond] }, firstOnly);
  const solid = combineMasks(solidParts(combineMasks(all, unmarked, firstOnly), side), inside, both);
  return { width, rows: solid.rows.slice(side, -side) };
}

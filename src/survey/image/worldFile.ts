import { readdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { InputError } from "../../model/inputError.js";
import { readInputText } from "../../model/inputFile.js";
import { numberOf } from "../../model/inputValues.js";
import type { Transform } from "../survey.js";

const MAX_BYTES = 1e6;

export interface WorldFile {
  readonly path: string;
  /** From pixels, counted from the top-left corner, to the file's coordinates. */
  readonly placement: Transform;
  /** From the .prj file beside it, or GDAL's .aux.xml. */
  readonly crs?: string;
}

/** The world file beside an image: deck.pgw, deck.pngw or deck.wld for deck.png, in any letter case. */
export async function readWorldFile(imagePath: string): Promise<WorldFile | undefined> {
  const { dir, name, ext } = parse(imagePath);
  const neighbours = await readdir(dir || ".").catch(() => []);
  const find = (...endings: string[]): string | undefined => {
    const wanted = endings.map((ending) => (name + ending).toLowerCase());
    const found = neighbours.find((file) => wanted.includes(file.toLowerCase()));
    return found && join(dir, found);
  };
  const path = find(`${ext.slice(0, 2)}${ext.slice(-1)}w`, `${ext}w`, ".wld", `${ext}.wld`);
  if (!path) return undefined;
  const placement = parseWorldFile(await readInputText(path, MAX_BYTES), path);
  const projection = find(".prj", `${ext}.prj`);
  if (projection) return { path, placement, crs: (await readInputText(projection, MAX_BYTES)).trim() };
  const auxiliary = find(`${ext}.aux.xml`);
  const crs = auxiliary && /<SRS[^<>]*>([^<]+)</.exec(await readInputText(auxiliary, MAX_BYTES))?.[1];
  return { path, placement, crs: crs?.replaceAll("&quot;", '"') };
}

/** Six numbers: a step along a row, a step down a column, and the centre of the top-left pixel. */
function parseWorldFile(text: string, path: string): Transform {
  const words = text.trim().split(/\s+/);
  const numbers = words.flatMap((word) => numberOf(word.replace(",", ".")) ?? []);
  if (words.length !== 6 || numbers.length !== 6) {
    throw new InputError(`The world file ${path} must hold six numbers, one a line. Mend it, or remove it.`);
  }
  const [acrossX, acrossY, downX, downY, centreX, centreY] = numbers;
  return ({ x, y }) => ({
    x: centreX + acrossX * (x - 0.5) + downX * (y - 0.5),
    y: centreY + acrossY * (x - 0.5) + downY * (y - 0.5),
  });
}

import { InputError } from "../../model/inputError.js";
import { counted, numberOf, quoted } from "../../model/inputValues.js";
import { parseQuantity } from "../../settings/quantity.js";
import type { Reading } from "../survey.js";
import { textOf, type Columns } from "./columns.js";
import { wordsOf, type Entry } from "./shape.js";

const UNIT = "(?:units?|uo ?m|unit of measure(?:ment)?|einheit|unité)";
/** What may end the name of a size: its unit. */
const ENDING = `(?! ?${UNIT}$)(?: in(?= ))? ?([a-zµμ]*)`;
/** Shapefiles cut names at ten letters. */
const WIDTH = "(?:(?:crack|mean|avg|average|max) ?)*(?:width|wid|w(?= ))(?: (?:mean|avg|max|value))?";
const ROUND = "(?:\\w+ )?(?:radius|rayon|diameter|diamètre|durchmesser|(?:r|rad|diam?|ø)(?= |$))";
/** In metres. No crack or post is this wide, and few cracks are this narrow in millimetres. */
const [WIDEST_CRACK, WIDEST_POST] = [0.1, 10];

/** The widths, in metres, that cracks state. */
export function widthsOf(cracks: readonly Entry[], columns: Columns, { name, notes }: Reading): Map<Entry, number> {
  const found = sizesOf(cracks, columns, WIDTH, WIDEST_CRACK, (largest) => (largest >= WIDEST_CRACK ? "mm" : "m"));
  if (found) notes.push(`Crack widths are taken from ${quoted(found.key)} in ${name}, ${found.how}.`);
  return found?.sizes ?? new Map();
}

/** The radii, in metres, of obstacles that are given by their centres. */
export function radiiOf(posts: readonly Entry[], columns: Columns, { name, notes }: Reading): Map<Entry, number> {
  // Beside g, r is a colour.
  const found = columns.named("(\\w+ )?g").length ? undefined : sizesOf(posts, columns, ROUND, WIDEST_POST, () => "m");
  if (!found) return new Map();
  const { key, sizes, unread, how, isNamed } = found;
  if (unread || [...sizes.values()].some((size) => size > WIDEST_POST && !isNamed)) {
    throw new InputError(
      `${quoted(key)} in ${name} gives no likely size for an obstacle, ${how}. ` +
        'Name its unit, as in "radius_m" or "diameter_mm".',
    );
  }
  const isRadius = /\b(r|rad|radius\w*|rayon)\b/.test(wordsOf(key));
  notes.push(`Obstacles' ${isRadius ? "radii" : "diameters"} are taken from ${quoted(key)} in ${name}, ${how}.`);
  return new Map([...sizes].map(([post, size]) => [post, isRadius ? size : size / 2]));
}

/** A size's unit is in its own cell, or else in its column's name, or else in a column of units. */
function sizesOf(
  entries: readonly Entry[],
  columns: Columns,
  subject: string,
  largest: number,
  guessUnit: (largest: number) => string,
) {
  const unitIn = (key: string) => new RegExp(`^${subject}${ENDING}$`).exec(wordsOf(key))?.[1];
  const keys = columns.named(subject + ENDING).filter((key) => entries.some((entry) => textOf(entry, key)));
  const key = keys.find((key) => metresIn(unitIn(key) || "m")) ?? keys.at(0);
  if (key === undefined) return undefined;
  const texts = entries.map((entry) => decimalOf(textOf(entry, key)));
  const named = unitIn(key);
  const usual = named || guessUnit(texts.reduce((most, text) => Math.max(most, numberOf(text) ?? 0), 0));
  const scales = new Map<string, number>();
  const scaleOf = (unit: string): number => {
    if (!scales.has(unit)) scales.set(unit, metresIn(unit));
    return scales.get(unit) ?? NaN;
  };
  const sizesBy = (unitKey?: string): number[] => {
    let unit = entries.map((entry) => textOf(entry, unitKey)).find(Boolean) ?? usual;
    return texts.map((text, at) => {
      unit = textOf(entries[at], unitKey) || unit;
      const [, amount, own] = /^(.*?) ?(\D*)$/s.exec(text) ?? [];
      return amount ? (numberOf(amount) ?? NaN) * scaleOf(own.replace(/^\.$/, "") || unit) : 0;
    });
  };
  // A column that is only called "unit" may be that of something else.
  const fits = (unitKey: string): boolean => {
    const sizes = sizesBy(unitKey).filter((size) => size > 0);
    return sizes.length > 0 && sizes.every((size) => size < largest);
  };
  const unitKey = named
    ? undefined
    : (columns.named(`${subject} ?${UNIT}|${UNIT}( of)? ?${subject}|width uni`).at(0) ??
      columns.named(UNIT).find(fits));
  columns.use(key, unitKey);
  const all = sizesBy(unitKey);
  const sizes = new Map<Entry, number>();
  all.forEach((size, at) => size > 0 && sizes.set(entries[at], Number(size.toPrecision(12))));
  const unread = texts.filter((text, at) => text && !(all[at] > 0) && numberOf(text) !== 0).length;
  const how =
    `with bare numbers in ${unitKey === undefined ? usual : `the units of ${quoted(unitKey)}`}` +
    (unread ? `; that leaves ${counted(unread, "value")} that gave no length` : "");
  return { key, sizes, unread, how, isNamed: Boolean(named || unitKey) };
}

function metresIn(unit: string): number {
  const spelt = unit
    .replace(/[.()[\]]/g, "")
    .replace(/^(zoll|''|”)$/, "in")
    .replace(/^([µμ]m|microns?)$/, "um");
  return parseQuantity(`1 ${spelt}`, "m") ?? NaN;
}

/** Inches come in fractions, such as 1/4 or 1 1/2. */
const decimalOf = (text: string): string =>
  text
    .slice(0, 40)
    .normalize("NFKC")
    .replace(",", ".")
    .replace(/^(?:(\d+)[ -])?(\d)[/⁄](\d+)/, (_, whole = 0, top, bottom) => String(Number(whole) + top / bottom));

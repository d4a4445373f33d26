import { counted, numberOf } from "../../model/inputValues.js";
import { parseQuantity } from "../../settings/quantity.js";
import type { Reading } from "../survey.js";
import { wordsOf, type Entry } from "./shape.js";

/** With its unit, if it has one. Shapefiles cut names at ten letters. */
const WIDTH_COLUMN =
  /^(?:(?:crack|mean|avg|average|max) ?)*(?:width|wid|w(?= ))(?: (?:mean|avg|max))?(?: in(?= ))? ?([a-z]*)$/;
/** No crack is this wide in metres, and few are this narrow in millimetres. */
const MILLIMETRES_FROM = 0.1;

/** The widths, in metres, that cracks state. */
export function widthsOf(cracks: readonly Entry[], keys: readonly string[], reading: Reading): Map<Entry, number> {
  const { notes, name, use } = reading;
  const widths = new Map<Entry, number>();
  const key = keys.find((key) => WIDTH_COLUMN.test(wordsOf(key)) && cracks.some(({ attributes }) => attributes[key]));
  if (key === undefined || use !== "survey") return widths;
  const texts = cracks.map(({ attributes }) => String(attributes[key] ?? "").replace(",", "."));
  const isLarge = texts.some((text) => (numberOf(text) ?? 0) >= MILLIMETRES_FROM);
  const unit = WIDTH_COLUMN.exec(wordsOf(key))?.[1] || (isLarge ? "mm" : "m");
  const unitM = parseQuantity(`1 ${unit}`, "m") ?? NaN;
  texts.forEach((text, at) => {
    const width = (numberOf(text) ?? NaN) * unitM || parseQuantity(text.replace(/^[^a-z]*$/i, ""), "m");
    if (width && width > 0) widths.set(cracks[at], Number(width.toPrecision(12)));
  });
  const count = texts.filter(Boolean).length - widths.size;
  notes.push(
    `Crack widths are taken from "${key}" in ${name}, with bare numbers in ${unit}` +
      `${count ? `; that leaves ${counted(count, "value")} that gave no length` : ""}.`,
  );
  return widths;
}

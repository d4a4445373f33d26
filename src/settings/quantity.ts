import { mathjs } from "../geometry/mathjs.js";
import { numberOf } from "../model/inputValues.js";

const QUANTITY = /^([+\u2212-]?[\d.,]+(?:e[+-]?\d+)?)\s*(.*)$/is;

/** Spellings that mathjs lacks. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/\s*(\/|per)\s*(px|pixel|cell)$/, ""],
  [/metre/g, "meter"],
  [/²|(?<=s)2$/g, "^2"],
  [/^mph$/, "mi/h"],
  [/^(kph|kmh)$/, "km/h"],
  [/hz$/, "Hz"],
  [/^'$/, "ft"],
  [/^"$/, "in"],
];

/** Reads "1.5", "1,5" or "5 ft" as a number of `unit`. Undefined when the text is no such quantity. */
export function parseQuantity(text: string, unit?: string): number | undefined {
  const [, digits, given] = QUANTITY.exec(text.trim()) ?? [];
  // "1,520" is left unread: it is a thousand times more in some countries than in others.
  if (digits === undefined || /[1-9]\d*,\d{3}$/.test(digits)) return undefined;
  const amount = numberOf(digits.replace(",", "."));
  if (amount === undefined || given === "" || given === unit) return amount;
  const size = unit === undefined ? undefined : unitSize(given, unit);
  // Rounded so that 44 cm is 0.44 m to the last bit, and gives the same plan.
  return size === undefined ? undefined : Number((amount * size).toPrecision(14));
}

/** How many of `unit` make one `given`. Undefined when `given` is unknown or measures something else. */
export function unitSize(given: string, unit: string): number | undefined {
  if (given.length > 30) return undefined;
  // Lower case, because "Mm" and "Ms" are slips here and never mega-units.
  const spelling = SPELLINGS.reduce((text, [pattern, better]) => text.replace(pattern, better), given.toLowerCase());
  try {
    return mathjs().unit(1, spelling).toNumber(unit);
  } catch {
    return undefined;
  }
}

import { distance } from "fastest-levenshtein";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const LONGEST_QUOTE = 60;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A member of a parsed object, whatever the letter case of its key. `key` is lower case. */
export function memberOf(record: unknown, key: string): unknown {
  if (!isRecord(record)) return undefined;
  if (Object.hasOwn(record, key)) return record[key];
  return Object.entries(record).find(([name]) => name.trim().toLowerCase() === key)?.[1];
}

/** A finite number, given as one or as decimal text. Unlike Number(), it takes neither "" nor "0x10". */
export function numberOf(value: unknown): number | undefined {
  if (typeof value === "string") {
    const text = value.trim().replace("\u2212", "-");
    return DECIMAL.test(text) ? numberOf(Number(text)) : undefined;
  }
  if (typeof value === "bigint") return Number(value);
  return typeof value === "number" && Number.isFinite(value) ? value : undefined;
}

/** A user's value, short and on one line, for a message. */
export function quoted(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (isRecord(value)) return "a group of keys";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
}

/** The known word that `word` is most likely a slip for, if any is near. */
export function nearestWord(word: string, known: readonly string[]): string | undefined {
  const typed = word.slice(0, LONGEST_QUOTE).toLowerCase();
  const [nearest] = known.toSorted((a, b) => distance(typed, a) - distance(typed, b));
  if (nearest !== undefined && distance(typed, nearest) <= Math.max(2, nearest.length / 3)) return nearest;
  return known.find((other) => typed.length > 3 && (other.includes(typed) || typed.includes(other)));
}

/** " Did you mean x?", or nothing. */
export function didYouMean(word: string, known: readonly string[]): string {
  const nearest = nearestWord(word, known);
  return nearest === undefined ? "" : ` Did you mean ${nearest}?`;
}

/** "1 robot", "12,000 pixels". */
export const counted = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;

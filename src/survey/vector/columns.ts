import { wordsOf, type Entry } from "./shape.js";

/** These say nothing of where a shape lies in plan, or of what is to be done with it. */
const IDLE = /^(\w+ )?(id|[fog]id|objectid|uu?id|no|nr|name)$|^(z|elev|elevation|alt|altitude)( m)?$|^$/;
const MAX_SHOWN = 20;

/** A cell in lower case. Blank where a program has written that it is missing. */
export const textOf = ({ attributes }: Entry, key?: string): string => {
  const value = key === undefined ? undefined : attributes[key];
  const text = typeof value === "object" || value === undefined ? "" : String(value).trim().toLowerCase();
  return /^(n\/?a|nan|<?null>?)$/.test(text) ? "" : text;
};

/** A file's columns, or its features' properties, and which of them have been put to use. */
export class Columns {
  /** In the file's order, without those that are blank throughout. */
  keys: readonly string[];
  readonly used = new Set<string | undefined>();

  constructor(entries: readonly Entry[]) {
    const isFilled = new Map<string, boolean>();
    for (const entry of entries) {
      for (const key in entry.attributes) if (!isFilled.get(key)) isFilled.set(key, textOf(entry, key) !== "");
    }
    this.keys = [...isFilled.keys()].filter((key) => isFilled.get(key));
  }

  named(pattern: string): string[] {
    const whole = new RegExp(`^(?:${pattern})$`);
    return this.keys.filter((key) => whole.test(wordsOf(key)));
  }

  use(...keys: (string | undefined)[]): void {
    for (const key of keys) this.used.add(key);
  }

  /** Uses a column so that it can mean nothing else. */
  take(taken: string): void {
    this.keys = this.keys.filter((key) => key !== taken);
  }

  unused(): string[] {
    return this.keys.filter((key) => !this.used.has(key) && !IDLE.test(wordsOf(key))).slice(0, MAX_SHOWN);
  }
}

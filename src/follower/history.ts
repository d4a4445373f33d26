import { clamp } from "../geometry/point.js";

/** In seconds: longer than any lag or lateness that is allowed for. */
const MEMORY = 1.5;

/** The last moments of something, in order of time. */
export class History<Entry extends { readonly stamp: number }> {
  entries: Entry[] = [];

  /** An entry replaces those that were not before it. */
  add(entry: Entry): void {
    const { entries } = this;
    while (entries.length > 0 && entries[entries.length - 1].stamp >= entry.stamp) entries.pop();
    entries.push(entry);
    while (entries[0].stamp < entry.stamp - MEMORY) entries.shift();
  }

  /** The entries on both sides of a time, and its share of the way between them. Beyond an end, both are that end. */
  around(stamp: number): { before: Entry; after: Entry; share: number } | undefined {
    const { entries } = this;
    if (entries.length === 0) return undefined;
    const at = entries.findLastIndex((entry) => entry.stamp <= stamp);
    const [before, after] = [entries[Math.max(0, at)], entries[Math.min(at + 1, entries.length - 1)]];
    return { before, after, share: clamp((stamp - before.stamp) / (after.stamp - before.stamp) || 0, 0, 1) };
  }
}

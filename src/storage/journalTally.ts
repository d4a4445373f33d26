import { createHash } from "node:crypto";
import { z } from "zod";
import { distance, type Point } from "../geometry/point.js";
import type { JournalRecord } from "../mission/record/journal.js";
import type { Site } from "../model/site.js";

export const totalsSchema = z.object({
  /** Tells one mission from another, by the survey with which it began. */
  mission: z.string().optional(),
  records: z.number(),
  beadM: z.number(),
  progress: z.number(),
});

export type Totals = z.infer<typeof totalsSchema>;

/** Where a journal's totals are kept once its records are on the disk. Only by them does a cut at a line's end show. */
export const tallyPath = (journal: string): string => `${journal}.tally`;

/** Adds up what a journal holds. */
export class JournalTally {
  /** Whether any robot has set out. */
  holdsWork = false;
  private readonly sums: Totals = { records: 0, beadM: 0, progress: 0 };
  private readonly nozzles = new Map<string, Point>();

  get totals(): Totals {
    return { ...this.sums };
  }

  add(records: readonly JournalRecord[]): this {
    const { sums, nozzles } = this;
    sums.records += records.length;
    for (const record of records) {
      if (record.kind === "trail") this.holdsWork = true;
      else if (record.kind === "state") sums.progress = record.progress ?? 0;
      else if (record.kind === "survey") sums.mission ??= digestOf(record.site);
      else if (record.kind === "bead") {
        if (!record.begins) sums.beadM += distance(nozzles.get(record.robot) ?? record, record);
        nozzles.set(record.robot, record);
      }
    }
    return this;
  }
}

function digestOf({ crackPoints, ground }: Site): string {
  const corners = ground.flatMap(({ outer }) => outer.map(({ x, y }) => [x, y]));
  return createHash("sha256").update(crackPoints).update(JSON.stringify(corners)).digest("hex");
}

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { entryAt, readNote } from "./disk.js";
import { JOURNAL_NAME, tryReading } from "./readJournal.js";
import { PICTURE, RESULT_FILES, ROLES, TRACKS } from "./resultFiles.js";

export const LEDGER_NAME = ".crackfleet.json";
/** Enough for any file's `begins`. */
const HEAD_BYTES = 4096;

const entry = z.object({
  /** Within the folder, or one level down. */
  name: z.string().regex(/^(\w[\w-]*\/)?\w[\w.-]*$/),
  role: z.enum(ROLES),
  digest: z.string(),
  /** The file was known only by how it begins. */
  isGuessed: z.boolean().optional(),
});
const ledger = z.object({ mission: z.string().optional(), files: z.array(entry) });

export type LedgerEntry = z.infer<typeof entry>;
/** The files that crackfleet has written into a folder, and the journal's mission that they tell of, if any. */
export type Ledger = z.infer<typeof ledger>;

export const digestOf = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("hex");

/** Lists only files that are still there. */
export function readLedger(folder: string): Ledger {
  const { mission, files } = readNote(join(folder, LEDGER_NAME), ledger) ?? guessLedger(folder);
  return { mission, files: files.filter(({ name }) => entryAt(join(folder, name))) };
}

/** A file's content, if it is still as it was written. */
export function unchangedContent(folder: string, { name, digest }: LedgerEntry): Uint8Array | undefined {
  const content = contentOf(join(folder, name));
  return content && digestOf(content) === digest ? content : undefined;
}

/** Earlier releases kept no ledger, and a copy of a folder may lack it. */
function guessLedger(folder: string): Ledger {
  const pictures = entryAt(join(folder, "explain"))?.isDirectory() ? readdirSync(join(folder, "explain")) : [];
  const candidates = [
    ...RESULT_FILES,
    { name: "true-tracks.json", role: "plan" as const, begins: TRACKS },
    ...pictures
      .filter((name) => /^\d-[a-z-]+\.svg$/.test(name))
      .map((name) => ({ name: `explain/${name}`, role: "plan" as const, begins: PICTURE })),
  ];
  const files = candidates.flatMap(({ name, role, begins }) => {
    const content = contentOf(join(folder, name));
    const isOurs = content && begins.test(content.toString("utf8", 0, HEAD_BYTES));
    return isOurs ? [{ name, role, digest: digestOf(content), isGuessed: true }] : [];
  });
  return { mission: files.length ? tryReading(join(folder, JOURNAL_NAME))?.tally.totals.mission : undefined, files };
}

const contentOf = (path: string): Buffer | undefined => (entryAt(path)?.isFile() ? readFileSync(path) : undefined);

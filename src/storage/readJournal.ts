import { readFileSync } from "node:fs";
import type { JournalRecord } from "../mission/record/journal.js";
import { InputError } from "../model/inputError.js";
import { reasonOf } from "../model/inputFile.js";
import { counted } from "../model/inputValues.js";
import { figure } from "../report/wording.js";
import { readNote } from "./disk.js";
import { decodeJournal, decodeRecord } from "./journalFormat.js";
import { JournalTally, tallyPath, totalsSchema, type Totals } from "./journalTally.js";

export const JOURNAL_NAME = "journal.jsonl";

/** A journal as far as it is sound. */
export interface JournalReading {
  readonly records: JournalRecord[];
  readonly tally: JournalTally;
  /** The length of the sound part in today's format. */
  readonly soundBytes: number;
  /** For a journal of an older format: the sound part in today's. */
  readonly migrated?: Buffer;
  /** For a damaged journal: where, and what is lost. */
  readonly loss?: string;
}

/** Changes nothing, so a planner may be writing the file. */
export function readJournal(path: string): JournalReading {
  // The tally first: the journal may grow meanwhile, and must not seem to have shrunk.
  const noted = readNote(tallyPath(path), totalsSchema);
  const bytes = bytesOf(path);
  const { records, soundBytes, migrated, rest } = decodeJournal(bytes, path);
  const tally = new JournalTally().add(records);
  const kept = tally.totals;
  const isCut = noted && noted.records > kept.records && (kept.mission ?? noted.mission) === noted.mission;
  if (!isCut && rest.length === 0) return { records, tally, soundBytes, migrated };

  // What follows a bad line may build on it, so it is only counted.
  const lines = rest.toString().split("\n");
  const dropped = lines.filter(Boolean).length;
  const readable = new JournalTally().add(records).add(lines.flatMap((line) => decodeRecord(line) ?? []));
  const seen = { ...readable.totals, records: kept.records + dropped };
  const line = bytes.toString("latin1", 0, bytes.length - rest.length).split("\n").length;
  const damage = lines.length > 1 ? `is damaged at line ${line}` : `is cut off at line ${line}`;
  const loss = `${path} ${damage}. ${lossText(kept, isCut && noted.records >= seen.records ? noted : seen)}`;
  return { records, tally, soundBytes, migrated, loss };
}

/** Nothing, for a file that is missing or no journal. */
export function tryReading(path: string): JournalReading | undefined {
  try {
    return readJournal(path);
  } catch {
    return undefined;
  }
}

function lossText(kept: Totals, had: Totals): string {
  const [beadM, from, to] = [had.beadM - kept.beadM, kept.progress, had.progress];
  const percent = (share: number): string => `${Math.floor(100 * share)}%`;
  const lost = [
    counted(had.records - kept.records, "record"),
    ...(beadM >= 0.05 ? [`${figure(beadM, 1)} m of bead`] : []),
    ...(percent(from) === percent(to) ? [] : [`the progress from ${percent(from)} to ${percent(to)}`]),
  ];
  return `Lost, at the least: ${lost.join(", ")}.`;
}

function bytesOf(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${reasonOf(error)}.`);
  }
}

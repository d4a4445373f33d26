import { existsSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../model/inputError.js";
import { entryAt, freePath } from "./disk.js";
import { asOnlyWriter } from "./folderLocks.js";
import { digestOf, LEDGER_NAME, readLedger, unchangedContent, type Ledger, type LedgerEntry } from "./ledger.js";
import { cannotWrite, changeFolder, prepareFolder, type FolderChange } from "./outputFolder.js";
import { filesOfRun, RESULT_FILES, type Results, type Role } from "./resultFiles.js";

export interface WriteOptions {
  /** The journal's mission that the results tell of. The files of its plan stay when what it drove is written. */
  readonly mission?: string;
  /** Further files that go with the plan, by name. */
  readonly extras?: Readonly<Record<string, string>>;
  /** The folder as it was when the results were drawn up. They are refused if others have come since. */
  readonly basis?: Ledger;
  /** The journal has lost records, so an earlier record of its mission may tell of more, and is kept. */
  readonly isDamaged?: boolean;
  /** Told of each file that was kept under another name. */
  readonly onNote?: (note: string) => void;
}

interface Named {
  readonly name: string;
}

interface NewFile extends Named {
  readonly role: Role;
  readonly text: string;
}

/**
 * Writes a run's files into a folder in place of the last run's, all or none, and returns their paths. Files that
 * crackfleet did not write are left alone.
 */
export async function writeResults(folder: string, results: Results, options: WriteOptions = {}): Promise<string[]> {
  const { mission, extras = {}, basis, isDamaged, onNote } = options;
  const { settings, driven } = results;
  // A record of no work must not take the place of an earlier one that was set aside.
  const isBlank = driven?.tracks.every(({ waypoints }) => waypoints.length === 0);
  const files = filesOfRun(settings, driven !== undefined).flatMap((file): NewFile[] => {
    const [text, role] = [file.text(results, folder), isBlank && file.role === "record" ? "view" : file.role];
    return text === undefined ? [] : [{ name: file.name, role, text }];
  });
  return update(folder, onNote, (last) => {
    if (basis && !isDeepStrictEqual(basis, last))
      throw new InputError(`Newer results have just been written to ${folder}, and are left as they are.`);
    const isAgain = driven !== undefined && last.mission === mission;
    const goesOn = isAgain && mission !== undefined;
    const staying = last.files.filter(({ role }) => goesOn && role === "plan");
    const coming = [...files, ...filesOf(extras)].filter(({ name }) => !staying.some((file) => file.name === name));
    const fateOf = ({ role, isGuessed }: LedgerEntry): Fate => {
      if (role !== "record") return "gone";
      if (!isAgain) return "previous";
      // An earlier release's record has events and settings that its journal lacks.
      return goesOn && (isGuessed || isDamaged) ? "kept" : "gone";
    };
    return { mission, staying, coming, fateOf };
  });
}

/** Adds files, by name, to the results that a folder has. They go when the next run's come. */
export function addResults(folder: string, texts: Readonly<Record<string, string>>): Promise<string[]> {
  return update(folder, undefined, ({ mission, files }) => {
    const staying = files.filter(({ name }) => !Object.hasOwn(texts, name));
    return { mission, staying, coming: filesOf(texts), fateOf: () => "gone" };
  });
}

/** Refuses, before the work, a run whose results would take the place of one of its inputs or of a user's file. */
export function checkRoom(folder: string, coming: readonly Named[], inputs: readonly string[] = []): void {
  const { files } = readLedger(folder);
  const realPath = (path: string) => (existsSync(path) ? realpathSync(path) : undefined);
  const touched = [...coming, ...files].map(({ name }) => realPath(join(folder, name)));
  const atRisk = inputs.find((path) => realPath(path) && touched.includes(realPath(path)));
  if (atRisk) throw new InputError(`The results would overwrite ${atRisk}. Choose another folder with --out.`);
  refuseForeign(folder, coming, files);
}

type Fate = "gone" | "previous" | "kept";

interface Update {
  readonly mission: string | undefined;
  readonly staying: readonly LedgerEntry[];
  readonly coming: readonly NewFile[];
  /** Of a file that leaves, and is as it was written. */
  readonly fateOf: (file: LedgerEntry) => Fate;
}

const filesOf = (texts: Readonly<Record<string, string>>): NewFile[] =>
  Object.entries(texts).map(([name, text]) => ({ name, role: "plan", text }));

async function update(
  folder: string,
  onNote: WriteOptions["onNote"],
  decide: (last: Ledger) => Update,
): Promise<string[]> {
  await prepareFolder(folder);
  const work = async (): Promise<string[]> => {
    const last = readLedger(folder);
    const { mission, staying, coming, fateOf } = decide(last);
    refuseForeign(folder, coming, last.files);
    const fates = last.files
      .filter((file) => !staying.includes(file))
      .map((file) => ({ name: file.name, fate: unchangedContent(folder, file) ? fateOf(file) : "kept" }));
    const leaving = fates.map(({ name, fate }) => ({ name, to: newNameOf(folder, name, fate) }));
    const files = [...staying, ...coming.map(({ name, role, text }) => ({ name, role, digest: digestOf(text) }))];
    // The ledger leaves last and comes first, so that it always lists the files that are there.
    await changeFolder(folder, {
      leaving: [
        ...(fates.some(({ fate }) => fate === "previous") ? earlierSet(folder) : []),
        ...leaving,
        ...(entryAt(join(folder, LEDGER_NAME)) ? [{ name: LEDGER_NAME }] : []),
      ],
      coming: [{ name: LEDGER_NAME, text: `${JSON.stringify({ mission, files }, null, 2)}\n` }, ...coming],
    });
    for (const [at, { name, to }] of leaving.entries())
      if (fates[at].fate === "kept") onNote?.(`The earlier ${name} in ${folder} is kept as ${to}.`);
    return coming.map(({ name }) => join(folder, name));
  };
  return asOnlyWriter(folder, work).catch((error) => Promise.reject(cannotWrite(folder, error)));
}

function newNameOf(folder: string, name: string, fate: Fate): string | undefined {
  if (fate === "gone") return undefined;
  return fate === "previous" ? `${name}.previous` : relative(folder, freePath(join(folder, `${name}.kept`)));
}

/** The records that were set aside the last time. */
const earlierSet = (folder: string): FolderChange["leaving"] =>
  RESULT_FILES.filter(({ role }) => role === "record")
    .map(({ name }) => ({ name: `${name}.previous` }))
    .filter(({ name }) => entryAt(join(folder, name))?.isFile());

function refuseForeign(folder: string, coming: readonly Named[], ours: readonly LedgerEntry[]): void {
  const foreign = coming.find(({ name }) => entryAt(join(folder, name)) && !ours.some((file) => file.name === name));
  if (foreign === undefined) return;
  throw new InputError(
    `The results would overwrite ${join(folder, foreign.name)}, which crackfleet did not write. Move it, or choose another output folder.`,
  );
}

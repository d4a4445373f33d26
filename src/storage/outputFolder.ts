import { mkdirSync, readdirSync, renameSync, rmdirSync } from "node:fs";
import { access, constants, mkdir, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../model/inputError.js";
import { reasonOf } from "../model/inputFile.js";
import { syncFolder } from "./disk.js";

/** Holds new files until all are whole, and old ones until the new are in place. */
const WORK_FOLDER = ".crackfleet.new";

export const cannotWrite = (folder: string, error: unknown): InputError =>
  error instanceof InputError
    ? error
    : new InputError(`Cannot write to ${folder}: ${reasonOf(error)}. Choose another output folder.`);

/** Makes the folder. Call it before long work, so that a result is never left with nowhere to go. */
export async function prepareFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

/** By name within the folder. */
export interface FolderChange {
  /** In order, each to its new name, or else away. */
  readonly leaving: readonly { readonly name: string; readonly to?: string }[];
  readonly coming: readonly { readonly name: string; readonly text: string }[];
}

/**
 * Makes all of a change or none. Nothing moves until the new files are on the disk, and the old ones leave before the
 * new ones come, so that not even a crash leaves some of each. Only one writer may be at work.
 */
export async function changeFolder(folder: string, { leaving, coming }: FolderChange): Promise<void> {
  const work = join(folder, WORK_FOLDER);
  const departures = leaving.map(({ name, to }, at) => [
    join(folder, name),
    to ? join(folder, to) : join(work, `old-${at}`),
  ]);
  const arrivals = coming.map(({ name }, at) => [join(work, `new-${at}`), join(folder, name)]);
  try {
    await rm(work, { recursive: true, force: true });
    await mkdir(work);
    for (const [at, { text }] of coming.entries()) await writeFile(arrivals[at][0], text, { flush: true });
    moveAll([...departures, ...arrivals]);
    await syncFolder(folder);
  } finally {
    await rm(work, { recursive: true, force: true });
  }
  const inner = leaving.map(({ name }) => dirname(name)).filter((name) => name !== ".");
  for (const name of new Set(inner)) if (readdirSync(join(folder, name)).length === 0) rmdirSync(join(folder, name));
}

function moveAll(moves: readonly string[][]): void {
  let done = 0;
  try {
    for (const [from, to] of moves) {
      mkdirSync(dirname(to), { recursive: true });
      renameSync(from, to);
      done++;
    }
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
    throw error;
  }
}

import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { access, constants, mkdir, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../model/inputError.js";
import { reasonOf } from "../model/inputFile.js";

const cannotWrite = (folder: string, error: unknown): InputError =>
  new InputError(`Cannot write to ${folder}: ${reasonOf(error)}. Choose another output folder.`);

/** Makes the folder. Call it before long work, so that a result is never left with nowhere to go. */
export async function prepareFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

/** Adds `.previous` to the names of those of the files that exist. */
export async function setFilesAside(folder: string, names: readonly string[]): Promise<void> {
  const paths = names.map((name) => join(folder, name)).filter((path) => existsSync(path));
  try {
    for (const path of paths) await rename(path, `${path}.previous`);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

/** Writes texts by file name, and returns the paths. Earlier files are replaced only once all the new ones are whole. */
export async function writeFiles(folder: string, texts: Readonly<Record<string, string>>): Promise<string[]> {
  await prepareFolder(folder);
  const files = Object.entries(texts).map(([name, text]) => {
    return { path: join(folder, name), draft: join(folder, `.${name}.${randomUUID()}`), text };
  });
  try {
    for (const { draft, text } of files) await writeFile(draft, text);
    for (const { draft, path } of files) await rename(draft, path);
  } catch (error) {
    await Promise.allSettled(files.map(({ draft }) => rm(draft, { force: true })));
    throw cannotWrite(folder, error);
  }
  return files.map(({ path }) => path);
}

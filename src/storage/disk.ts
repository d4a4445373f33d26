import { lstatSync, readFileSync } from "node:fs";
import { open } from "node:fs/promises";
import type { z } from "zod";

/** Some systems and network disks cannot sync a folder, and say so in these ways. */
const CANNOT_SYNC = ["EINVAL", "EISDIR", "ENOTSUP", "EPERM"];

/** A file's new name outlasts a power cut only once its folder is synced. */
export async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, "r");
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!CANNOT_SYNC.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
}

/** Unlike `existsSync`, this sees a link that leads nowhere. */
export const entryAt = (path: string) => lstatSync(path, { throwIfNoEntry: false });

/** The path, or else the first of `path-2`, `path-3`… that nothing has. */
export function freePath(path: string): string {
  let free = path;
  for (let count = 2; entryAt(free); count++) free = `${path}-${count}`;
  return free;
}

/** A small file of bookkeeping, if it is there and sound. */
export function readNote<Note>(path: string, schema: z.ZodType<Note>): Note | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return undefined;
  }
}

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";

export interface Scratch {
  readonly folder: string;
  /** Returns the file's path. */
  readonly write: (name: string, content: string | Uint8Array) => string;
}

/** A temporary folder that lasts as long as the test file. Call it at the top level. */
export function scratchFolder(): Scratch {
  const folder = mkdtempSync(join(tmpdir(), "crackfleet-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name: string, content: string | Uint8Array): string => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  };
  return { folder, write };
}

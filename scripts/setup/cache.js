import { createHash } from "node:crypto";
import fs from "node:fs";
import { createServer } from "node:net";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Outside the checkout, so that clones share what is built. */
export const cacheFolder = () =>
  resolve(process.env.CRACKFLEET_CACHE ?? join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "crackfleet"));

/** A short name for some facts and the contents of some files and folders. */
export function fingerprint(facts, paths = []) {
  const hash = createHash("sha256").update(JSON.stringify(facts));
  const add = (path) => {
    if (!fs.statSync(path).isDirectory()) return hash.update(fs.readFileSync(path));
    for (const name of fs.readdirSync(path).sort()) {
      hash.update(name);
      add(join(path, name));
    }
  };
  paths.forEach(add);
  return hash.digest("hex").slice(0, 12);
}

/** The lock is a socket in Linux's abstract namespace: the kernel frees it however its holder ends. */
async function lock(folder) {
  for (let tries = 0; ; tries++) {
    const server = createServer();
    const error = await new Promise((settle) =>
      server.once("error", settle).listen(`\0crackfleet-${fingerprint(folder)}`, settle),
    );
    if (!error) return server;
    if (error.code !== "EADDRINUSE") throw error;
    if (tries === 0) console.error(`Waiting for another process that is making ${folder}`);
    await sleep(250);
  }
}

/**
 * Has `make` fill `folder`, unless it has already done so from the same `version` of its inputs. The mark of a
 * finished folder is written last, so one that was interrupted is made afresh.
 */
export async function makeOnce({ folder, version = "", label }, make) {
  const mark = join(folder, ".finished");
  const isFinished = () => fs.existsSync(mark) && fs.readFileSync(mark, "utf8") === version;
  if (isFinished()) return folder;
  const held = await lock(folder);
  try {
    if (isFinished()) return folder;
    if (label) console.error(`${label}…`);
    fs.rmSync(mark, { force: true });
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    fs.mkdirSync(folder, { recursive: true });
    await make(folder);
    fs.writeFileSync(mark, version);
    return folder;
  } finally {
    held.close();
  }
}

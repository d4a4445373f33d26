import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterEach, beforeEach, describe, expect, it } from "vitest";

const CACHE = new URL("../../scripts/setup/cache.js", import.meta.url).href;

describe.runIf(process.platform === "linux")("a set-up step", () => {
  let root: string;
  beforeEach(() => void (root = mkdtempSync(join(tmpdir(), "crackfleet-cache-"))));
  afterEach(() => rmSync(root, { recursive: true }));

  /** Arguments for a Node process whose step notes that it ran, leaves a file, and then takes its time. */
  const step = (name: string, milliseconds: number, version = "") => [
    "--input-type=module",
    "--eval",
    `import fs from "node:fs";
     import { makeOnce } from "${CACHE}";
     await makeOnce(${JSON.stringify({ folder: join(root, "made"), version })}, async (folder) => {
       fs.appendFileSync(folder + "/../runs", "${name} ");
       fs.writeFileSync(folder + "/${name}", "");
       console.log("begun");
       await new Promise((resolve) => setTimeout(resolve, ${milliseconds}));
     });`,
  ];
  const run = (args: string[]) => promisify(execFile)(process.execPath, args);
  const runs = () => readFileSync(join(root, "runs"), "utf8");

  it("runs once for clones that ask together, and again when its inputs change", async () => {
    await Promise.all([run(step("first", 500)), run(step("first", 500))]);
    await run(step("second", 0, "new inputs"));
    expect(runs()).toBe("first second ");
  });

  it("starts afresh after kill -9", async () => {
    const killed = spawn(process.execPath, step("killed", 600_000));
    await once(killed.stdout, "data");
    killed.kill("SIGKILL");
    await run(step("again", 0));
    expect(runs()).toBe("killed again ");
    expect(existsSync(join(root, "made", "killed"))).toBe(false);
  });
});

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { claimFolder, hasPlanner } from "../../src/storage/folderLocks.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";

const COMPILED = new URL("../../dist/storage/folderLocks.js", import.meta.url);
const scratch = scratchFolder();
const newFolder = (): string => mkdtempSync(join(scratch.folder, "out"));

it("gives a folder to one of the planners that start together, by whatever path", async () => {
  const folder = newFolder();
  symlinkSync(folder, `${folder}-link`);
  const claims = await Promise.allSettled([folder, `${folder}-link`, `${folder}/.`].map(claimFolder));
  const held = claims.flatMap((claim) => (claim.status === "fulfilled" ? [claim.value] : []));
  expect([held.length, await hasPlanner(folder)]).toEqual([1, true]);
  held[0].release();
  expect(await hasPlanner(folder)).toBe(false);
});

it("refuses a second planner while the first lives, even frozen, and not once it is killed", async () => {
  const folder = newFolder();
  const program = `await (await import("${COMPILED}")).claimFolder(process.argv[1]); console.log(); process.stdin.resume();`;
  const first = spawn(process.execPath, ["--input-type=module", "-e", program, folder]);
  onTestFinished(() => void first.kill("SIGKILL"));
  await once(first.stdout, "data");
  first.kill("SIGSTOP");
  expect(await refusalOf(claimFolder(folder))).toMatch(/Another planner is running on .*output_folder/);
  first.kill("SIGKILL");
  await once(first, "exit");
  const claim = await claimFolder(folder);
  claim.release();
  expect(claim.isHeld).toBe(true);
});

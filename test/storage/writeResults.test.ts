import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import type { Settings } from "../../src/settings/schema.js";
import { LEDGER_NAME, readLedger } from "../../src/storage/ledger.js";
import { RESULT_FILES, type Results } from "../../src/storage/resultFiles.js";
import { addResults, checkRoom, writeResults } from "../../src/storage/writeResults.js";
import { diskError, fakeDisk } from "../support/fakeDisk.js";
import { contentsOf } from "../support/folderContents.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { smallMission } from "../support/smallMission.js";

const scratch = scratchFolder();
const newFolder = (): string => fs.mkdtempSync(join(scratch.folder, "out"));
const namesIn = (folder: string): string[] => Object.keys(contentsOf(folder));

function run(name: string, isDriven: boolean, formats: Settings["export"] = []): Results {
  const { site, settings, plan } = smallMission({ names: [name, "other"] });
  const driven = isDriven ? { tracks: plan.robots, assessment: plan, events: [] } : undefined;
  return { site, settings: { ...settings, export: formats }, plan, driven };
}

const [everything, planOnly] = [run("first", true, ["csv", "geojson"]), run("second", false)];

async function folderWith(...args: [Results, Parameters<typeof writeResults>[2]?]): Promise<string> {
  const folder = newFolder();
  await writeResults(folder, ...args);
  return folder;
}

describe.each(["with", "without"])("a folder %s a ledger", (kind) => {
  it("keeps nothing of the last run but its record, set aside, and all of the user's", async () => {
    const picture = fs.readFileSync(join(await folderWith(planOnly), "plan.svg"), "utf8");
    const folder = await folderWith(everything, { extras: { "explain/1-cells.svg": picture } });
    if (kind === "without") fs.rmSync(join(folder, LEDGER_NAME));
    const before = contentsOf(folder);
    fs.writeFileSync(join(folder, "notes.txt"), "mine");
    await writeResults(folder, planOnly);
    const records = RESULT_FILES.filter(({ role }) => role === "record");
    expect(contentsOf(folder)).toEqual({
      ...contentsOf(await folderWith(planOnly)),
      ...Object.fromEntries(records.map(({ name }) => [`${name}.previous`, before[name]])),
      "notes.txt": "mine",
    });
  });

  it("leaves alone a user's file that has a result's name, and refuses to write over it", async () => {
    const folder = await folderWith(planOnly);
    if (kind === "without") fs.rmSync(join(folder, LEDGER_NAME));
    fs.writeFileSync(join(folder, "plan.csv"), "day,crew\n");
    await writeResults(folder, planOnly);
    const before = contentsOf(folder);
    expect(await refusalOf(writeResults(folder, everything))).toMatch(/plan.csv, which crackfleet did not write/);
    expect([contentsOf(folder), before["plan.csv"]]).toEqual([before, "day,crew\n"]);
  });
});

it("keeps a result that the user has changed under a name of its own, and says so", async () => {
  const [folder, notes] = [await folderWith(everything), [] as string[]];
  for (const remark of ["checked", "paid"]) {
    fs.writeFileSync(join(folder, "as-built.csv"), remark);
    await writeResults(folder, everything, { onNote: (note) => notes.push(note) });
  }
  expect(contentsOf(folder)).toMatchObject({ "as-built.csv.kept": "checked", "as-built.csv.kept-2": "paid" });
  expect(notes).toEqual([expect.stringContaining("as-built.csv.kept."), expect.stringContaining("kept-2.")]);
});

it("sets aside one whole record, and none of a mission that never set out", async () => {
  const folder = await folderWith(everything);
  const [later, { plan }] = [run("later", true), smallMission()];
  const blank = { ...later, driven: { assessment: plan, tracks: [{ name: "blank", waypoints: [] }] } };
  for (const results of [planOnly, later, planOnly, blank, planOnly]) await writeResults(folder, results);
  expect(contentsOf(folder)["driven.json.previous"]).toContain("later");
  expect(namesIn(folder)).not.toContain("driven.csv.previous");
});

it("keeps a mission's plan beside what it drove, and sets the record aside for another mission's", async () => {
  const folder = await folderWith(planOnly, { mission: "a" });
  await addResults(folder, { "true-tracks.json": "{}" });
  const { "plan.json": plan } = contentsOf(folder);
  await writeResults(folder, { ...everything, plan: undefined }, { mission: "a" });
  expect(contentsOf(folder)).toMatchObject({ "plan.json": plan, "true-tracks.json": "{}" });
  await writeResults(folder, { ...run("next", true), plan: undefined }, { mission: "b" });
  expect(namesIn(folder).filter((name) => /^(plan|true|driven.json)/.test(name))).toEqual([
    "driven.json",
    "driven.json.previous",
  ]);
});

it.each(["writeFile", "renameSync"] as const)(
  "leaves the folder as it was when any %s finds the disk full",
  async (name) => {
    const folder = await folderWith(everything);
    await writeResults(folder, planOnly);
    await writeResults(folder, everything);
    const before = contentsOf(folder);
    const module: Record<string, unknown> = name === "writeFile" ? fs.promises : fs;
    const real = module[name] as (...args: unknown[]) => unknown;
    let [calls, failsAt] = [0, 0];
    fakeDisk(module, name, (...args) => {
      if (calls++ === failsAt) throw diskError("ENOSPC");
      return real(...args);
    });
    for (; ; calls = 0, failsAt++) {
      const error = await writeResults(folder, planOnly).then(() => undefined, String);
      if (!error) break;
      expect([error, contentsOf(folder)]).toEqual([expect.stringContaining("the disk is full"), before]);
    }
    expect(failsAt).toBeGreaterThan(3);
  },
);

it("holds the files of one of two runs that write at once", async () => {
  const [folder, runs] = [newFolder(), [run("first", false, ["csv"]), run("second", false, ["geojson"])]];
  await Promise.all(runs.map((results) => writeResults(folder, results)));
  expect(await Promise.all(runs.map(async (results) => contentsOf(await folderWith(results))))).toContainEqual(
    contentsOf(folder),
  );
});

it("does not replace results with ones that were drawn up before them", async () => {
  const folder = await folderWith(planOnly);
  const basis = readLedger(folder);
  await writeResults(folder, everything);
  expect(await refusalOf(writeResults(folder, planOnly, { basis }))).toMatch(/Newer results/);
});

it("refuses an input that the run would move, by whatever path it is named", async () => {
  const folder = await folderWith(everything);
  fs.symlinkSync(join(folder, "as-built.csv"), `${folder}.csv`);
  expect(await refusalOf(() => checkRoom(folder, [], [`${folder}.csv`]))).toMatch(/would overwrite/);
});

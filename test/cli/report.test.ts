import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Simulation } from "../../src/sim/simulation.js";
import { eventsCsv, isoTime } from "../../src/storage/eventsFile.js";
import { claimFolder } from "../../src/storage/folderLocks.js";
import { JournalFile } from "../../src/storage/journalFile.js";
import { parsePlan } from "../../src/storage/planFile.js";
import { RELEASES } from "../support/checkout.js";
import { contentsOf } from "../support/folderContents.js";
import { drivingSettings, runToEnd } from "../support/missions.js";
import { scratchFolder } from "../support/scratch.js";
import { line, rectangularSite } from "../support/sites.js";
import { crackfleet } from "./support.js";

const scratch = scratchFolder();
const released = (name: string): string => readFileSync(join(RELEASES, "bd05c8f", name), "utf8");
const JOURNAL = released("journal.jsonl");

function folderWith(files: Record<string, string>): string {
  const folder = mkdtempSync(join(scratch.folder, "night"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

async function report(...args: string[]) {
  const { status, out } = await crackfleet("report", ...args, "--json");
  return { status, ...JSON.parse(out) };
}

it("writes all of a finished mission's files from its journal alone, by its own settings and clock", async () => {
  const folder = folderWith({});
  const { journal } = JournalFile.open(join(folder, "journal.jsonl"));
  const given = { robots: 2, robotNames: ["ant", "bee"], crackDepth: 0.04, export: ["csv" as const], autoStart: true };
  const simulation = new Simulation(drivingSettings(given), { onRecords: (records) => journal.append(records) });
  simulation.mission.receiveSurvey(rectangularSite(9, 6, [line(2, 3, 4, 3)]));
  await runToEnd(simulation);
  await journal.flush();
  journal.close();
  const { status, state, faults, figures } = await report(folder);
  expect([status, state, faults]).toEqual([0, "complete", []]);
  expect(figures.sealing.litres).toBeCloseTo(2 * 0.4, 1);
  const files = contentsOf(folder);
  expect(Object.keys(files)).toEqual(expect.arrayContaining(["plan.svg", "plan.csv", "driven.csv", "as-built.csv"]));
  const { firstPlan } = simulation.mission;
  expect(parsePlan(files["plan.json"], "plan.json").tracks).toMatchObject(firstPlan?.robots ?? []);
  const { startedAt = NaN, events = [] } = simulation.mission.history();
  expect(JSON.parse(files["driven.json"]).started_at).toBe(isoTime(startedAt));
  expect([files["events.csv"], events.length > 0]).toEqual([eventsCsv(events), true]);
});

it("takes the plan and the settings from an earlier release's folder, and keeps all that was in it", async () => {
  // The sample plan is of another mission, with a slower gantry than the journal's.
  const plan = released("plan.json").replace('"seal_speed": 0.4', '"seal_speed": 0');
  const files = {
    "journal.jsonl": JOURNAL,
    "plan.json": plan,
    "driven.json": released("driven.json"),
  };
  const folder = folderWith(files);
  expect(await report(folder)).toMatchObject({ status: 0, state: "paused" });
  const after = contentsOf(folder);
  expect([after["journal.jsonl"], after["plan.json"], after["driven.json.kept"]]).toEqual(Object.values(files));
  expect(JSON.parse(after["driven.json"]).settings).toMatchObject({ tank_volume: 4, cure_time: 60 });
  expect(after["report.html"]).toContain("Planned");
  const { figures } = await report(folder, "--crack-depth", "40 mm");
  expect(figures.sealing.litres).toBeCloseTo(2 * JSON.parse(after["driven.json"]).figures.sealing.litres);
  expect(Object.keys(contentsOf(folder))).toEqual(Object.keys(after));
});

it("reports every robot of a journal that has no settings, and says that it has none", async () => {
  const folder = folderWith({ "journal.jsonl": JOURNAL.replaceAll("robot_", "bee_") });
  expect((await report(folder)).notes).toEqual([expect.stringContaining("holds no settings")]);
  const { "as-built.csv": table, "report.html": page } = contentsOf(folder);
  expect(new Set(table.match(/^bee_\d/gm)).size).toBe(3);
  expect(page).not.toContain(">Planned<");
});

it("says what a damaged journal has lost, and keeps the fuller record", async () => {
  const folder = folderWith({ "journal.jsonl": JOURNAL });
  await report(folder);
  const [{ "as-built.csv": table }, cut] = [contentsOf(folder), JOURNAL.slice(0, JOURNAL.length / 2)];
  writeFileSync(join(folder, "journal.jsonl"), cut);
  expect((await report(folder)).notes[0]).toMatch(/is cut off at line \d+/);
  expect(contentsOf(folder)).toMatchObject({ "journal.jsonl": cut, "as-built.csv.kept": table });
});

it("reports beside a running planner, whose folder `plan` may not use", async () => {
  const folder = folderWith({ "journal.jsonl": JOURNAL });
  const claim = await claimFolder(folder);
  const { journal } = JournalFile.open(join(folder, "journal.jsonl"));
  await journal.flush();
  const before = contentsOf(folder);
  expect(await report(folder)).toMatchObject({ status: 0, state: "running" });
  expect(contentsOf(folder)).toMatchObject(before);
  const planned = await crackfleet("plan", join(RELEASES, "bd05c8f", "sample-site.geojson"), "--out", folder);
  expect(planned).toMatchObject({ status: 2, err: expect.stringContaining("A planner is running") });
  journal.close();
  claim.release();
});

it("writes an earlier journal's files elsewhere, and not among the present one's", async () => {
  const folder = folderWith({ "journal.jsonl": "", "journal.jsonl.previous": JOURNAL });
  const earlier = join(folder, "journal.jsonl.previous");
  expect(await report(earlier)).toMatchObject({ status: 2, error: expect.stringContaining("--out") });
  expect((await report(earlier, "--out", join(folder, "earlier"))).files).toContain(
    join(folder, "earlier", "driven.json"),
  );
});

it("reports a mission that has not set out", async () => {
  const folder = folderWith({ "journal.jsonl": `${JOURNAL.split("\n").slice(0, 7).join("\n")}\n` });
  expect(await report(folder)).toMatchObject({ status: 0, figures: { length_m: 0 } });
});

it.each([
  [{}, /There is no .*journal.jsonl/],
  [{ "journal.jsonl": "" }, /holds no survey/],
  [{ "journal.jsonl": "my notes\n" }, /not a crackfleet journal/],
])("refuses a folder with %j, and writes nothing", async (files, message) => {
  const folder = folderWith(files);
  expect(await report(folder)).toMatchObject({ status: 2, error: expect.stringMatching(message) });
  expect(contentsOf(folder)).toEqual(files);
});

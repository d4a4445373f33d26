import fc from "fast-check";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import type { JournalRecord } from "../../src/mission/record/journal.js";
import { JournalFile } from "../../src/storage/journalFile.js";
import { JOURNAL_HEADER } from "../../src/storage/journalFormat.js";
import { readJournal } from "../../src/storage/readJournal.js";
import { RELEASES } from "../support/checkout.js";
import { diskError, fakeDisk } from "../support/fakeDisk.js";
import { MissionBench } from "../support/missions.js";
import { scratchFolder } from "../support/scratch.js";
import { line, rectangularSite } from "../support/sites.js";

const scratch = scratchFolder();
const survey: JournalRecord = {
  kind: "survey",
  site: { ...rectangularSite(4, 4, [line(1, 1, 1.05, 1), line(2, 2)]), crackWidths: [undefined, 0.004] },
  fresh: true,
};
const records: JournalRecord[] = [
  survey,
  { kind: "state", state: "running", held: false, allowance: 0.05 },
  { kind: "home", robot: "robot_1", x: 1, y: 2 },
  { kind: "wreck", robot: "robot_2", line: line(1, 2, 3, 4) },
  { kind: "trail", robot: "robot_1", x: 1 / 3, y: 5e6 + 0.1, t: 0.02, arrival: "fill" },
];

const { fdatasync, writeSync } = fs;
let journals = 0;
const newPath = (): string => join(scratch.folder, String(++journals), "journal.jsonl");
const read = (path: string): string => fs.readFileSync(path, "utf8");

/** Opens the journal, appends, closes it, and returns what it held before. */
async function visit(path: string, ...appended: JournalRecord[]) {
  const { journal, ...found } = JournalFile.open(path);
  for (const record of appended) journal.append([record]);
  await journal.flush();
  journal.close();
  return found;
}

async function written(...all: JournalRecord[]): Promise<string> {
  const path = newPath();
  await visit(path, ...all);
  return path;
}

it("gives back exactly what was written", async () => {
  expect(await visit(await written(...records))).toEqual({ records });
});

it.each([
  { content: "my notes\n", message: "is not a crackfleet journal" },
  { content: '{"journal":"crackfleet","format":99}\n', message: "format 99" },
])("refuses a file that $message, and leaves it alone", ({ content, message }) => {
  const path = scratch.write("foreign", content);
  expect(() => JournalFile.open(path)).toThrow(message);
  expect(read(path)).toBe(content);
});

it("brings a journal of format 2 up to date, with every record, and then takes sightings and refills", async () => {
  const path = await written(...records);
  fs.writeFileSync(path, read(path).replace(/"format":\d+/, '"format":2'));
  const newer: JournalRecord[] = [
    { kind: "seen", knots: [0, 1, 2], links: [], viewpoints: [1, 1] },
    { kind: "offset", x: 0.1, y: 0.2, yaw: 0.01 },
    { kind: "refill", robot: "robot_1", t: 4 },
    { kind: "dry", robot: "robot_1", t: 5 },
  ];
  expect(await visit(path, ...newer)).toEqual({ records });
  expect(read(path).startsWith(JOURNAL_HEADER)).toBe(true);
  expect(await visit(path)).toEqual({ records: [...records, ...newer] });
});

describe("a damaged journal", () => {
  const released = fs.readFileSync(join(RELEASES, "bd05c8f", "journal.jsonl"));

  /** As a planner leaves it, with its tally. */
  async function missionJournal(): Promise<{ path: string; whole: Buffer }> {
    const path = scratch.write(`${++journals}/journal.jsonl`, released);
    await visit(path);
    return { path, whole: fs.readFileSync(path) };
  }

  it("cut at any byte, keeps every whole record, and says how many are lost", async () => {
    const path = await written(...records);
    const whole = fs.readFileSync(path);
    for (let length = 0; length < whole.length; length++) {
      fs.writeFileSync(path, whole.subarray(0, length));
      const kept = records.slice(0, Math.max(0, whole.toString("utf8", 0, length).split("\n").length - 2));
      const loss = expect.stringContaining(`: ${records.length - kept.length} record`);
      expect(readJournal(path)).toMatchObject({ records: kept, loss });
    }
  });

  it("cut at any byte, gives back the mission with all that was before the cut, and can be written on", async () => {
    const { path: source, whole } = await missionJournal();
    const lineEnd = (at: number): number => whole.indexOf("\n", at) + 1;
    const anywhere = fc.nat(whole.length - 200);
    const cuts = fc.oneof(anywhere, anywhere.map(lineEnd));
    const comesBack = fc.asyncProperty(cuts, async (length) => {
      const cut = whole.subarray(0, length);
      const path = scratch.write(`${++journals}/journal.jsonl`, cut);
      fs.copyFileSync(`${source}.tally`, `${path}.tally`);
      const { records: kept, loss } = await visit(path, records[1]);
      const before = cut
        .toString()
        .split("\n")
        .slice(1, -1)
        .map((text) => JSON.parse(text));
      const { mission } = new MissionBench({ robots: 3 }, kept);
      const places = (points: readonly { x: number; y: number }[]) => points.map(({ x, y }) => [x, y]);
      for (const [index, robot] of ["robot_1", "robot_2", "robot_3"].entries()) {
        const own = (kind: string) => before.filter((entry) => entry.kind === kind && entry.robot === robot);
        expect(places(mission.strokes()[index].flat())).toEqual(places(own("bead")));
        expect(places(mission.trails()[index].slice(-1))).toEqual(places(own("trail").slice(-1)));
      }
      expect(mission.status().state === "paused").toBe(before.some(({ kind }) => kind === "trail"));
      expect([kept.length, loss]).toEqual([before.length, expect.stringContaining("is cut off")]);
      expect(fs.readFileSync(`${path}.damaged`).equals(cut)).toBe(true);
      const again = readJournal(path);
      expect([again.records.length, again.loss]).toEqual([kept.length + 1, undefined]);
    });
    await fc.assert(comesBack, { seed: 23, numRuns: 30, examples: [[0], [20], [lineEnd(0)], [lineEnd(100)]] });
  });

  it("is taken up to its first bad line, and what follows is counted even without a tally", async () => {
    const lines = released.toString().split("\n");
    const damaged = lines.with(2, "\0\0\0").join("\n");
    const path = scratch.write("holed/journal.jsonl", damaged);
    scratch.write("holed/journal.jsonl.damaged", "an earlier copy");
    const { records: kept, loss } = await visit(path);
    expect(kept).toHaveLength(1);
    expect(loss).toMatch(
      /damaged at line 3\..* 1,918 records, 10\.8 m of bead, the progress from 0% to 24%.*damaged-2/,
    );
    expect([read(`${path}.damaged`), read(`${path}.damaged-2`) === damaged]).toEqual(["an earlier copy", true]);
  });

  it("is not what a journal is called that was moved away, or that another mission's has replaced", async () => {
    const [{ path }, other] = [await missionJournal(), await written(...records)];
    fs.copyFileSync(other, path);
    expect(await visit(path)).toEqual({ records });
    fs.rmSync(path);
    expect(await visit(path)).toEqual({ records: [] });
  });
});

describe("a new mission", () => {
  it("keeps the last journal beside its own, unless that holds no work", async () => {
    const path = await written(...records);
    await visit(path, survey);
    await visit(path, survey, records[1]);
    expect([readJournal(path).records, readJournal(`${path}.previous`).records]).toEqual([
      records.slice(0, 2),
      records,
    ]);
  });

  it("does so without resume too, however often the planner starts", async () => {
    const path = await written(...records);
    for (let start = 0; start < 2; start++) {
      const { journal, ...found } = JournalFile.open(path, { resume: false });
      await journal.flush();
      journal.close();
      expect(found).toEqual({ records: [] });
    }
    expect(readJournal(`${path}.previous`).records).toEqual(records);
  });

  it("takes the last journal's place only once it is on the disk, and the folder is synced then", async () => {
    const path = await written(...records);
    const { journal } = JournalFile.open(path);
    await journal.flush();
    const steps: string[] = [];
    const { open } = fs.promises;
    const note = (step: string) => steps.push(`${step} with ${readJournal(path).records.length}`);
    fakeDisk(
      fs,
      "fdatasync",
      (descriptor: number, done: fs.NoParamCallback) => (note("file"), fdatasync(descriptor, done)),
    );
    fakeDisk(fs.promises, "open", (opened: string, flags: string) => (note("folder"), open(opened, flags)));
    journal.append([survey]);
    expect(steps).toEqual([]);
    await journal.flush();
    journal.close();
    expect(steps).toEqual([`file with ${records.length}`, "folder with 1"]);
  });

  it("outlasts a planner that dies before then", async () => {
    const path = await written(...records);
    const { journal } = JournalFile.open(path);
    journal.append([survey, records[1]]);
    journal.close();
    expect(await visit(path)).toEqual({ records: records.slice(0, 2) });
    expect(readJournal(`${path}.previous`).records).toEqual(records);
  });

  it("may begin while the last one's is being synced", async () => {
    const path = newPath();
    const { journal } = JournalFile.open(path);
    journal.append(records);
    const first = journal.flush();
    journal.append([survey, records[1]]);
    await Promise.all([first, journal.flush()]);
    journal.close();
    expect([await visit(path), readJournal(`${path}.previous`).records]).toEqual([
      { records: records.slice(0, 2) },
      records,
    ]);
  });
});

describe("on a bad disk", () => {
  it("loses nothing when the disk fills in mid-record and is then cleared", async () => {
    const path = await written(survey);
    const { journal } = JournalFile.open(path);
    let room = 7;
    const mend = fakeDisk(fs, "writeSync", (descriptor: number, bytes: Buffer, _: number, __: number, at: number) => {
      if (room === 0) throw diskError("ENOSPC");
      const count = writeSync(descriptor, bytes, 0, room, at);
      room = 0;
      return count;
    });
    expect(() => journal.append([records[1]])).toThrow("ENOSPC");
    expect(() => journal.append([records[2]])).toThrow("ENOSPC");
    mend();
    journal.append([records[3]]);
    journal.close();
    expect(await visit(path)).toEqual({ records: records.slice(0, 4) });
  });

  it("syncs the last record by itself, fails every append after a failed sync, and writes again what that covered", async () => {
    const path = await written(survey);
    const [onFailure, syncedBytes] = [vi.fn(), fs.statSync(path).size];
    const { journal } = JournalFile.open(path, { onFailure });
    await journal.flush();
    const mend = fakeDisk(fs, "fdatasync", (_: number, done: fs.NoParamCallback) => {
      fs.truncateSync(path, syncedBytes);
      done(diskError("EIO"));
    });
    journal.append([records[1]]);
    await vi.waitUntil(() => onFailure.mock.calls.length > 0, 60_000);
    expect(() => journal.append([records[2]])).toThrow("EIO");
    await expect(journal.flush()).rejects.toThrow("EIO");
    mend();
    await journal.flush();
    journal.append([records[3]]);
    journal.close();
    expect([await visit(path), onFailure.mock.calls.length]).toEqual([{ records: records.slice(0, 4) }, 1]);
  });
});

import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { expect, it, vi } from "vitest";
import type { JournalRecord } from "../../src/mission/record/journal.js";
import { JournalFile } from "../../src/storage/journalFile.js";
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

/** Opens the journal, appends, closes it, and returns what it held before. */
function visit(path: string, ...appended: JournalRecord[]): JournalRecord[] {
  const { journal, records: held } = JournalFile.open(path);
  for (const record of appended) journal.append([record]);
  journal.close();
  return held;
}

it("gives back exactly what was written", () => {
  const path = `${scratch.folder}/new/journal`;
  expect(visit(path, ...records)).toEqual([]);
  expect(visit(path)).toEqual(records);
});

it("cut at any byte, keeps every whole record and can be written on", () => {
  const path = scratch.write("cut", "");
  visit(path, ...records);
  const whole = fs.readFileSync(path);
  for (let length = 0; length <= whole.length; length++) {
    fs.writeFileSync(path, whole.subarray(0, length));
    const kept = records.slice(0, Math.max(0, whole.toString("utf8", 0, length).split("\n").length - 2));
    expect(visit(path, records[1])).toEqual(kept);
    expect(visit(path)).toEqual([...kept, records[1]]);
  }
});

it.each([
  { content: "my notes\n", message: "is not a crackfleet journal" },
  { content: '{"journal":"crackfleet","format":4}\n', message: "format 4" },
  { content: '{"journal":"crackfleet","format":1}\n{"ki\n{"kind":"state","state":"paused"}\n', message: "line 2" },
])("refuses a file that $message, and leaves it alone", ({ content, message }) => {
  const path = scratch.write("foreign", content);
  expect(() => JournalFile.open(path)).toThrow(message);
  expect(fs.readFileSync(path, "utf8")).toBe(content);
});

it("brings a journal of format 2 up to date, with every record, and then takes sightings and refills", () => {
  const path = scratch.write("older", "");
  visit(path, ...records);
  fs.writeFileSync(path, fs.readFileSync(path, "utf8").replace('"format":3', '"format":2'));
  const newer: JournalRecord[] = [
    { kind: "seen", knots: [0, 1, 2], links: [], viewpoints: [1, 1] },
    { kind: "offset", x: 0.1, y: 0.2 },
    { kind: "refill", robot: "robot_1", t: 4 },
    { kind: "dry", robot: "robot_1", t: 5 },
  ];
  expect(visit(path, ...newer)).toEqual(records);
  expect(fs.readFileSync(path, "utf8")).toMatch(/^\{"journal":"crackfleet","format":3\}/);
  expect(visit(path)).toEqual([...records, ...newer]);
});

it("keeps the last mission's journal beside a new one", () => {
  const path = scratch.write("twice", "");
  visit(path, ...records);
  visit(path, survey);
  expect([visit(path), visit(`${path}.previous`)]).toEqual([[survey], records]);
});

it("loses nothing when the disk fills in mid-record and is then cleared", () => {
  const path = scratch.write("full", "");
  const { journal } = JournalFile.open(path);
  journal.append([survey]);
  const { writeSync } = fs;
  const disk = vi
    .spyOn(fs, "writeSync")
    .mockImplementation(() => {
      throw new Error("ENOSPC");
    })
    .mockImplementationOnce((descriptor, bytes) =>
      writeSync(descriptor, Buffer.from(bytes), 0, 7, fs.statSync(path).size),
    );
  syncBuiltinESMExports();
  try {
    expect(() => journal.append([records[1]])).toThrow("ENOSPC");
    expect(() => journal.append([records[2]])).toThrow("ENOSPC");
  } finally {
    disk.mockRestore();
    syncBuiltinESMExports();
  }
  journal.append([records[3]]);
  journal.close();
  expect(visit(path)).toEqual(records.slice(0, 4));
});

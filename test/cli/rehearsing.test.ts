import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { box, line } from "../support/sites.js";
import { geoJsonOf, lineFeature, polygonFeature } from "../support/surveyFiles.js";
import { crackfleet } from "./support.js";

const { folder, write } = scratchFolder();
const cracks = [line(2, 2, 4, 2), line(15, 2, 18, 2)].map((crack) => lineFeature(crack, "crack"));
const site = write("site.geojson", geoJsonOf([polygonFeature(box(0, 0, 20, 4), "deck"), ...cracks]));
const truckAt = (x: number) =>
  write(`truck@${x}.geojson`, geoJsonOf([polygonFeature(box(x, -1, x + 2, 5), "obstacle")]));
const out = join(folder, "out");
const simulate = (...flags: string[]) =>
  crackfleet("simulate", site, "--start", "1,1", "--effort", "quick", "--out", out, ...flags);

it("rehearses a stop, a pause and a keep-out, and says what was left", async () => {
  const result = await simulate("--halt", "1@2:1", "--pause", "6:2", "--keep-out", `${truckAt(10)}@3`, "--json");
  const { state, left, faults } = JSON.parse(result.out);
  expect([result.status, state, faults]).toEqual([1, "incomplete", []]);
  expect(left[0]).toMatchObject({ reason: "keep_out", crack_m: expect.closeTo(3, 1) });
  const events = readFileSync(join(out, "events.csv"), "utf8");
  for (const row of [/,2\.00,robot_1,.*,protective_stop,/, /,3\.00,,,,keep_out,/, /,6\.00,,,,command,pause/])
    expect(events).toMatch(row);
});

it.each([
  { flags: ["--halt", "1@5"], message: "ROBOT@T:SECONDS" },
  { flags: ["--pause", "5"], message: "T:SECONDS" },
  { flags: ["--withdraw", "rover@5:1"], message: "the robots are robot_1" },
  { flags: ["--keep-out", "truck.geojson"], message: "FILE@T" },
  { flags: ["--keep-out", `${truckAt(90)}@1`], message: "same coordinates" },
])("refuses $flags.0 with $message", async ({ flags, message }) => {
  expect(await simulate(...flags)).toMatchObject({ status: 2, err: expect.stringContaining(message) });
});

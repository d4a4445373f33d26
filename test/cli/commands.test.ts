import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { settingCatalogue } from "../../src/settings/catalogue.js";
import { scratchFolder } from "../support/scratch.js";
import { fixtureSitePath } from "../support/sites.js";
import { fixtureSurveyPath } from "../support/surveyFiles.js";
import { crackfleet, writeSurveys } from "./support.js";

const BINARY = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const QUICKLY = ["--planner", "hcmr", "--effort", "quick"];
const scratch = scratchFolder();
const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));

beforeAll(() => {
  writeSurveys(scratch);
  process.chdir(scratch.folder);
});

/** Signals once the process listens, and sets its time of grace, so that the machine's speed does not matter. */
async function interrupted(signal: NodeJS.Signals, graceMs: number, ...args: string[]) {
  const preload = `data:text/javascript,import { isMainThread } from "node:worker_threads";
    import { setTimeout } from "node:timers";
    if (isMainThread) {
      process.on("newListener", (name) => name === "SIGTERM" && console.error("listening"));
      globalThis.setTimeout = (action) => setTimeout(action, ${graceMs});
    }`;
  const child = spawn(process.execPath, ["--import", preload, BINARY, "plan", ...args]);
  await once(child.stderr, "data");
  child.kill(signal);
  return child;
}

describe("plan", () => {
  it("writes its files into a folder named after the map, and states the bounds", async () => {
    const { status, out, err } = await crackfleet(
      "plan",
      "deck.png",
      "--resolution",
      "1 cm",
      "--robots",
      "1",
      ...QUICKLY,
    );
    expect([status, err]).toEqual([0, ""]);
    expect(out).toMatch(
      /light deck.*\nLength .* lower bound .*% above it\nTime .*\nSealant +0.4 L, for 2.0 m of bead/s,
    );
    expect(readdirSync("out/deck").sort()).toEqual([
      ".crackfleet.json",
      "left.geojson",
      "plan.json",
      "plan.svg",
      "quantities.csv",
      "report.html",
    ]);
    expect(readJson("out/deck/plan.json")).toMatchObject({ format: 1, frame_id: "map", faults: [], cut_short: false });
  });

  it("gives scripts one JSON object, with flags winning over the settings file", async () => {
    scratch.write("fleet.yaml", "robots: 1\nseed: 5\nreturn_home: true");
    const flags = ["--config", "fleet.yaml", "--robots", "2", "--no-return-home", "--out", "json", "--json"];
    const { out } = await crackfleet("plan", "site.geojson", ...flags, ...QUICKLY);
    const { figures, bounds, settings } = readJson("json/plan.json");
    expect(JSON.parse(out)).toMatchObject({
      ok: true,
      figures,
      over_bounds: { length: figures.length_m / bounds.length_m },
    });
    expect(settings).toMatchObject({ robots: 2, seed: 5, return_home: false });
  });

  it("starts each robot where it stands", async () => {
    await crackfleet("plan", "site.geojson", "--start", "1,1", "--start", "3,1", "--out", "starts", ...QUICKLY);
    expect(
      readJson("starts/plan.json").robots.map(({ waypoints }: { waypoints: object[] }) => waypoints[0]),
    ).toMatchObject([
      { x: 1, y: 1, t: 0 },
      { x: 3, y: 1, t: 0 },
    ]);
  });

  it("draws the stages when asked", async () => {
    await crackfleet("plan", "site.geojson", "--explain", "--out", "stages", ...QUICKLY);
    expect(readdirSync("stages/explain").filter((name) => name.endsWith(".svg")).length).toBeGreaterThanOrEqual(5);
  });

  it("keeps the best plan so far on Ctrl-C", async () => {
    const child = await interrupted("SIGINT", 1e9, fixtureSitePath("u-shape"), "--effort", "best", "--out", "stopped");
    expect(await once(child, "close")).toEqual([0, null]);
    expect(readJson("stopped/plan.json")).toMatchObject({ cut_short: true, faults: [] });
  });

  it("states the size first, and stops without a plan that would take minutes", async () => {
    const child = await interrupted("SIGTERM", 0, fixtureSurveyPath("pixel-coordinates.geojson"), "--out", "pixels");
    const [out, exit] = await Promise.all([text(child.stdout), once(child, "close")]);
    expect([out, exit]).toEqual([expect.stringContaining("Planning for 600,000.0 m² of ground"), [130, null]]);
    expect(readdirSync("pixels")).toEqual([]);
  });
});

describe("verify", () => {
  beforeAll(async () => {
    const flags = ["--outline", "outline.geojson", "--sensor-radius", "2", "--robots", "1", "--out", "wide"];
    await crackfleet("plan", "cracks.csv", ...flags, ...QUICKLY);
  });

  it("passes a plan by the settings that it records, and says so", async () => {
    const { status, out } = await crackfleet("verify", "cracks.csv", "wide/plan.json");
    expect([status, out]).toEqual([0, expect.stringContaining("Checked with sensor_radius 2.")]);
  });

  it("exits with 1, naming the fault and its place, when a promise is broken", async () => {
    const { status, out } = await crackfleet("verify", "cracks.csv", "wide/plan.json", "--sensor-radius", "1");
    expect([status, out]).toEqual([1, expect.stringMatching(/FAULT +unsensed_m2: .* at \(/)]);
  });
});

it("simulate adds the true tracks, which verify accepts", async () => {
  const flags = ["--robots", "2", "--stall", "robot_1@2:3", "--export", "csv", "--out", "driven", "--json"];
  const { status, out } = await crackfleet("simulate", "site.geojson", ...flags, ...QUICKLY);
  const result = JSON.parse(out);
  expect([status, result.state, existsSync("driven/driven.csv")]).toEqual([0, "complete", true]);
  expect(result.figures.task_time_s).toBeGreaterThan(result.plan.figures.task_time_s);
  expect((await crackfleet("verify", "site.geojson", "driven/driven.json")).status).toBe(0);
});

it.each([
  [["plan", "none.png"], /no such file/],
  [["plan", "deck.png"], /--resolution/],
  [["plan"], /missing required argument/],
  [["plna", "site.geojson"], /Did you mean plan/],
  [["plan", "site.geojson", "--robot", "2"], /Did you mean --robots/],
  [["plan", "site.geojson", "--robots", "0"], /--robots is 0, but must be at least 1/],
  [["plan", "site.geojson", "--start", "1"], /X,Y/],
  [["plan", "site.geojson", "--out", "deck.png"], /Cannot write to deck.png/],
  [["plan", fixtureSitePath("two-spans"), "--robots", "1"], /robots/],
  [["plan", "plan.json", "--out", "."], /would overwrite/],
  [["simulate", "site.geojson", "--fail", "nobody@1"], /nobody/],
  [["verify", "site.geojson", "site.geojson"], /not a plan file/],
])("%j exits with 2 and one line", async (args, message) => {
  scratch.write("plan.json", readFileSync("site.geojson"));
  const { status, err } = await crackfleet(...args);
  expect([status, err]).toEqual([2, expect.stringMatching(/^crackfleet: [^\n]+\n$/)]);
  expect(err).toMatch(message);
  expect(JSON.parse((await crackfleet(...args, "--json")).out)).toEqual({ ok: false, error: err.slice(12, -1) });
});

it("--help lists a flag for every setting but those of the nodes", async () => {
  const { status, out } = await crackfleet("simulate", "--help");
  const unlisted = settingCatalogue.filter(({ flag }) => !out.includes(`--${flag} `));
  expect([status, new Set(unlisted.map(({ group }) => group))]).toEqual([0, new Set(["Nodes"])]);
});

it("gives a rehearsal with a breakdown and a replan the same verdict when it is verified again", async () => {
  const flags = ["--robots", "2", "--fail", "robot_1@2", "--out", "wrecked", ...QUICKLY];
  const statuses = [
    await crackfleet("simulate", "site.geojson", ...flags),
    await crackfleet("verify", "site.geojson", "wrecked/driven.json"),
  ];
  expect(statuses.map(({ status }) => status)).toEqual([0, 0]);
  const { terms, ...bare } = readJson("wrecked/driven.json");
  expect(terms).toMatchObject({ is_replanned: true, wrecks: [{ name: "robot_1" }] });
  scratch.write("bad-terms.json", JSON.stringify({ ...bare, terms: { pose_error: -1 } }));
  expect((await crackfleet("verify", "site.geojson", "bad-terms.json")).err).toContain("terms.pose_error");
});

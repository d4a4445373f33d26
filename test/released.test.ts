// What users of each release have stored or written must go on working. The files are as that release wrote them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { assessDriven } from "../src/mission/assessDriven.js";
import { Simulation } from "../src/sim/simulation.js";
import { JournalFile } from "../src/storage/journalFile.js";
import { readPlanFile } from "../src/storage/planFile.js";
import { readJournal } from "../src/storage/readJournal.js";
import { crackfleet } from "./cli/support.js";
import { RELEASES } from "./support/checkout.js";
import { drivingSettings, runToEnd } from "./support/missions.js";
import { scratchFolder } from "./support/scratch.js";

const scratch = scratchFolder();

describe.each(readdirSync(RELEASES))("release %s", (release) => {
  const file = (name: string) => join(RELEASES, release, name);
  const site = file("sample-site.geojson");

  it.each(["plan.json", "driven.json"])("has a %s that verifies", async (name) => {
    expect(await crackfleet("verify", site, file(name))).toMatchObject({ status: 0, err: "" });
  });

  it("has a settings file that loads", async () => {
    const flags = ["--config", file("crackfleet.yaml"), "--planner", "hcmr", "--effort", "quick"];
    expect(await crackfleet("plan", site, ...flags, "--out", scratch.folder)).toMatchObject({ status: 0, err: "" });
  });

  it("has flags that are all still taken", async () => {
    const helps = await Promise.all(["plan", "simulate", "verify"].map((command) => crackfleet(command, "--help")));
    const known = helps.flatMap(({ out }) => out.match(/--[a-z-]+/g) ?? []);
    expect(known).toEqual(expect.arrayContaining(readFileSync(file("flags.txt"), "utf8").trim().split("\n")));
  });

  it("has a journal that comes back paused with its progress, and goes on to the end", async () => {
    const path = scratch.write(`${release}/journal.jsonl`, readFileSync(file("journal.jsonl")));
    const { journal, records, loss } = JournalFile.open(path);
    expect(loss).toBeUndefined();
    const lastPlaces = new Map(records.flatMap((record) => (record.kind === "trail" ? [[record.robot, record]] : [])));
    const settings = drivingSettings();
    const starts = [...lastPlaces.values()];
    const simulation = new Simulation(settings, { starts, onRecords: (more) => journal.append(more) });
    simulation.restart(records);
    const { mission } = simulation;
    expect([mission.status().state, mission.site?.crackPoints.length]).toEqual(["paused", 2 * 3580]);
    expect(mission.status().filledPoints).toBeGreaterThanOrEqual(
      Number(readFileSync(file("filled-points.txt"), "utf8")),
    );

    expect(mission.command("resume").success).toBe(true);
    await runToEnd(simulation);
    await journal.flush();
    journal.close();
    const faults =
      mission.site &&
      assessDriven(mission.site, mission.tracks(), settings, {
        replans: 1,
        earlierBeads: mission.history().earlierBeads,
      }).faults;
    expect([simulation.state, faults]).toEqual(["complete", []]);
    expect(readJournal(path).records.slice(0, records.length)).toEqual(records);
  });

  it("has a journal of which `report` writes the files, with the columns that were released", async () => {
    const [journal, out] = [file("journal.jsonl"), join(scratch.folder, release, "report")];
    const flags = ["--config", file("crackfleet.yaml"), "--out", out];
    const { status, out: summary } = await crackfleet("report", journal, ...flags);
    const filled = Number(/paused, with ([\d,]+) of/.exec(summary)?.[1].replace(",", ""));
    expect([status, filled >= Number(readFileSync(file("filled-points.txt"), "utf8"))]).toEqual([0, true]);
    expect((await readPlanFile(join(out, "driven.json"))).tracks).toHaveLength(3);
    const columnsOf = (path: string) => readFileSync(path, "utf8").split(/\r?\n/)[0].split(",");
    for (const name of readdirSync(file("")).filter((name) => name.endsWith(".csv"))) {
      const columns = columnsOf(file(name));
      expect(columnsOf(join(out, name)).slice(0, columns.length)).toEqual(columns);
    }
  });
});

import { existsSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { crackfleet } from "../../cli/support.js";
import { RELEASES } from "../../support/checkout.js";
import { RosRig, SKIP_ROS } from "../../support/rosRig.js";

const JOURNAL = readFileSync(join(RELEASES, "bd05c8f", "journal.jsonl"), "utf8");

describe.skipIf(SKIP_ROS)("a planner's folder", () => {
  let rig: RosRig;
  const inFolder = (name: string): string => join(rig.folder, name);

  beforeEach(async () => void (rig = await RosRig.open()));
  afterEach(() => rig.close());

  it("goes to one of two planners, and after a crash and a cut to the next, which says what is lost", async () => {
    writeFileSync(inFolder("journal.jsonl"), JOURNAL);
    symlinkSync(rig.folder, inFolder("link"));
    const planners = [rig.start("planner"), rig.start("planner", { output_folder: inFolder("link") })];
    const refused = await Promise.race(planners.map((planner) => planner.ended.then(() => planner)));
    expect(await refused.ended).toBe(2);
    await rig.logged(refused, /Another planner is running/);

    const [first] = planners.filter((planner) => planner !== refused);
    const before = await rig.status("the mission", ({ state }) => state === "paused");
    expect((await crackfleet("report", rig.folder)).status).toBe(0);
    await rig.until("the first sync", () => existsSync(inFolder("journal.jsonl.tally")));
    expect(first.log.join("\n")).not.toMatch(/ERROR/);
    await first.stop("SIGKILL");

    const whole = readFileSync(inFolder("journal.jsonl"));
    truncateSync(inFolder("journal.jsonl"), whole.indexOf("\n", whole.length >> 1) + 1);
    const next = rig.start("planner");
    await rig.logged(next, /is cut off at line \d+.* m of bead.*journal.jsonl.damaged/);
    const after = await rig.status("less progress", ({ filled_points }) => filled_points < before.filled_points);
    expect(after).toMatchObject({ state: "paused", problem: expect.stringContaining("is cut off") });
    expect(after.filled_points).toBeGreaterThan(0);
    expect(await next.stop()).toBe(0);
  });

  it("gets the files of a mission whose planner died as it ended", async () => {
    writeFileSync(inFolder("journal.jsonl"), `${JOURNAL}{"kind":"state","state":"aborted"}\n`);
    await rig.logged(rig.start("planner"), /report is/);
    expect(JSON.parse(readFileSync(inFolder("driven.json"), "utf8")).state).toBe("aborted");
  });
});

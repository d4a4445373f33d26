import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import type { NodeProcess } from "../../../src/ros/processes/nodeProcess.js";
import { makeSettings } from "../../../src/settings/schema.js";
import { readPlanFile } from "../../../src/storage/planFile.js";
import { readSite } from "../../../src/survey/readSite.js";
import { verifyTracks } from "../../../src/verify/verifyTracks.js";
import { GANTRY, RosRig, SKIP_ROS, smallSurvey } from "../../support/rosRig.js";

type Result = Record<"ending" | "state" | "problem", string> &
  Record<"length" | "time" | "sealed" | "litres" | "strokes", number>;

interface Seen extends Record<"deactivated" | "canceled" | "finished" | "again", Result> {
  offered: string[];
  whileUnconfigured: [refusal: string, isGoalAccepted: boolean];
  changes: [success: boolean, state: string][];
  events: string[];
  secondGoalAccepted: boolean;
  modeWhileInactive: number;
  progress: number[][];
}

describe.skipIf(SKIP_ROS)("a mission that rclpy manages, with an rclpy robot that turns as it drives", () => {
  let rig: RosRig;
  let planner: NodeProcess;
  let seen: Seen;
  const inFolder = (name: string) => join(rig.folder, name);
  const read = (name: string) => readFileSync(inFolder(name), "utf8");

  beforeAll(async () => {
    rig = await RosRig.open({ robots: 1, use_sim_time: true, effort: "quick", ...GANTRY });
    writeFileSync(inFolder("site.geojson"), smallSurvey());
    rig.start("survey", { map: inFolder("site.geojson") });
    rig.start("follower", { robot: "robot_1" });
    planner = rig.start("planner", { auto_activate: false });
    const [robot, manager] = ["gantry_robot.py", "manager.py"].map((name) =>
      rig.runPython(new URL(name, import.meta.url)),
    );
    seen = JSON.parse((await manager.finally(() => robot.child.stdin?.end())).stdout) as Seen;
    writeFileSync(inFolder("true-tracks.json"), (await robot).stdout);
  });
  afterAll(() => rig.close());

  it("takes the transitions of a lifecycle, and refuses those that are invalid", () => {
    expect(seen.offered).toEqual(["configure", "shutdown"]);
    expect(seen.changes.map(([success]) => success)).toEqual([false, false, true, true, true, true, true]);
    const states = ["inactive", "active", "inactive", "active", "finalized"];
    expect(seen.changes.map(([, state]) => state)).toEqual(["unconfigured", "unconfigured", ...states]);
    expect(seen.events.filter((state) => !/ing/.test(state))).toEqual(states);
  });

  it("starts nothing unless it is active, and stops the fleet when it is deactivated", () => {
    expect(seen.whileUnconfigured).toEqual([expect.stringContaining("not active"), false]);
    expect(seen.deactivated).toMatchObject({ ending: "aborted", state: "paused" });
    expect(seen.deactivated.problem).toContain("deactivated");
    expect(seen.modeWhileInactive).toBe(0);
  });

  it("runs one goal at a time, aborts on a cancel, and keeps the record for the next goal", () => {
    expect(seen.secondGoalAccepted).toBe(false);
    expect(seen.canceled).toMatchObject({ ending: "canceled", state: "aborted" });
    expect(seen.canceled.sealed).toBeGreaterThan(seen.deactivated.sealed);
    for (const shares of seen.progress) {
      expect(shares).toEqual(shares.toSorted((a, b) => a - b));
      expect(shares.at(-1)).toBeGreaterThan(0.5);
    }
  });

  it("gives the figures of driven.json as the result, and lists each stroke as built", () => {
    const { figures, robots } = JSON.parse(read("driven.json"));
    expect(seen.finished).toMatchObject({
      ...{ ending: "succeeded", state: "complete", problem: "", refills: 0, unreachable: 0 },
      length: expect.closeTo(figures.length_m, 1),
      time: expect.closeTo(figures.task_time_s, 1),
      strokes: robots[0].strokes.length,
    });
    // The cracks measure 11.3 m, and take 0.2 L a metre.
    expect(seen.finished).toMatchObject({ sealed: expect.closeTo(11.3, 0), litres: expect.closeTo(2.26, 1) });
    expect(JSON.parse(read("as-built.geojson")).features).toHaveLength(seen.finished.strokes);
    expect(read("as-built.csv").match(/robot_1/g)).toHaveLength(seen.finished.strokes);
  });

  it("seals every crack once and within the gantry's limits, by the robot's own record", async () => {
    const settings = makeSettings({ robots: 1, sealSpeed: 0.5, nozzleSpeed: 1.5 }, "driving");
    const { tracks } = await readPlanFile(inFolder("true-tracks.json"));
    const { faults, figures } = verifyTracks(
      (await readSite(inFolder("site.geojson"), settings)).site,
      tracks,
      settings,
    );
    expect(faults).toEqual([]);
    expect(figures.sealing?.sealedM).toBeCloseTo(seen.finished.sealed, 0);
    expect(JSON.parse(read("true-tracks.json")).turned).toBeGreaterThan(4 * Math.PI);
  });

  it("says on the second day how to begin afresh, and then sets the old record aside", async () => {
    expect(seen.again).toMatchObject({ ending: "aborted", problem: expect.stringContaining("call reset") });
    expect(await planner.stop()).toBe(0);
    await rig.logged(rig.start("planner"), /journal was taken up: it is complete.*call reset/);
    expect(await rig.command("reset")).toMatchObject({ success: true });
    expect(await rig.status("a plan", ({ state }) => state === "ready")).toMatchObject({
      progress: 0,
      filled_points: 0,
    });
    await rig.until("the old record to go", () => existsSync(inFolder("as-built.csv.previous")));
    expect(existsSync(inFolder("driven.json"))).toBe(false);
  });
});

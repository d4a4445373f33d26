import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { isolate } from "../../src/ros/processes/isolation.js";
import { copyCheckout, run } from "../support/checkout.js";
import { SKIP_ROS } from "../support/rosRig.js";

describe.skipIf(SKIP_ROS)("the ROS package, after colcon build --symlink-install", () => {
  let workspace: string;
  let sources: string[];
  const installed = (...parts: string[]) => join(workspace, "install", "crackfleet", ...parts);
  const listSources = () => readdirSync(join(workspace, "src"), { recursive: true, encoding: "utf8" });

  beforeAll(async () => {
    workspace = mkdtempSync(join(tmpdir(), "crackfleet-workspace-"));
    copyCheckout(join(workspace, "src", "crackfleet"));
    sources = listSources();
    await run("colcon", ["build", "--symlink-install"], { cwd: workspace });
  });
  afterAll(() => rmSync(workspace, { recursive: true, force: true }));

  it("has its executables, launch files and settings where ROS looks, and leaves the sources alone", () => {
    const has = (names: string[]) => expect.arrayContaining(names);
    expect(readdirSync(installed("lib", "crackfleet"))).toEqual(has(["planner", "follower", "simulator", "survey"]));
    expect(readdirSync(installed("share", "crackfleet", "launch"))).toEqual(has(["fleet.launch.py", "sim.launch.py"]));
    expect(readdirSync(installed("share", "crackfleet", "config"))).toContain("crackfleet.yaml");
    expect(listSources()).toEqual(sources);
  });

  it("runs a planner and a survey from another folder, up to a written plan", async () => {
    const env = { ...process.env, CRACKFLEET_RCLNODEJS: undefined, ROS_HOME: workspace };
    await isolate(env);
    const script = `
      source "$0/install/local_setup.bash"
      "$1/lib/crackfleet/survey" --ros-args -p map:="$1/share/crackfleet/config/sample-site.geojson" & survey=$!
      "$1/lib/crackfleet/planner" --ros-args -p effort:=quick & planner=$!
      until [ -e "$0/crackfleet/plan.json" ] || ! kill -0 $survey || ! kill -0 $planner || ((SECONDS > 200)); do
        sleep 0.1
      done
      kill $survey $planner
      wait $survey && wait $planner && cat "$0/crackfleet/plan.json"`;
    const plan = JSON.parse(await run("bash", ["-c", script, workspace, installed()], { cwd: "/", env }));
    expect(plan.robots).toHaveLength(3);
    expect(plan.faults).toEqual([]);
  });
});

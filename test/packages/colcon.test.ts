import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { isolate } from "../../src/ros/processes/isolation.js";
import { settingNames } from "../../src/settings/resolveSettings.js";
import { copyCheckout, run } from "../support/checkout.js";
import { SKIP_ROS } from "../support/rosRig.js";

/** The embedded ROS 2 has none. */
const HAS_ROS2_LAUNCH = spawnSync("ros2", ["launch", "--help"]).status === 0;

describe.skipIf(SKIP_ROS)("the ROS package, after colcon build --symlink-install", () => {
  let workspace: string;
  let sources: string[];
  const installed = (...parts: string[]) => join(workspace, "install", "crackfleet", ...parts);
  const listSources = () => readdirSync(join(workspace, "src"), { recursive: true, encoding: "utf8" });

  beforeAll(async () => {
    workspace = mkdtempSync(join(tmpdir(), "crackfleet-workspace-"));
    copyCheckout(join(workspace, "src", "crackfleet"));
    sources = listSources();
    const build = (PATH = process.env.PATH) =>
      run("colcon", ["build", "--symlink-install"], { cwd: workspace, env: { ...process.env, PATH } });
    // A first build with a Node.js that fails must not spoil the next.
    const old = join(workspace, "old");
    mkdirSync(old);
    writeFileSync(join(old, "node"), "#!/bin/sh\necho Too old >&2\nexit 1\n", { mode: 0o755 });
    await expect(build(`${old}:${process.env.PATH}`)).rejects.toThrow("Too old");
    await build();
  });
  afterAll(() => rmSync(workspace, { recursive: true, force: true }));

  it("has its executables, launch files and settings where ROS looks, and leaves the sources alone", () => {
    const has = (names: string[]) => expect.arrayContaining(names);
    expect(readdirSync(installed("lib", "crackfleet"))).toEqual(has(["planner", "follower", "simulator", "survey"]));
    expect(readdirSync(installed("share", "crackfleet", "launch"))).toEqual(
      has(["fleet.launch.py", "robot.launch.py", "sim.launch.py"]),
    );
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

  describe.runIf(HAS_ROS2_LAUNCH)("under ros2 launch", () => {
    async function inWorkspace(script: string, ...args: string[]) {
      const env = { ...process.env, ROS_HOME: workspace, PYTHONDONTWRITEBYTECODE: "1" };
      await isolate(env);
      return run("bash", ["-c", `source install/local_setup.bash; ${script}`, "bash", ...args], {
        cwd: workspace,
        env,
      });
    }
    const launch = (...args: string[]) => inWorkspace('ros2 launch "$@"', ...args);

    it.each(["fleet", "robot", "sim", "gazebo"])("%s.launch.py shows every setting as an argument", async (name) => {
      const shown = await launch("crackfleet", `${name}.launch.py`, "--show-args");
      expect(settingNames.filter((setting) => !shown.includes(`'${setting}':`))).toEqual([]);
    });

    it.each([
      ["efort:=quick", "Did you mean effort?"],
      ["map:=missing.png", "missing.png"],
      ["rviz:=perhaps", "must be true or false"],
    ])("%s starts no node, and fails", async (argument, message) => {
      const printed = await launch("crackfleet", "sim.launch.py", argument).catch((error: Error) => error);
      expect(printed).toMatchObject({ message: expect.stringContaining(message) });
      expect(String(printed)).not.toContain("process started");
    });

    it("judges only the arguments that an including launch file passes on", async () => {
      const include = `<include file="${installed("share", "crackfleet", "launch", "fleet.launch.py")}">`;
      const outer = `<launch><group>${include}<arg name="efort" value="quick"/></include></group></launch>`;
      writeFileSync(join(workspace, "outer.launch.xml"), outer);
      await expect(launch("outer.launch.xml", "autostart:=true")).rejects.toThrow('"efort" is not an argument');
    });

    it("hands its arguments to the planner", async () => {
      const script = `
        set -m # Otherwise a background job ignores SIGINT.
        ros2 launch crackfleet sim.launch.py "$@" >&2 & launch=$!
        until [ -e given/plan.json ] || ! kill -0 $launch; do sleep 0.1; done
        kill -INT $launch; wait $launch; cat given/plan.json`;
      const typed = ["effort:=quick", "tracking_margin:=10 cm", "robot_names:=a,b", "output_folder:=given"];
      expect(JSON.parse(await inWorkspace(script, ...typed, "namespace:=east"))).toMatchObject({
        robots: [{ name: "a" }, { name: "b" }],
        settings: { effort: "quick", tracking_margin: 0.1 },
      });
    });
  });
});

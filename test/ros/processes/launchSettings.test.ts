import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/model/inputError.js";
import { checkLaunch, settingArguments, type Launch } from "../../../src/ros/processes/launchSettings.js";
import { settingNames } from "../../../src/settings/resolveSettings.js";
import { ROOT } from "../../support/checkout.js";
import { scratchFolder } from "../../support/scratch.js";

const scratch = scratchFolder();
const sampleMap = join(ROOT, "config", "sample-site.geojson");
const config = scratch.write(
  "fleet.yaml",
  `/**:
  ros__parameters: { use_sim_time: true, output_folder: out, robots: 2, tracking_margin: 0.02, off_deck: [robot_2] }
/east/crackfleet_planner:
  ros__parameters: { seed: 7 }`,
);
const check = (typed: Launch["arguments"], launch: Partial<Launch> = {}) =>
  checkLaunch({ config, namespace: "/", ownNames: ["config", "rviz"], arguments: typed, ...launch });

it("offers every setting as an argument, with its unit or choices", () => {
  const descriptions = settingArguments();
  expect(Object.keys(descriptions)).toEqual(settingNames);
  expect(descriptions.tracking_margin).toMatch(/\[m\]$/);
  expect(descriptions.effort).toContain("quick | normal | best");
});

describe("a launch", () => {
  it("takes the settings file's section for its namespace, and names the robots", async () => {
    expect(await check({}, { namespace: "/east" })).toMatchObject({
      seed: 7,
      tracking_margin: 0.02,
      robot_names: ["robot_1", "robot_2"],
      output_folder: join(scratch.folder, "out"),
      map: "",
    });
  });

  it("on a robot needs the robot's name, and neither the map nor the planner's folder", async () => {
    const elsewhere = { map: "missing.png", output_folder: "/dev/null/out" };
    expect(await check(elsewhere, { isOnRobot: true, namespace: "/east/robot_2" })).toMatchObject({
      robot: ["robot_2"],
    });
    await expect(check({}, { isOnRobot: true })).rejects.toThrow("robot:=NAME");
  });

  it("starts no planner again that would forget its record", async () => {
    await expect(check({ resume: "false" }, { respawns: true })).rejects.toThrow("respawn needs resume");
  });

  it.each(readdirSync(join(ROOT, "config", "bases")))("takes the example %s", async (name) => {
    const parameters = await check({ output_folder: scratch.folder }, { config: join(ROOT, "config", "bases", name) });
    expect(parameters.topics).toContainEqual(expect.stringMatching(/^odom=/));
  });

  it("lays its arguments over the file, with units, lists and paths from the working folder", async () => {
    const typed = { resume: "false", tracking_margin: "10 cm", robot_names: "a,b,c", off_deck: "[]" };
    const more = { start_poses: "[[1, 1], [3, 1], [5, 1]]", outline: "edge.csv", obstacles: "~/piers.csv" };
    expect(await check({ ...typed, ...more })).toMatchObject({
      resume: false,
      tracking_margin: 0.1,
      robots: 3,
      robot_names: ["a", "b", "c"],
      off_deck: [],
      start_poses: [1, 1, 3, 1, 5, 1],
      outline: resolve("edge.csv"),
      obstacles: join(homedir(), "piers.csv"),
    });
  });

  it("simulates on the sample site if no map is named", async () => {
    expect(await check({}, { sampleMap })).toMatchObject({ map: sampleMap });
  });

  it.each<[Launch["arguments"], string]>([
    [{ efort: "quick" }, '"efort" is not an argument of this launch file. Did you mean effort?'],
    [{ rvis: "true" }, "Did you mean rviz?"],
    [{ "tracking-margin": "0.1" }, "Did you mean tracking_margin?"],
    [{ xylophone: "1" }, "--show-args lists them all."],
    [{ robots: "many" }, 'robots in the launch arguments is "many", but must be a whole number.'],
    [{ tracking_margin: "1" }, "leaves nothing of nozzle_radius"],
    [{ fail: "robot_9@30" }, 'fail names "robot_9"'],
    [{ robot: "robot_9" }, 'robot is "robot_9"'],
    [{ map: "missing.png" }, "missing.png"],
    [{ map: scratch.write("broken.geojson", "{") }, "broken.geojson"],
    [{ body_radius: "50" }, "room to park 0 of the 2 robots"],
    [{ output_folder: join(config, "out") }, "Cannot write to"],
  ])("is refused with %j", async (typed, message) => {
    const refusal = check(typed, { sampleMap });
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow(message);
  });
});

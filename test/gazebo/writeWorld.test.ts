import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { load } from "js-yaml";
import { afterAll, describe, expect, it } from "vitest";
import type { Release } from "../../src/gazebo/releases.js";
import { writeWorld } from "../../src/gazebo/writeWorld.js";
import { add, distance, type Point } from "../../src/geometry/point.js";
import { regionArea } from "../../src/geometry/region.js";
import { RegionIndex } from "../../src/geometry/regionIndex.js";
import type { Site } from "../../src/model/site.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { RIDGEBACK } from "../support/missions.js";
import { box, line, moveSite, rectangularSite, siteOf } from "../support/sites.js";
import { covers, inThrees } from "../support/triangles.js";

const root = mkdtempSync(join(tmpdir(), "crackfleet <gazebo> & "));
afterAll(() => rmSync(root, { recursive: true }));

const site = siteOf({ decks: [box(0, 0, 12, 8)], obstacles: [box(5, 3, 7, 4)], cracks: [line(2, 6, 9, 6)] });
const farSite = moveSite(site, (point) => add(point, { x: 546_210.25, y: 4_485_730.5 }));

const write = (what: Site, release: Release = "harmonic", given: Partial<Settings> = {}) =>
  writeWorld(mkdtempSync(join(root, "world")), what, release, makeSettings(given, "driving"));

function spawnPlaces(world: string): Point[] {
  const poses = readFileSync(world, "utf8").matchAll(/<model name="\w+">\s*<pose>(\S+) (\S+)/g);
  return [...poses].map(([, x, y]) => ({ x: Number(x), y: Number(y) }));
}

function stlCorners(world: string, name: string) {
  const file = readFileSync(join(dirname(world), `${name}.stl`));
  expect(file.length).toBe(84 + 50 * file.readUInt32LE(80));
  return Array.from({ length: 3 * file.readUInt32LE(80) }, (_, corner) => {
    const [x, y, z] = [0, 4, 8].map((at) =>
      file.readFloatLE(96 + 50 * Math.floor(corner / 3) + 12 * (corner % 3) + at),
    );
    return { x, y, z };
  });
}

/** By the divergence theorem: right only for a closed mesh whose faces look outward. */
const volumeOf = (corners: ReturnType<typeof stlCorners>): number =>
  inThrees(corners).reduce(
    (sum, [a, b, c]) =>
      sum + (a.x * (b.y * c.z - b.z * c.y) + a.y * (b.z * c.x - b.x * c.z) + a.z * (b.x * c.y - b.y * c.x)) / 6,
    0,
  );

describe("writeWorld", () => {
  it("makes the deck and obstacles closed solids, and lays the cracks on top", async () => {
    const { world, transform } = await write(site);
    expect(transform).toBeUndefined();
    expect(volumeOf(stlCorners(world, "deck"))).toBeCloseTo(0.6 * regionArea(site.ground), 3);
    expect(volumeOf(stlCorners(world, "obstacles"))).toBeCloseTo(1.1 * 2, 3);
    const cracks = stlCorners(world, "cracks");
    expect([covers(cracks, { x: 4.321, y: 6.01 }), covers(cracks, { x: 4.321, y: 6.1 })]).toEqual([true, false]);
    expect(cracks.every(({ z }) => z > 0)).toBe(true);
  });

  it("leaves out meshes that would be empty", async () => {
    const { world } = await write(rectangularSite(9, 9));
    expect(readdirSync(dirname(world)).sort()).toEqual(["bridge.yaml", "deck.stl", "world.sdf"]);
    expect(readFileSync(world, "utf8").match(/<uri>/g)).toHaveLength(1);
  });

  it("moves a far site to the origin, and spawns robots apart on its deck", async () => {
    const { world, transform } = await write(farSite, "harmonic", { robots: 8, frameId: "site" });
    if (!transform) throw new Error("The site was not moved");
    expect(transform.frame).toBe("site");
    expect(readFileSync(world, "utf8")).toContain(`<odom_frame>${transform.childFrame}</odom_frame>`);
    const places = spawnPlaces(world);
    expect(places).toHaveLength(8);
    const ground = new RegionIndex(farSite.ground);
    for (const place of places) {
      expect(covers(stlCorners(world, "deck"), place)).toBe(true);
      expect(ground.contains(add(place, transform))).toBe(true);
      expect(places.filter((other) => distance(other, place) < 1)).toHaveLength(1);
    }
  });

  it("spawns robots at the start poses, where those are given", async () => {
    const { world } = await write(site, "harmonic", { robots: 2, startPoses: [1, 2, 10.125, 7] });
    expect(spawnPlaces(world)).toEqual(line(1, 2, 10.125, 7));
  });

  it.each([
    [
      "harmonic",
      '"gz-sim-velocity-control-system" name="gz::sim::systems::VelocityControl"',
      "gz.msgs.Twist",
      /ignition/,
    ],
    [
      "fortress",
      '"ignition-gazebo-odometry-publisher-system" name="ignition::gazebo::systems::OdometryPublisher"',
      "ignition.msgs.Twist",
      /gz[-:.]/,
    ],
  ] as const)(
    "uses the names of %s, and bridges clock, odometry, frames and cmd_vel",
    async (release, plugin, twist, foreign) => {
      const { world, bridge } = await write(site, release, {
        robots: 1,
        robotNames: ["ada"],
        stampedCmdVel: true,
        gazeboRobot: "ideal",
      });
      expect(readFileSync(world, "utf8")).toContain(plugin);
      expect(readFileSync(world, "utf8") + readFileSync(bridge, "utf8")).not.toMatch(foreign);
      expect(load(readFileSync(bridge, "utf8"))).toMatchObject([
        { ros_topic_name: "/clock", direction: "GZ_TO_ROS" },
        { ros_topic_name: "ada/odom", gz_topic_name: "/model/ada/odometry", direction: "GZ_TO_ROS" },
        { ros_topic_name: "/tf", gz_topic_name: "/model/ada/pose" },
        {
          ros_topic_name: "ada/cmd_vel",
          ros_type_name: "geometry_msgs/msg/TwistStamped",
          gz_type_name: twist,
          direction: "ROS_TO_GZ",
        },
      ]);
    },
  );
});

describe("a wheeled robot", () => {
  it("has its wheels where `wheels` puts them, and a gantry that is bridged by stock types", async () => {
    const { world, bridge, hasGantries } = await write(site, "harmonic", { robots: 1, ...RIDGEBACK });
    expect(readFileSync(world, "utf8")).toMatch(/<link name="back_left">\s*<pose>-0.32 0.28 /);
    const types = (load(readFileSync(bridge, "utf8")) as { ros_type_name: string }[]).map(
      (entry) => entry.ros_type_name,
    );
    expect(types.slice(4)).toEqual(["sensor_msgs/msg/JointState", ...Array(3).fill("std_msgs/msg/Float64")]);
    expect([hasGantries, (await write(site, "fortress")).hasGantries]).toEqual([true, false]);
  });

  it("is refused for a layout that is not mecanum, with the way out", async () => {
    await expect(write(site, "harmonic", { wheels: [0.4, 0, -0.2, 0.3, -0.2, -0.3] })).rejects.toThrow(
      /gazebo_robot to ideal/,
    );
  });
});

describe("the gazebo_world executable", () => {
  const run = (...args: string[]) =>
    spawnSync(
      process.execPath,
      [fileURLToPath(new URL("../../dist/ros/bin/gazebo_world.js", import.meta.url)), ...args],
      { encoding: "utf8" },
    );
  const sample = fileURLToPath(new URL("../../config/sample-site.geojson", import.meta.url));

  it("writes the sample site's world for the robots asked for", () => {
    const { stdout } = run("fortress", join(root, "sample"), "--ros-args", "-p", `map:=${sample}`, "-p", "robots:=5");
    expect(spawnPlaces(JSON.parse(stdout).world)).toHaveLength(5);
  });

  it.each([
    ["an unknown release", "classic", root, "harmonic|fortress"],
    ["a folder that cannot be made", "harmonic", join(sample, "world"), "Cannot write to"],
  ])("refuses %s", (_, release, folder, message) => {
    const { status, stderr } = run(release, folder, "--ros-args", "-p", `map:=${sample}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

const parser = ["ign", "gz"].find((command) => spawnSync(command, ["sdf", "--versions"]).status === 0);

describe.skipIf(!parser && !process.env.CI)("SDFormat's own parser", () => {
  /** The parser passes an element that it does not know, and tells of it only in a log in the home folder. */
  function check(world: string): { valid: boolean; complaints: string[] } {
    const env = { ...process.env, HOME: dirname(world) };
    const { stdout, stderr, error } = spawnSync(parser ?? "ign", ["sdf", "--check", world], { encoding: "utf8", env });
    if (error) throw error;
    const log = join(env.HOME, ".sdformat", "sdformat.log");
    const said = stdout + stderr + (existsSync(log) ? readFileSync(log, "utf8") : "");
    return {
      valid: stdout.trim() === "Valid.",
      complaints: said.match(/(Error|Warning) .*|\w+\[\w+\], .*? not defined in SDF/g) ?? [],
    };
  }

  it.each([
    ["harmonic", farSite, 3],
    ["fortress", site, 3],
    ["harmonic", rectangularSite(30, 30), 12],
  ] as const)("finds a world for %s valid, with no unknown element", async (release, what, robots) => {
    expect(check((await write(what, release, { robots })).world)).toEqual({ valid: true, complaints: [] });
  });

  it("would notice a misspelt element or a name used twice", async () => {
    const { world } = await write(site);
    writeFileSync(world, readFileSync(world, "utf8").replaceAll("mass>", "weight>").replace("side_0", "side_1"));
    const { valid, complaints } = check(world);
    expect(valid).toBe(false);
    expect(complaints.join()).toContain("weight");
  });
});

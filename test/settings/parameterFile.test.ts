import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { PLANNER_NODE, readParameterFile } from "../../src/settings/parameterFile.js";
import { settingsFromRosArguments } from "../../src/settings/rosArguments.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { RESAVINGS } from "../support/surveyFiles.js";

const { folder, write } = scratchFolder();
const setUp = (...args: string[]) => settingsFromRosArguments(["--ros-args", ...args], { name: PLANNER_NODE });
const inFleet = (text: string | Buffer, ...args: string[]) =>
  setUp("-r", "__ns:=/site/fleet", "--params-file", write("params.yaml", text), ...args);
const section = (node: string, lines: string): string => `${node}:\n  ros__parameters:\n    ${lines}\n`;

describe("a parameter file", () => {
  it.each([
    "/**",
    "crackfleet_planner",
    "/crackfleet_planner",
    "/site/fleet/crackfleet_planner",
    "site/fleet/crackfleet_planner",
    "/**/crackfleet_planner",
    "/site/*/crackfleet_planner",
    "/site/fleet/*",
    "/site/**",
  ])("is read under %s, by the node and by the command line", async (key) => {
    expect(await inFleet(section(key, "robots: 7"))).toMatchObject({ settings: { robots: 7 }, notes: [] });
    const { sources } = await readParameterFile(join(folder, "params.yaml"), { name: PLANNER_NODE });
    expect(sources.map(({ values }) => values.robots)).toEqual([7]);
  });

  it.each([
    ["with nested namespaces", "/site:\n fleet:\n  crackfleet_planner:\n   ros__parameters:\n    robots: 7"],
    ["as plain settings", "robots: 7"],
    ["with the node's own section first", section(PLANNER_NODE, "robots: 7") + section("/**", "robots: 2")],
    ["with anchors", "other:\n  ros__parameters: &all\n    robots: 7\n" + section("/**", "<<: *all")],
  ])("is read %s", async (_, text) => {
    expect((await inFleet(text)).settings.robots).toBe(7);
  });

  it.each(Object.entries(RESAVINGS))("survives being saved %s", async (_, resave) => {
    const { settings } = await inFleet(resave(`# Brücke\n${section("/**", "sensor_radius: 5 ft\n    effort: best")}`));
    expect(settings).toMatchObject({ sensorRadius: 1.524, effort: "best" });
  });

  it("takes integers for real numbers, and lists as launch_ros writes them", async () => {
    const text = section("/**", "alpha: 2\n    fill_speeds: !!python/tuple\n    - 1\n    - 2\n    - 0.5");
    expect((await inFleet(text)).settings).toMatchObject({ alpha: 2, fillSpeeds: [1, 2, 0.5] });
  });

  it.each(["", "# nothing\n", section("/**", "")])("may be empty: %j", async (text) => {
    expect((await inFleet(text)).settings).toMatchObject({ robots: 3, accelerationLimit: 1.5 });
  });

  it("gives paths relative to itself", async () => {
    expect((await inFleet("outline: deck.json")).settings.outline).toBe(join(folder, "deck.json"));
  });

  it("says what it leaves for other nodes", async () => {
    const text = section("/elsewhere/crackfleet_planner", "robots: 7") + section("/**", "wheel_separation: 1");
    const { settings, notes } = await inFleet(text);
    expect(settings.robots).toBe(3);
    expect(notes.join()).toMatch(/\/elsewhere\/crackfleet_planner do not apply.*wheel_separation/);
  });

  it.each([
    [section("/**", "robts: 2"), /Did you mean robots/],
    [section(PLANNER_NODE, "wheel_separation: 1"), /"wheel_separation" .* is not a setting/],
    ["/**:\n  ros_parameters:\n    robots: 2", /two underscores/],
    ["fleet:\n  robots: 2", /"fleet: robots" .* top level/],
    ["robots:2", /a space after each colon/],
    ["robots: 2\nrobots: 3", /not valid YAML: duplicated/],
    ["robots: 2\n---\nseed: 3", /several YAML documents/],
    ["a: &a\n  b: *a", /too many keys|not valid YAML/],
    [section("/**", "use_sim_time: soon"), /use_sim_time .* true or false/],
  ])("is refused: %j", async (text, message) => {
    expect(await refusalOf(inFleet(text))).toMatch(message);
  });

  it.each([
    [section("planner", "robots: 2"), /Put them under/],
    [["/a", "/b"].map((space) => section(`${space}/${PLANNER_NODE}`, "robots: 2")).join(""), /several fleets/],
  ])("is refused by the command line when it is unclear what is meant for it: %j", async (text, message) => {
    expect(await refusalOf(readParameterFile(write("other.yaml", text), { name: PLANNER_NODE }))).toMatch(message);
  });
});

describe("ROS arguments", () => {
  it("are laid over the file in order, and hidden from rclnodejs", async () => {
    const assignments = [
      "seed:=5",
      "start_poses:=[1, 2]",
      "cracks_are:=#ff0000",
      "use_sim_time:=true",
      "other:seed:=6",
    ];
    const setup = await inFleet("robots: 1\nseed: 2", ...assignments.flatMap((text) => ["-p", text]), "--", "last");
    expect(setup).toMatchObject({
      settings: { robots: 1, seed: 5, startPoses: [1, 2], cracksAre: "#ff0000" },
      useSimTime: true,
      args: ["--ros-args", "-r", "__ns:=/site/fleet", "--", "last"],
      notes: [expect.stringContaining("other:seed:=6")],
    });
  });

  it("follow a renamed node", async () => {
    const { node, settings } = await inFleet(section("/site/fleet/chief", "robots: 7"), "-r", "__node:=chief");
    expect([node, settings.robots]).toEqual([{ name: "chief", namespace: "/site/fleet" }, 7]);
  });

  it.each([
    [["-p", "robots=2"], /name:=value/],
    [["-p"], /needs a value/],
    [["--", "robots:=2"], /--ros-args -p/],
    [["-p", "wings:=2"], /"wings" .* not a setting/],
  ])("are refused: %j", async (args, message) => {
    expect(await refusalOf(setUp(...args))).toMatch(message);
  });
});

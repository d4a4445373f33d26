import { describe, expect, it } from "vitest";
import { settingsToParameters } from "../../src/settings/catalogue.js";
import { fleetOf, startsOf } from "../../src/settings/fleet.js";
import { resolveSettings } from "../../src/settings/resolveSettings.js";
import { makeSettings } from "../../src/settings/schema.js";
import { refusalOf } from "../support/refusalOf.js";

const resolve = (...layers: Record<string, unknown>[]) =>
  resolveSettings(
    layers.map((values) => ({ origin: "fleet.yaml", values })),
    "planning",
  );

describe("a value", () => {
  it.each<[string, unknown, object]>([
    ["sensor_radius", "5 ft", { sensorRadius: 1.524 }],
    ["Sensor-Radius", "5FT", { sensorRadius: 1.524 }],
    ["nozzleRadius", "44 cm", { nozzleRadius: 0.44 }],
    ["nozzle_radius", "0,44", { nozzleRadius: 0.44 }],
    ["body_radius", 1n, { bodyRadius: 1 }],
    ["explore_speed", "3.6 km/h", { exploreSpeed: 1 }],
    ["explore_speed", "1 mph", { exploreSpeed: 0.44704 }],
    ["acceleration_limit", "50 cm/s²", { accelerationLimit: 0.5 }],
    ["time_limit", "2 min", { timeLimit: 120 }],
    ["resolution", "5 mm/px", { resolution: 0.005 }],
    ["control_rate", "20 hz", { controlRate: 20 }],
    ["robots", "4.0", { robots: 4 }],
    ["planner", " HCMR ", { planner: "hcmr" }],
    ["return_home", "Yes", { returnHome: true }],
    ["export", "csv, geojson", { export: ["csv", "geojson"] }],
    ["fill_speeds", BigInt64Array.of(1n, 2n, 3n), { fillSpeeds: [1, 2, 3] }],
    ["fill_speeds", [1, "50 cm/s", 0.3], { fillSpeeds: [1, 0.5, 0.3] }],
    ["robot_names", "['a', 'b']", { robotNames: ["a", "b"], robots: 2 }],
    ["robot_names", [""], { robotNames: [], robots: 3 }],
  ])("of %s may be %s", (name, value, expected) => {
    expect(resolve({ [name]: value })).toMatchObject(expected);
  });

  it.each<[Record<string, unknown>, RegExp]>([
    [{ sensor_raduis: 2 }, /"sensor_raduis" in fleet.yaml is not a setting. Did you mean sensor_radius\?/],
    [{ num_robots: 2 }, /Did you mean robots/],
    [{ zzz: 2 }, /config\/crackfleet.yaml lists them/],
    [{ robots: 2, ROBOTS: 3 }, /robots is set twice/],
    [{ fill_speed: 0 }, /fill_speed in fleet.yaml is 0, but must be at least/],
    [{ fill_speeds: [1, 0, 1] }, /fill_speeds .* is 0/],
    [{ robots: 2.5 }, /whole number/],
    [{ robots: 201 }, /at most 200/],
    [{ robots: null }, /is null/],
    [{ sensor_radius: "5 kg" }, /"5 kg", but must be a number .* in m/],
    [{ sensor_radius: "m" }, /must be a number/],
    [{ sensor_radius: "1,520" }, /must be a number/],
    [{ sensor_radius: NaN }, /must be a number/],
    [{ planner: "hmcr" }, /Did you mean hcmr/],
    [{ return_home: "maybe" }, /true or false/],
    [{ nozzle_radius: 2 }, /greater than sensor_radius/],
    [{ tracking_margin: 0.5 }, /leaves nothing of nozzle_radius/],
    [{ robots: 3, robot_names: ["a"] }, /robots is 3, but robot_names has 1 name/],
    [{ robot_names: ["a", "a"] }, /"a" twice/],
    [{ robot_names: ["<b>"] }, /no ROS name/],
    [{ explore_speeds: [1, 1] }, /2 numbers for 3 robots/],
    [{ start_poses: [1, 1, 2] }, /one x and y for each robot/],
  ])("is refused in %o", async (values, message) => {
    expect(await refusalOf(() => resolve(values))).toMatch(message);
  });
});

it("lets a later source win, and later names set the number of robots", () => {
  const settings = resolve({ robots: 5, seed: 2, alpha: 3 }, { robot_names: ["a", "b"], seed: 4, fill_speeds: [1, 2] });
  expect(settings).toMatchObject({ robots: 2, seed: 4, alpha: 3 });
  expect(fleetOf(settings)[1]).toEqual({ name: "b", exploreSpeed: 1.2, fillSpeed: 2 });
});

it("takes start poses flat or in pairs", () => {
  for (const poses of [[1, -2, 3, 4], JSON.parse("[[1, -2], [3, 4]]"), "1,-2; 3,4"]) {
    expect(startsOf(resolve({ robots: 2, start_poses: poses }))?.flatMap(({ x, y }) => [x, y])).toEqual([1, -2, 3, 4]);
  }
});

it("reads back every setting that it writes", () => {
  const settings = makeSettings({ robots: 2, robotNames: ["a", "b"], stall: ["a@1:2"] }, "driving");
  expect(resolve(settingsToParameters(settings))).toEqual(settings);
});

import { expect, it } from "vitest";
import { checkTopics, topicsOf } from "../../../src/ros/links/robotTopics.js";
import { makeSettings } from "../../../src/settings/schema.js";
import { refusalOf } from "../../support/refusalOf.js";

const fleetWith = (...topics: string[]) => makeSettings({ robotNames: ["ant", "bee"], topics });

it("renames a topic under every robot's name, for one robot, or to one that they share", () => {
  const settings = fleetWith("bee/odom=/base_7/odom", "odom:=odometry/filtered", "emergency_stop = /site/stop");
  checkTopics(settings);
  const shared = { emergency_stop: "/site/stop" };
  expect(topicsOf(settings, "ant")).toMatchObject({ ...shared, odom: "ant/odometry/filtered", path: "ant/path" });
  expect(topicsOf(settings, "bee", "")).toMatchObject({ ...shared, odom: "/base_7/odom", path: "path" });
});

it.each([
  ["odom", "NAME=TOPIC"],
  ["odom=two words", "NAME=TOPIC"],
  ["cmdvel=drive", "Did you mean cmd_vel?"],
  ["wasp/odom=odometry", "the robots are ant, bee"],
  ["cmd_vel=/cmd_vel", "both ant/cmd_vel and bee/cmd_vel"],
  ["emergency_stop=nozzle", "both ant/emergency_stop and ant/nozzle"],
])("refuses the rule %s", async (rule, reason) => {
  expect(await refusalOf(() => checkTopics(fleetWith(rule)))).toContain(reason);
});

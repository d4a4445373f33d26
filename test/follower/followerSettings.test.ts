import { expect, it } from "vitest";
import { fleetOf } from "../../src/settings/fleet.js";
import { disagreements, followerSettings } from "../../src/settings/followerSettings.js";
import type { Settings } from "../../src/settings/schema.js";
import { drivingSettings } from "../support/missions.js";

const PLANNED = { robots: 2, sealSpeed: 0.5, fillSpeeds: [0.4, 0.3] };

it.each<[Partial<Settings>, string[]]>([
  [{ effort: "best", poseTimeout: 0.2, fillSpeeds: [0.1, 0.3] }, []],
  [{ sealSpeed: 2 }, ["seal_speed 2 where the planner has 0.5"]],
  [{ fillSpeeds: [] }, ["fill_speed 0.4 where the planner has 0.3"]],
  [{ heartbeatTimeout: 3 }, ["heartbeat_timeout 3 where the planner has 0.5"]],
  [{ frameId: "deck" }, ["frame_id deck where the planner has map"]],
])("a second robot's follower with %j differs from the plan in %j", (own, phrases) => {
  const [planned, given] = [drivingSettings(PLANNED), drivingSettings({ ...PLANNED, ...own })];
  expect(disagreements(followerSettings(given, fleetOf(given)[1]), planned, fleetOf(planned)[1])).toEqual(phrases);
});

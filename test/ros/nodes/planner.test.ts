import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, describe, expect, it, onTestFinished } from "vitest";
import type { Point } from "../../../src/geometry/point.js";
import { headerOf, timeOf } from "../../../src/ros/client/messages.js";
import { RosRig, SKIP_ROS } from "../../support/rosRig.js";
import { line } from "../../support/sites.js";

const SURVEY = { decks: [{ points: line(0, 0, 12, 0, 12, 6, 0, 6) }], cracks: [{ points: line(2, 3, 5, 3) }] };

describe.skipIf(SKIP_ROS)("the planner", () => {
  let rig: RosRig;
  afterEach(() => rig.close());

  /** A clock that keeps wall time while it runs, and one robot that reports its place in `frame`. */
  function standIn(robot: string, frame: string) {
    const world: { now: number; rate: number; place?: Point } = { now: 100, rate: 1 };
    const clock = rig.node.publisher("rosgraph_msgs/Clock", "/clock", "newest");
    const pose = rig.node.publisher("geometry_msgs/PoseStamped", `${robot}/pose`, "sensor");
    rig.node.clock.everyWallPeriod(0.04, () => {
      clock({ clock: timeOf((world.now += 0.04 * world.rate)) });
      if (world.place) pose({ header: headerOf(world.now, frame), pose: { position: world.place } });
    });
    return world;
  }

  it("reads a file keyed by its full name, takes poses through tf, and reports bad ones", async () => {
    rig = await RosRig.open({ use_sim_time: true });
    const file = join(rig.folder, "fleet.yaml");
    const values = ["robot_names: [ada]", "explore_speeds: [1]", "alpha: 2", "sensor_radius: 5 ft"];
    writeFileSync(file, `${rig.node.namespace}/crackfleet_planner:\n  ros__parameters:\n    ${values.join("\n    ")}`);
    const planner = rig.start("planner", {}, ["--params-file", file]);
    const diagnostics = rig.record("diagnostic_msgs/DiagnosticArray", "/diagnostics");
    const world = standIn("ada", "odom");
    world.place = { x: 1, y: 2 };
    await rig.logged(planner, /ada\/pose are dropped.*"odom" to "map"/);
    const unseen = await rig.until("diagnostics", () => diagnostics.at(-1)?.status[1]);
    expect(unseen).toMatchObject({ hardware_id: "ada", level: 3, message: "unseen" });

    const publishTransforms = rig.node.publisher("tf2_msgs/TFMessage", "/tf", "reliable");
    rig.node.clock.everyWallPeriod(0.1, () => {
      const transform = { translation: { x: 10, y: 20 } };
      publishTransforms({ transforms: [{ header: headerOf(world.now, "map"), child_frame_id: "odom", transform }] });
    });
    const { robots } = await rig.status("a pose", (status) => status.robots[0].condition !== "unseen");
    expect(robots).toMatchObject([{ name: "ada", position: { x: 11, y: 22 } }]);
    await rig.logged(planner, /\[INFO\].*ada\/pose now have their transform/);

    world.place = { x: NaN, y: 2 };
    await rig.logged(planner, /\[WARN\].*ada is dropped.*not finite/);
    const later = await rig.status("dropped poses", (status) => status.robots[0].dropped_poses > 3);
    expect(later.robots[0].position.x).toBe(11);
  });

  it("obeys its services, pauses when the clock jumps back, and idles the robot on SIGTERM", async () => {
    rig = await RosRig.open({ use_sim_time: true, robots: 1, effort: "quick", stuck_timeout: 1000 });
    const planner = rig.start("planner");
    const paths = rig.record("nav_msgs/Path", "robot_1/path", "latched");
    const modes = rig.record("crackfleet/TaskMode", "robot_1/task_mode");
    const world = standIn("robot_1", "map");
    const moving = () => rig.until("an order to move", () => (modes.at(-1)?.mode ?? 0) > 0);
    const idle = () => rig.until("an order to stand", () => modes.at(-1)?.mode === 0);
    expect(await rig.command("start")).toEqual({ success: false, message: expect.stringContaining("no survey") });
    expect(await rig.command("serviced")).toEqual({ success: false, message: "No robot waits at the depot." });

    rig.node.publisher("crackfleet/CrackMap", "cracks", "latched")(SURVEY);
    const place = await rig.until("a path", () => paths.at(-1)?.poses[0]?.pose.position);
    expect(await rig.command("start")).toEqual({ success: false, message: expect.stringContaining("robot_1") });
    world.place = place;
    await rig.status("a pose", ({ robots }) => robots[0].condition !== "unseen");
    for (const [go, stop] of [["start", "pause"] as const, ["resume", "abort"] as const]) {
      expect(await rig.command(go)).toMatchObject({ success: true });
      await moving();
      expect(await rig.command(stop)).toMatchObject({ success: true });
      await idle();
    }
    await rig.command("start");
    await moving();

    world.rate = 0;
    const frozen = await rig.status(
      "time to stand",
      ({ header }) => header.stamp.nanosec === timeOf(world.now).nanosec,
    );
    expect(await rig.status("status to go on", () => true)).toMatchObject({ state: "running", header: frozen.header });
    Object.assign(world, { now: 5, rate: 1 });
    expect((await rig.status("a pause", ({ state }) => state === "paused")).problem).toMatch(/clock jumped back/);
    await rig.command("resume");
    await moving();
    expect(await planner.stop("SIGTERM")).toBe(0);
    await idle();
  });

  it("plans round an obstacle map, and refuses a survey in another frame", async () => {
    rig = await RosRig.open({ robots: 1, effort: "quick" });
    rig.start("planner");
    const paths = rig.record("nav_msgs/Path", "robot_1/path", "latched");
    const publishSurvey = rig.node.publisher("crackfleet/CrackMap", "cracks", "latched");
    publishSurvey({ ...SURVEY, header: headerOf(0, "drone") });
    const refusal = await rig.status("a refusal", (status) => status.survey_error !== "");
    expect(refusal).toMatchObject({ state: "waiting", survey_error: expect.stringMatching(/"drone", not "map"/) });

    publishSurvey(SURVEY);
    const reach = () => Math.max(...(paths.at(-1)?.poses ?? []).map(({ pose }) => pose.position.x));
    await rig.until("a path over the whole deck", () => reach() > 10);
    const data = Int8Array.from({ length: 12 * 6 }, (_, cell) => (cell % 12 >= 8 ? 100 : 0));
    rig.node.publisher(
      "nav_msgs/OccupancyGrid",
      "map",
      "latched",
    )({ info: { width: 12, height: 6, resolution: 1 }, data });
    await rig.until("a path that keeps off the obstacle", () => reach() > 0 && reach() <= 7.5);
    expect((await rig.status("a status", () => true)).survey_error).toBe("");
  });

  it("tries a refused survey again when it is sent again unchanged", async () => {
    rig = await RosRig.open({ robots: 1, effort: "quick" });
    const planner = rig.start("planner");
    const publishSurvey = rig.node.publisher("crackfleet/CrackMap", "cracks", "latched");
    const refusals = () => planner.log.filter((line) => line.includes("No robot fits")).length;
    for (const count of [1, 2]) {
      publishSurvey({ decks: [{ points: line(0, 0, 9, 0, 9, 0.5, 0, 0.5) }] });
      await rig.until(`refusal ${count}`, () => refusals() === count);
    }
    expect((await rig.status("the reason", ({ state }) => state === "waiting")).survey_error).toContain(
      "No robot fits",
    );
  });

  it("and the follower outlive replies that cannot be sent", async () => {
    rig = await RosRig.open();
    const nodes = [rig.start("planner"), rig.start("follower", { robot: "robot_1" })];
    const caller = spawn("python3", [fileURLToPath(new URL("deaf_caller.py", import.meta.url)), ...rig.args]);
    onTestFinished(() => void caller.kill("SIGKILL"));
    for (const node of nodes) await rig.logged(node, /\[WARN\].*reply to a call of .* could not be sent/);
    await rig.logged(nodes[0], /run_mission could not be sent/);
    expect((await rig.command("start")).message).toContain("no survey");
    for (const node of nodes) expect(await node.stop()).toBe(0);
  });

  it("refuses a bad parameter by name, in one line", async () => {
    rig = await RosRig.open();
    const planner = rig.start("planner", { fill_speed: -1 });
    expect(await planner.ended).toBe(2);
    expect(planner.log).toEqual([expect.stringContaining("fill_speed")]);
  });
});

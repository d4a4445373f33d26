import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import type { Parameters } from "../../../src/ros/processes/nodeProcess.js";
import { snakeCase } from "../../../src/settings/catalogue.js";
import { makeSettings, type Settings } from "../../../src/settings/schema.js";
import { readPlanFile } from "../../../src/storage/planFile.js";
import { readSite } from "../../../src/survey/readSite.js";
import { verifyTracks } from "../../../src/verify/verifyTracks.js";
import { MILD_FLAWS, RIDGEBACK } from "../../support/missions.js";
import { GANTRY, RosRig, SKIP_ROS, smallSurvey } from "../../support/rosRig.js";

const asParameters = (given: Record<string, number>) =>
  Object.fromEntries(Object.entries(given).map(([key, value]) => [snakeCase(key), value]));

/** A stroke that was broken off has gone on where it stopped. */
const SEALED_ONCE = { unsealedPoints: 0, sealedTwiceM: expect.toSatisfy((metres: number) => metres < 0.15) };

describe.skipIf(SKIP_ROS)("a mission of two simulated robots over DDS", () => {
  let rig: RosRig;
  afterEach(() => rig.close());

  async function launch(shared: Parameters, simulated: Parameters = {}, survey = smallSurvey()) {
    const fleet = { robots: 2, use_sim_time: true, control_rate: 25, effort: "quick", auto_start: true };
    rig = await RosRig.open({ ...fleet, ...shared });
    const map = join(rig.folder, "site.geojson");
    writeFileSync(map, smallSurvey());
    const flown = join(rig.folder, "survey.geojson");
    writeFileSync(flown, survey);
    rig.start("survey", { map: flown });
    const truth = survey === smallSurvey() ? "" : map;
    const simulator = rig.start("simulator", { real_time_factor: 10, ...(truth && { truth }), ...simulated });

    /** Waits for the mission's end, and measures the true tracks. */
    const finish = async (given: Partial<Settings> = {}) => {
      const status = await rig.status("the end", ({ state }) => state.endsWith("complete"));
      expect(await simulator.stop()).toBe(0);
      const settings = makeSettings({ robots: 2, ...given }, "driving");
      const { tracks } = await readPlanFile(join(rig.folder, "true-tracks.json"));
      const { figures } = verifyTracks((await readSite(map, settings)).site, tracks, settings);
      expect(status.state).toBe("complete");
      expect(figures.closestRobotsM).toBeGreaterThanOrEqual(1);
      expect(figures.edgeClearanceM).toBeGreaterThanOrEqual(0.5);
      return { status, figures };
    };
    const followers = ["robot_1", "robot_2"].map((robot) => rig.start("follower", { robot }));
    return { planner: rig.start("planner"), followers, finish };
  }

  /** Waits until a robot's valve is open with a good part of the work done, and says which. */
  async function midStroke() {
    const gantries = [1, 2].map((number) => rig.record("crackfleet/NozzleCommand", `robot_${number}/nozzle_command`));
    const status = await rig.status("some filling", (now) => now.filled_points > 0.3 * now.crack_points);
    const gantry = await rig.until("an open valve", () => gantries.find((commands) => commands.at(-1)?.open));
    return { status, robot: gantries.indexOf(gantry), gantry };
  }

  it("senses and fills all from where the robots are parked, on TwistStamped, and reports it", async () => {
    const { planner, finish } = await launch({ stamped_cmd_vel: true }, { start_poses: [1, 1, 1, 2.2] });
    const { status, figures } = await finish();
    expect(figures).toMatchObject({ unfilledPoints: 0, unsensedM2: expect.closeTo(0, 3) });
    expect(figures).toMatchObject({ sensingConflicts: 0, hurriedLegs: 0 });
    expect(status.filled_points).toBe(status.crack_points);

    const markers = rig.record("visualization_msgs/MarkerArray", "markers", "latchedByMany");
    await rig.until("every layer of markers to reach a late RViz", () => markers.length >= 4);
    await rig.logged(planner, /report is/);
    expect(existsSync(join(rig.folder, "report.html"))).toBe(true);
    expect(JSON.parse(readFileSync(join(rig.folder, "driven.json"), "utf8")).figures.unfilled_points).toBe(0);
  });

  it("turns robots that have wheels, keeps those off the bead, and leads a gantry that lags", async () => {
    const shared = { wheels: RIDGEBACK.wheels, body_radius: 0.62, cure_time: 900, control_rate: 50 };
    const flaws = { start_poses: [1, 1, 1, 2.4], pose_noise: 0.005, motor_lag: 0.15, stall: "1@8:3", gantry_lag: 0.1 };
    const { planner, followers, finish } = await launch(shared, flaws);
    const { figures } = await finish({ ...RIDGEBACK, cureTime: 900 });
    await rig.logged(planner, /report is/);
    const recorded = JSON.parse(readFileSync(join(rig.folder, "driven.json"), "utf8")).figures.sealing;
    expect(figures.sealing).toMatchObject({ ...SEALED_ONCE, offCrackM: 0 });
    expect(figures.sealing?.runOverM).toBeLessThan(0.06 * recorded.sealed_m);
    expect(recorded.run_over_m).toBeLessThan(0.06 * recorded.sealed_m);
    expect(followers.flatMap(({ log }) => log).join()).toMatch(/gantry of robot_\d lags/);
  });

  it("seals the cracks that detectors see, of which the survey misses one and has the other 25 cm off", async () => {
    const document = JSON.parse(smallSurvey());
    const [deck, crack] = document.features;
    crack.geometry.coordinates = crack.geometry.coordinates.map(([x, y]: number[]) => [x + 0.2, y - 0.15]);
    const simulated = { start_poses: [1, 1, 1, 2.2], detection_noise: 0.01, heading_drift: 0.02, real_time_factor: 2 };
    const { planner, finish } = await launch({}, simulated, JSON.stringify({ ...document, features: [deck, crack] }));
    const { figures } = await finish();
    expect(figures.sealing).toMatchObject({ ...SEALED_ONCE, offCrackM: expect.closeTo(0, 0) });
    await rig.logged(planner, /report is/);
    const { cracks } = JSON.parse(readFileSync(join(rig.folder, "driven.json"), "utf8"));
    expect(cracks).toMatchObject({ offset: { x: expect.closeTo(-0.2, 1) }, found_m: expect.closeTo(5, 0) });
  });

  it("refills and charges by what the robots tell, after a leak and a sudden drain", async () => {
    // Both are drained, or one might finish the deck while the other charges.
    const losses = { leak: "1@2:0.5", drain: ["1@6:0.7", "2@6:0.7"] };
    const supplies = { tank_volume: 1, refill_time: 2, battery_life: 150, ...losses };
    const { planner, finish } = await launch(supplies, { start_poses: [1, 1, 1, 2.2] });
    const { figures } = await finish();
    expect(figures.sealing).toMatchObject({ ...SEALED_ONCE, refills: expect.toSatisfy((count: number) => count > 0) });
    await rig.logged(planner, /robot_\d is charged/);
  });

  it.each([
    { bases: "that lag by 0.3 s", effects: { motor_lag: 0.3 }, warns: false },
    { bases: "with every flaw, mildly", effects: asParameters(MILD_FLAWS), warns: true },
  ])("has no contact and leaves nothing undone on bases $bases", async ({ effects, warns }) => {
    const { planner, finish } = await launch({ control_rate: 50 }, effects);
    const diagnostics = rig.record("diagnostic_msgs/DiagnosticArray", "/diagnostics");
    const { figures } = await finish();
    expect(figures).toMatchObject({ unfilledPoints: 0, unsensedM2: expect.closeTo(0, 3) });
    await rig.logged(planner, /report is/);
    expect((await rig.status("the verdict", () => true)).problem).toBe("");
    for (const lines of [planner.log, diagnostics.map(({ status }) => status[0].message)]) {
      expect(lines.some((line) => /Set tracking_margin to 0\.\d+ m/.test(line))).toBe(warns);
    }
  });

  it("comes back paused with its progress after the planner is killed, and fills only what is left", async () => {
    const { planner, finish } = await launch(GANTRY);
    const nozzles = [1, 2].map((number) => rig.record("std_msgs/Bool", `robot_${number}/nozzle`));
    const { status: before, robot, gantry } = await midStroke();
    const nozzle = nozzles[robot];
    await planner.stop("SIGKILL");
    const since = nozzle.length;
    await rig.until(
      "the nozzle to shut",
      () => nozzle.length > since && nozzle.at(-1)?.data === false && !gantry.at(-1)?.open,
    );
    const planned = JSON.parse(readFileSync(join(rig.folder, "plan.json"), "utf8")).figures.fill_length_m;

    rig.start("planner");
    const after = await rig.status("the planner's return", ({ state }) => state === "paused");
    expect(after.filled_points).toBeGreaterThanOrEqual(before.filled_points - 5);
    expect(after.progress).toBeGreaterThanOrEqual(before.progress);
    expect(await rig.command("resume")).toMatchObject({ success: true });
    const { figures } = await finish();
    expect(figures).toMatchObject({ unfilledPoints: 0, unsensedM2: expect.closeTo(0, 3) });
    // Starting over would fill 1.4 times as much, or more. The new plan takes other lines, so 1 is not to be had.
    expect(figures.fillLengthM).toBeLessThan(1.3 * planned);
    expect(figures.sealing).toMatchObject(SEALED_ONCE);
  });

  it("stops a robot whose follower is killed, and goes on when the follower is back", async () => {
    const { followers, finish } = await launch(GANTRY);
    const { robot } = await midStroke();
    await followers[robot].stop("SIGKILL");
    const killed = await rig.status("the next status", () => true);
    const later = await rig.status("two seconds", ({ header }) => header.stamp.sec > killed.header.stamp.sec + 2);
    expect(later.robots[robot].progress - killed.robots[robot].progress).toBeLessThan(0.75);
    rig.start("follower", { robot: killed.robots[robot].name });
    const { figures } = await finish();
    expect(figures).toMatchObject({ unfilledPoints: 0, unsensedM2: expect.closeTo(0, 3), sealing: SEALED_ONCE });
  });

  it("shares out the work of a robot that dies, and drives round it", async () => {
    const { planner, finish } = await launch({}, { fail: "robot_2@2" });
    const { status, figures } = await finish();
    expect(status.robots.map(({ condition }) => condition)).toEqual([expect.any(String), "silent"]);
    expect(status.replans).toBeGreaterThan(0);
    // Only what lies under or behind the dead robot may be left.
    expect(figures.unsensedM2).toBeLessThan(0.5);
    expect(figures.unfilledPoints).toBeLessThan(0.2 * figures.reachableCrackPoints);
    expect(figures.unfilledPoints === 0 || status.unreachable > 0).toBe(true);
    await rig.logged(planner, /report is/);
    const { events } = JSON.parse(readFileSync(join(rig.folder, "driven.json"), "utf8"));
    expect(events).toContainEqual(expect.objectContaining({ text: expect.stringContaining("robot_2") }));
  });
});

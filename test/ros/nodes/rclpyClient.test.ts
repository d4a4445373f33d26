import { afterAll, beforeAll, describe, expect, it } from "vitest";
import type { NodeProcess } from "../../../src/ros/processes/nodeProcess.js";
import { RosRig, SKIP_ROS } from "../../support/rosRig.js";

interface Seen {
  paths: { frame: string; corners: [number, number][]; times: number[] }[];
  refusals: { error: string; state: string }[];
  pathsKept: boolean;
  parameters: number[];
  changeRefused: string;
  modesBeforeStart: number[];
  started: boolean;
  markerFrames: string[];
  state: string;
  farthestCrack: number;
  farthestGround: number;
  filledMetres: number;
}

describe.skipIf(SKIP_ROS)("the planner, to an rclpy client that sends a grid of 3048 × 2896", () => {
  let rig: RosRig;
  let planner: NodeProcess;
  let seen: Seen;

  beforeAll(async () => {
    rig = await RosRig.open();
    // A robot that heeds only the mode runs on until it hears of a change: here for up to two steps of 6 cm.
    const parameters = { use_sim_time: true, effort: "quick", heartbeat_period: 0.04, tracking_margin: 0.15 };
    planner = rig.start("planner", parameters);
    const { stdout } = await rig.runPython(new URL("client.py", import.meta.url));
    seen = JSON.parse(stdout) as Seen;
  });
  afterAll(() => rig.close());

  it("sends each robot a path on the deck, whose stamps are its schedule", () => {
    expect(seen.paths).toHaveLength(3);
    for (const { frame, corners, times } of seen.paths) {
      expect(frame).toBe("map");
      expect(corners.filter(([x, y]) => x < 0.5 || x > 29.98 || y < 0.5 || y > 28.46)).toEqual([]);
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      expect(times.at(-1)).toBeGreaterThan(60);
    }
  });

  it("refuses an empty, a wrongly sized and an unknown grid with one error each, and keeps its plan", () => {
    expect(seen.refusals.map(({ state }) => state)).toEqual(["ready", "ready", "ready"]);
    expect(seen.refusals[1].error).toMatch(/crack_map.*3,?048.*2,?896/);
    const errors = planner.log.filter((line) => line.includes("[ERROR]"));
    expect(errors).toEqual(seen.refusals.map(({ error }) => expect.stringContaining(error)));
    expect(seen.pathsKept).toBe(true);
  });

  it("shows its parameters, and refuses by name to change one", () => {
    expect(seen.parameters).toEqual([3, 1.52]);
    expect(seen.changeRefused).toMatch(/^robots is read at start-up/);
  });

  it("sends markers that ROS's own reader can decode", () => {
    expect(seen.markerFrames).toEqual(["crackfleet_site"]);
  });

  it("holds every robot idle until it is started", () => {
    expect(seen.modesBeforeStart).toEqual([0]);
    expect(seen.started).toBe(true);
  });

  it("switches modes so that robots which heed nothing else sense the deck and fill each crack", () => {
    expect(seen.state).toBe("complete");
    expect(seen.farthestGround).toBeLessThanOrEqual(1.52);
    expect(seen.farthestCrack).toBeLessThanOrEqual(0.44);
    // The cracks measure 27 m in all.
    expect(seen.filledMetres).toBeLessThan(32);
  });
});

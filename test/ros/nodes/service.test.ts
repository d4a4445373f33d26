import { join } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import { RosRig, SKIP_ROS } from "../../support/rosRig.js";
import { line } from "../../support/sites.js";

const SURVEY = { decks: [{ points: line(0, 0, 12, 0, 12, 6, 0, 6) }], cracks: [{ points: line(2, 3, 5, 3) }] };
/** The robot never moves, and the tests take real time, which a busy machine must not make too long for it. */
const PATIENT = { pose_timeout: 100, silent_timeout: 1000, stuck_timeout: 1000 };

describe.skipIf(SKIP_ROS)("the planner as a service", () => {
  let rig: RosRig;
  afterEach(() => rig.close());

  /** A planner that is ready for one robot, which stands and sends its poses with covariance. */
  async function readyPlanner() {
    rig = await RosRig.open({ robots: 1, effort: "quick", ...PATIENT });
    const planner = rig.start("planner");
    const diagnostics = rig.record("diagnostic_msgs/DiagnosticArray", "/diagnostics");
    const survey = rig.node.publisher("crackfleet/CrackMap", "cracks", "latched");
    survey(SURVEY);
    const pose = rig.node.publisher("geometry_msgs/PoseWithCovarianceStamped", "robot_1/pose", "sensor");
    rig.node.clock.everyWallPeriod(0.05, () => pose({ pose: { pose: { position: { x: 1, y: 1 } } } }));
    await rig.status("a plan", ({ state, robots }) => state === "ready" && robots[0].condition === "standing");
    /** Waits until the entry of the mission (0) or the robot (1) is not OK, and says this. */
    const diagnosed = (entry: number, pattern: RegExp) =>
      rig.until(`${pattern} on /diagnostics`, () => {
        const status = diagnostics.at(-1)?.status[entry];
        return status !== undefined && status.level > 0 && pattern.test(status.message);
      });
    return { planner, survey, diagnosed };
  }

  it("names a follower that is missing, stale, unheard or dead, and starts only with a sound one", async () => {
    const { diagnosed } = await readyPlanner();
    const refusedFor = async (cause: RegExp) => {
      await diagnosed(1, cause);
      expect(await rig.command("start")).toEqual({ success: false, message: expect.stringMatching(cause) });
    };
    const base = () => rig.node.subscribe("geometry_msgs/TwistStamped", "robot_1/cmd_vel", "newest", () => undefined);
    const firstBase = base();
    await refusedFor(/no follower/);
    const stale = rig.start("follower", { robot: "robot_1", seal_speed: 2 });
    await refusedFor(/seal_speed 2 where the planner has 0/);
    await stale.stop();
    firstBase.close();
    const follower = rig.start("follower", { robot: "robot_1" });
    await refusedFor(/cmd_vel/);
    base();
    await rig.status("a robot that is fit", ({ robots }) => robots[0].condition === "standing");
    expect(await rig.command("start")).toMatchObject({ success: true });
    await follower.stop("SIGKILL");
    await diagnosed(1, /follower/);
  });

  it("refuses a second planner on its folder or its fleet, and pauses for one that it meets later", async () => {
    const { diagnosed } = await readyPlanner();
    await rig.command("start");
    const seconds = [rig.start("planner"), rig.start("planner", { output_folder: join(rig.folder, "other") })];
    expect(await Promise.all(seconds.map(({ ended }) => ended))).toEqual([2, 2]);
    expect(seconds[0].log).toEqual([expect.stringContaining(rig.folder)]);
    expect(seconds[1].log).toEqual([expect.stringMatching(/Another planner.*robot_1\/task_mode/)]);
    expect(await rig.status("a status", () => true)).toMatchObject({ state: "running" });

    const rival = rig.node.publisher("crackfleet/TaskMode", "robot_1/task_mode", "reliable");
    await rig.status("a pause", ({ state }) => state === "paused");
    await diagnosed(0, /Another planner/);
    expect(await rig.command("resume")).toMatchObject({ success: false });
    rival.close();
    while (!(await rig.command("resume")).success) await rig.status("the next status", () => true);
  });

  it("says after a crash that the mission waits, and heeds an obstacle map with no new survey", async () => {
    const { planner, survey, diagnosed } = await readyPlanner();
    const paths = rig.record("nav_msgs/Path", "robot_1/path", "latched");
    const modes = rig.record("crackfleet/TaskMode", "robot_1/task_mode");
    await rig.command("start");
    await rig.until("an order to drive", () => modes.some(({ mode }) => mode > 0));
    survey.close();
    await planner.stop("SIGKILL");

    rig.start("planner");
    expect((await rig.status("its return", ({ state }) => state === "paused")).problem).toMatch(/resume|start/);
    await diagnosed(0, /resume|start/);
    const data = Int8Array.from({ length: 12 * 6 }, (_, cell) => (cell % 12 >= 8 ? 100 : 0));
    rig.node.publisher(
      "nav_msgs/OccupancyGrid",
      "map",
      "latched",
    )({ info: { width: 12, height: 6, resolution: 1 }, data });
    const reach = () => Math.max(...(paths.at(-1)?.poses ?? []).map(({ pose }) => pose.position.x));
    await rig.until("a path that keeps off the obstacle", () => reach() > 0 && reach() <= 7.5);
  });

  it("joins a later survey to the work that it has begun", async () => {
    const { survey } = await readyPlanner();
    await rig.command("start");
    const first = await rig.status("the fleet to set out", ({ robots }) => robots[0].mode > 0);
    survey({ ...SURVEY, cracks: [...SURVEY.cracks, { points: line(8, 1, 8, 4) }] });
    const joined = await rig.status("more cracks", ({ crack_points: points }) => points > first.crack_points);
    expect(joined).toMatchObject({ state: "running", survey_error: "", crack_points: 2 * first.crack_points });
  });

  it("keeps the frame of its markers to its own namespace", async () => {
    rig = await RosRig.open();
    const [shared, own] = ["/tf_static", "east/tf_static"].map((topic) =>
      rig.record("tf2_msgs/TFMessage", topic, "latched"),
    );
    rig.startWithin("east", "planner");
    const { transforms } = await rig.until("the frame", () => own.at(0));
    expect([transforms[0].child_frame_id, shared]).toEqual(["crackfleet_site", []]);
  });
});

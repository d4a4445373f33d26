import { afterEach, describe, expect, it } from "vitest";
import { add, ORIGIN, scale } from "../../../src/geometry/point.js";
import { pathIdOf } from "../../../src/model/orders.js";
import { headerOf, timeOf } from "../../../src/ros/client/messages.js";
import { pathMessage } from "../../../src/ros/links/orders.js";
import { RosRig, SKIP_ROS } from "../../support/rosRig.js";

const QUARTER_TURN = { z: Math.SQRT1_2, w: Math.SQRT1_2 };

describe.skipIf(SKIP_ROS)("the follower", () => {
  let rig: RosRig;
  afterEach(() => rig.close());

  /** A robot that starts at the origin facing north, by its odometry and /tf, and is told to seal eastward. */
  async function orderedRobot() {
    rig = await RosRig.open({ use_sim_time: true });
    const { node } = rig;
    const [velocities, nozzle, gantry] = [
      rig.record("geometry_msgs/Twist", "robot_1/cmd_vel"),
      rig.record("std_msgs/Bool", "robot_1/nozzle"),
      rig.record("crackfleet/NozzleCommand", "robot_1/nozzle_command"),
    ];
    const waypoints = [0, 100].map((x) => ({ x, y: 0, t: x, mode: "fill" as const }));
    node.publisher("nav_msgs/Path", "robot_1/path", "latched")(pathMessage(headerOf(0, "map"), waypoints));
    const points = Array.from({ length: 1000 }, (_, at) => ({ x: at / 10, y: 0.1, along: at / 10, begins: at === 0 }));
    node.publisher("crackfleet/Strokes", "robot_1/strokes", "latched")({ id: 1, path_id: pathIdOf(waypoints), points });
    node.publisher("crackfleet/StrokeMark", "robot_1/stroke_mark", "latched")({ id: 1, done: 0 });
    const transform = { translation: { x: 0, y: -5 }, rotation: QUARTER_TURN };
    const link = { header: headerOf(0, "map"), child_frame_id: "odom", transform };
    node.publisher("tf2_msgs/TFMessage", "/tf_static", "latched")({ transforms: [link] });

    const clock = node.publisher("rosgraph_msgs/Clock", "/clock", "newest");
    const odometry = node.publisher("nav_msgs/Odometry", "robot_1/odom", "sensor");
    const taskMode = node.publisher("crackfleet/TaskMode", "robot_1/task_mode", "reliable");
    const sending = { poses: true, orders: true, fill: true };
    let now = 1;
    let position = { x: 5, y: 0 };
    node.clock.everyWallPeriod(0.02, () => {
      clock({ clock: timeOf((now += 0.02)) });
      position = add(position, scale(velocities.at(-1)?.linear ?? ORIGIN, 0.02));
      if (sending.poses) odometry({ header: headerOf(now, "odom"), pose: { pose: { position } } });
      if (sending.orders) taskMode({ mode: sending.fill ? 2 : 0 });
    });
    const speed = () => Math.hypot(velocities.at(-1)?.linear.x ?? 0, velocities.at(-1)?.linear.y ?? 0);
    const isAtWork = () => speed() > 0.3 && nozzle.at(-1)?.data === true && gantry.at(-1)?.open === true;
    const isStopped = () => speed() === 0 && nozzle.at(-1)?.data === false && gantry.at(-1)?.open === false;
    return { velocities, gantry, sending, isAtWork, isStopped, time: () => now };
  }

  async function fillingRobot() {
    const robot = await orderedRobot();
    const follower = rig.start("follower", { robot: "robot_1" });
    const command = await rig.until("the robot to set off", () => robot.isAtWork() && robot.velocities.at(-1));
    return { ...robot, follower, command, aim: robot.gantry.at(-1) };
  }

  it("steers and aims in the robot's frame, and stops with both valves shut on IDLE and when orders or poses stop", async () => {
    const { command, aim, sending, isAtWork, isStopped } = await fillingRobot();
    expect(command.linear.x).toBeCloseTo(0, 1);
    expect(command.linear.y).toBeLessThan(-0.3);
    expect(aim?.x).toBeCloseTo(0.1, 1);
    for (const stream of ["orders", "poses", "fill"] as const) {
      sending[stream] = false;
      await rig.until(`a stop for want of ${stream}`, isStopped);
      sending[stream] = true;
      await rig.until("the robot to go on", isAtWork);
    }
  });

  it.each(["SIGINT", "SIGTERM"] as const)("stops likewise on %s", async (signal) => {
    const { follower, isStopped } = await fillingRobot();
    expect(await follower.stop(signal)).toBe(0);
    await rig.until("a last stop", isStopped);
  });

  it("heeds a stop that was latched before it started, one said once, and one that is best effort", async () => {
    const { velocities, sending, isAtWork, isStopped, time } = await orderedRobot();
    const statuses = rig.record("crackfleet/FollowerStatus", "robot_1/follower_status");
    const halted = (halt: string) => rig.until(`the halt "${halt}"`, () => statuses.at(-1)?.halt === halt);
    const afterSeconds = (seconds: number, from = time()) => rig.until("time to pass", () => time() > from + seconds);
    const latched = rig.node.publisher("std_msgs/Bool", "robot_1/emergency_stop", "latched");
    latched({ data: true });
    const once = rig.node.publisher("std_msgs/Bool", "robot_1/protective_stop", "reliable");
    rig.start("follower", { robot: "robot_1" });
    await halted("emergency_stop");
    latched({ data: false });
    await afterSeconds(3);
    expect(velocities.filter(({ linear }) => linear.x !== 0 || linear.y !== 0)).toEqual([]);
    sending.fill = false;
    await halted("");
    sending.fill = true;
    await rig.until("the robot to set off", isAtWork);

    once({ data: true });
    await halted("protective_stop");
    await rig.until("a stop", isStopped);
    once({ data: false });
    const liftedAt = time();
    await rig.until("the robot to go on by itself", isAtWork);
    expect(time() - liftedAt).toBeGreaterThan(1.9);

    const bestEffort = rig.node.publisher("std_msgs/Bool", "robot_1/emergency_stop", "sensor");
    rig.node.clock.everyWallPeriod(0.1, () => bestEffort({ data: true }));
    await halted("emergency_stop");
    await rig.until("a stop", isStopped);
  });

  it("drives a stock base that comes late, under its own names, by TwistStamped from poses with covariance", async () => {
    rig = await RosRig.open({ pose_timeout: 30, heartbeat_timeout: 30 });
    const { node } = rig;
    const statuses = rig.record("crackfleet/FollowerStatus", "robot_1/follower_status");
    rig.start("follower", { robot: "robot_1", topics: ["cmd_vel=drive/reference", "pose=amcl_pose"], seal_speed: 0.3 });
    const alone = await rig.until("a status", () => statuses.at(-1));
    expect(alone.base_listening).toBe(false);
    expect(alone.settings).toContainEqual({ name: "seal_speed", value: "0.3" });

    const commands = rig.record("geometry_msgs/TwistStamped", "robot_1/drive/reference", "newest");
    const waypoints = [0, 100].map((x) => ({ x, y: 0, t: x, mode: "explore" as const }));
    node.publisher("nav_msgs/Path", "robot_1/path", "latched")(pathMessage(headerOf(0, "map"), waypoints));
    const pose = node.publisher("geometry_msgs/PoseWithCovarianceStamped", "robot_1/amcl_pose", "reliable");
    const taskMode = node.publisher("crackfleet/TaskMode", "robot_1/task_mode", "reliable");
    node.clock.everyWallPeriod(0.05, () => {
      pose({ header: headerOf(0, "map"), pose: { pose: { position: { x: 5 }, orientation: QUARTER_TURN } } });
      taskMode({ mode: 1 });
    });
    const { header } = await rig.until("a command", () => commands.find(({ twist }) => twist.linear.y < 0));
    expect(header.stamp.sec).toBeGreaterThanOrEqual(alone.header.stamp.sec);
    await rig.until("word of the base", () => statuses.at(-1)?.base_listening);
  });

  it("drives the robot that its namespace names", async () => {
    rig = await RosRig.open();
    rig.startWithin("robot_2", "follower");
    const nozzle = rig.record("std_msgs/Bool", "robot_2/nozzle");
    expect(await rig.until("word of the nozzle", () => nozzle.at(0))).toEqual({ data: false });
  });

  it("says which robot it needs, when its namespace names none", async () => {
    rig = await RosRig.open();
    const follower = rig.start("follower");
    expect(await follower.ended).toBe(2);
    expect(follower.log).toEqual([expect.stringMatching(/robot:=NAME.*robot_1, robot_2, robot_3/)]);
  });
});

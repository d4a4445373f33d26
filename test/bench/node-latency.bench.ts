import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { add, distance, type Point } from "../../src/geometry/point.js";
import { PathFollower } from "../../src/follower/pathFollower.js";
import { MeasuredPath } from "../../src/motion/measuredPath.js";
import type { TaskMode } from "../../src/model/orders.js";
import { headerOf, type DiagnosticStatus } from "../../src/ros/client/messages.js";
import type { RosNode } from "../../src/ros/client/rosNode.js";
import { orderOf } from "../../src/ros/links/orders.js";
import { fleetOf, type Robot } from "../../src/settings/fleet.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { Truth } from "../../src/sim/simulatedDetector.js";
import { SimulatedRobot } from "../../src/sim/simulatedRobot.js";
import { crackMapOf } from "../../src/survey/crackMap.js";
import { RosRig, SKIP_ROS } from "../support/rosRig.js";
import { flownOver } from "../support/sites.js";
import type { Benchmark } from "./benchmark.js";
import { generateMap } from "./crackMaps.js";

const [ROBOTS, RATE, REPLANS] = [40, 50, 1];

/** One second of the planner's work, as it reports on /diagnostics. */
interface Second {
  readonly isReplanning: boolean;
  readonly poses: number;
  readonly slow: number;
  readonly p99: number;
  readonly megabytes: number;
}

export const benchmark: Benchmark = {
  description: `The planner node's delay and memory with ${ROBOTS} robots, poses at ${RATE} Hz and detections, over DDS in real time`,
  async run({ full, table, plot, log }) {
    if (SKIP_ROS) return log("This needs ROS 2: node scripts/withRos.js npm run bench -- node-latency");
    // The full run is as long a way at a quarter of the speed.
    const slowness = full ? 4 : 1;
    const [exploreSpeed, fillSpeed] = [1.2 / slowness, 0.4 / slowness];
    const settings = makeSettings({ robots: ROBOTS, exploreSpeed, fillSpeed, detectionNoise: 0.01 }, "driving");
    const rig = await RosRig.open({ robots: ROBOTS, explore_speed: exploreSpeed, fill_speed: fillSpeed });
    try {
      const { pid } = rig.start("planner", { effort: "quick", auto_start: true });
      const roundTrips: number[] = [];
      const site = generateMap({ distribution: "uniform", density: 65, seed: 1, scale: 4 });
      const truth = new Truth(site, settings);
      const steps = fleetOf(settings).map((robot) => standIn(rig.node, settings, robot, truth, roundTrips));
      // The robots take turns, as real ones are not in step. Counting by the clock makes up for a late timer.
      const turnsDue = () => Math.floor((performance.now() / 1000) * RATE * ROBOTS);
      let turn = turnsDue();
      rig.node.clock.every(0.25 / RATE, () => {
        const due = turnsDue();
        for (turn = Math.max(turn, due - ROBOTS); turn < due; turn++) steps[turn % ROBOTS]();
      });
      const { decks, cracks } = crackMapOf(flownOver(site, 0.5));
      const asLines = (lines: typeof decks) => lines.map((points) => ({ points }));
      rig.node.publisher(
        "crackfleet/CrackMap",
        "cracks",
        "latched",
      )({ decks: asLines(decks), cracks: asLines(cracks) });
      await rig.status("the fleet to set out", ({ progress }) => progress > 0.01);

      const seconds: Second[] = [];
      rig.node.subscribe("diagnostic_msgs/DiagnosticArray", "/diagnostics", "reliable", ({ status }) => {
        seconds.push(secondOf(status[0], pid));
      });
      for (let replan = 0; replan <= REPLANS; replan++) {
        if (replan > 0) await rig.command("replan");
        await rig.status("the fleet to drive", ({ robots }) => robots.some(({ condition }) => condition === "working"));
        await sleep(30_000 * slowness);
      }

      const phases = {
        driving: seconds.filter((s) => !s.isReplanning),
        replanning: seconds.filter((s) => s.isReplanning),
      };
      table(
        "From a pose's stamp until the planner has acted on it",
        [
          "While",
          "Seconds",
          "Poses a second",
          "Over 20 ms (%)",
          "p99, median second (ms)",
          "p99, worst second (ms)",
          "Peak MB",
        ],
        Object.entries(phases).map(([phase, part]) => [phase, ...summaryOf(part)]),
      );
      table(
        "At the robot, from sending a pose to hearing the change between explore and fill that it caused",
        ["Changes", "Median (ms)", "p99 (ms)"],
        [[roundTrips.length, quantile(roundTrips, 0.5).toFixed(1), quantile(roundTrips, 0.99).toFixed(1)]],
      );
      const points = seconds.map(({ megabytes }, at): [number, number] => [at, megabytes]);
      const series = [{ name: "resident", points }];
      plot("node-memory", { title: "The planner's memory", xLabel: "Time (s)", yLabel: "MB", series });
    } finally {
      await rig.close();
    }
  },
};

/** A robot with its follower on board, so that only the planner's traffic crosses DDS. Returns its control step. */
function standIn(node: RosNode, settings: Settings, robot: Robot, truth: Truth, roundTrips: number[]): () => void {
  const follower = new PathFollower(settings, robot);
  const publish = node.publisher("nav_msgs/Odometry", `${robot.name}/odom`, "sensor");
  const publishCracks = node.publisher("crackfleet/CrackMap", `${robot.name}/detections`, "sensor");
  const phase = Math.random();
  const sent: { at: number; place: Point }[] = [];
  let body: SimulatedRobot | undefined;
  let course: MeasuredPath | undefined;
  let mode: TaskMode = "idle";
  node.subscribe("nav_msgs/Path", `${robot.name}/path`, "latched", ({ poses }) => {
    const corners = poses.map(({ pose }) => pose.position);
    follower.receivePath(corners);
    if (!corners.length) return;
    course = new MeasuredPath(corners);
    body ??= new SimulatedRobot(robot.name, corners[0], settings, { truth });
  });
  node.subscribe("crackfleet/TaskMode", `${robot.name}/task_mode`, "reliable", (message) => {
    const order = orderOf(message);
    follower.receiveOrder(order, node.clock.now());
    if (course && order.mode !== mode && order.mode !== "idle" && mode !== "idle") {
      // The order says how far the robot had come, which tells the pose that it answers.
      const seen = course.pointAt(order.progress);
      const cause = sent.reduce((best, pose) =>
        distance(pose.place, seen) <= distance(best.place, seen) ? pose : best,
      );
      roundTrips.push(performance.now() - cause.at);
    }
    mode = order.mode;
  });
  return () => {
    if (!body) return;
    const now = node.clock.now();
    body.advance(now);
    follower.receivePose({ ...body.position, stamp: now }, now);
    body.command(follower.step(now).velocity, "explore");
    if (sent.push({ at: performance.now(), place: body.position }) > RATE / 2) sent.shift();
    publish({ header: headerOf(now, "map"), pose: { pose: { position: body.position } } });
    const { position } = body;
    const cracks = body.detect(now + phase)?.map((line) => ({ points: line.map((point) => add(position, point)) }));
    if (cracks) publishCracks({ header: headerOf(now, "map"), cracks });
  };
}

function secondOf({ values }: DiagnosticStatus, pid: number | undefined): Second {
  const value = (start: string) => values.find(({ key }) => key.startsWith(start))?.value;
  return {
    isReplanning: value("Replanning") === "true",
    poses: Number(value("Poses a second")),
    slow: Number(value("Poses answered after")),
    p99: Number(value("Pose to answer")),
    megabytes: Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024,
  };
}

function summaryOf(seconds: readonly Second[]): (string | number)[] {
  const all = (key: "poses" | "slow" | "p99" | "megabytes") => seconds.map((second) => second[key]);
  const [poses, slow] = [all("poses"), all("slow")].map((counts) => counts.reduce((sum, count) => sum + count, 0));
  return [
    seconds.length,
    Math.round(poses / seconds.length),
    ((100 * slow) / poses).toFixed(2),
    quantile(all("p99"), 0.5),
    quantile(all("p99"), 1),
    Math.round(quantile(all("megabytes"), 1)),
  ];
}

const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)] ?? NaN;

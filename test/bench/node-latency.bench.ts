import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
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
import { CONSOLE_ADDRESS } from "../support/chromium.js";
import { RosRig, SKIP_ROS } from "../support/rosRig.js";
import { flownOver } from "../support/sites.js";
import { quantile, type Benchmark } from "./benchmark.js";
import { generateMap } from "./crackMaps.js";

const [ROBOTS, RATE] = [40, 50];
/** Eight clients, on a thread of their own so that they do not hold the robots up. */
const FLOOD = `
  const { origin, hash } = new URL(require("node:worker_threads").workerData);
  const headers = { authorization: "Bearer " + hash.replace("#token=", "") };
  const ask = (path) => fetch(origin + path, { headers }).then((reply) => reply.arrayBuffer()).then(() => ask(path));
  for (const name of ["status", "work", "routes", "deck"]) for (const client of [1, 2]) ask("/api/" + name);
`;

interface Load {
  /** With detectors, the share of the cracks that the survey misses. */
  readonly missed?: number;
  /** Whether the console is asked for news without a pause. */
  readonly floods?: boolean;
}

const LOADS: Record<string, Load> = {
  "no detectors": {},
  "console flooded": { floods: true },
  "all surveyed": { missed: 0 },
  "half missed": { missed: 0.5 },
};

/** One second of the planner's work, as it reports on /diagnostics. */
interface Second {
  readonly isReplanning: boolean;
  /** The poses that the robots sent, and those that the planner took. */
  readonly sent: number;
  readonly poses: number;
  readonly slow: number;
  readonly p99: number;
  readonly megabytes: number;
}

export const benchmark: Benchmark = {
  description: `The planner node's delay and memory with ${ROBOTS} robots, poses at ${RATE} Hz and detections, over DDS in real time`,
  async run({ full, table, plot, log }) {
    if (SKIP_ROS) return log("This needs ROS 2: node scripts/withRos.js npm run bench -- node-latency");
    const runs = [];
    // The full run is as long a way at a quarter of the speed.
    for (const [name, load] of Object.entries(LOADS)) runs.push({ name, ...(await drive(load, full ? 4 : 1)) });
    const delays = [
      "Poses sent a second",
      "Taken (%)",
      "Over 20 ms (%)",
      "p99, median second (ms)",
      "p99, worst second (ms)",
    ];
    table(
      "From a pose's stamp until the planner has acted on it",
      ["Fleet", "Seconds", "Of them replanning", ...delays, "Peak MB"],
      runs.map(({ name, seconds }) => [name, ...summaryOf(seconds)]),
    );
    table(
      "At the robot, from sending a pose to hearing the change between explore and fill that it caused",
      ["Fleet", "Changes", "Median (ms)", "p99 (ms)"],
      runs.map(({ name, roundTrips }) => [
        name,
        roundTrips.length,
        ...[0.5, 0.99].map((share) => quantile(roundTrips, share).toFixed(1)),
      ]),
    );
    const series = runs.map(({ name, seconds }) => ({
      name,
      points: seconds.map(({ megabytes }, at): [number, number] => [at, megabytes]),
    }));
    plot("node-memory", { title: "The planner's memory", xLabel: "Time (s)", yLabel: "MB", series });
  },
};

async function drive({ missed, floods = false }: Load, slowness: number) {
  const [exploreSpeed, fillSpeed] = [1.2 / slowness, 0.4 / slowness];
  const settings = makeSettings({ robots: ROBOTS, exploreSpeed, fillSpeed, detectionNoise: 0.01 }, "driving");
  const rig = await RosRig.open({ robots: ROBOTS, explore_speed: exploreSpeed, fill_speed: fillSpeed });
  try {
    const planner = rig.start("planner", { effort: "quick", auto_start: true, console: floods, console_port: 0 });
    const roundTrips: number[] = [];
    const site = generateMap({ distribution: "uniform", density: 65, seed: 1, scale: 4 });
    const truth = missed === undefined ? undefined : new Truth(site, settings);
    const steps = fleetOf(settings).map((robot) => standIn(rig.node, settings, robot, truth, roundTrips));
    // The robots take turns, as real ones are not in step. Counting by the clock makes up for a late timer.
    const turnsDue = () => Math.floor((performance.now() / 1000) * RATE * ROBOTS);
    let [turn, sent] = [turnsDue(), 0];
    rig.node.clock.every(0.25 / RATE, () => {
      const due = turnsDue();
      for (turn = Math.max(turn, due - ROBOTS); turn < due; turn++) sent += Number(steps[turn % ROBOTS]());
    });
    const { decks, cracks } = crackMapOf(flownOver(site, missed ?? 0));
    const asLines = (lines: typeof decks) => lines.map((points) => ({ points }));
    const publishSurvey = rig.node.publisher("crackfleet/CrackMap", "cracks", "latched");
    publishSurvey({ decks: asLines(decks), cracks: asLines(cracks) });
    await rig.status("the fleet to set out", ({ progress }) => progress > 0.01);

    const seconds: Second[] = [];
    rig.node.subscribe("diagnostic_msgs/DiagnosticArray", "/diagnostics", "reliable", ({ status }) => {
      seconds.push({ ...secondOf(status[0], planner.pid), sent });
      sent = 0;
    });
    const address = floods && CONSOLE_ADDRESS.exec(await rig.logged(planner, CONSOLE_ADDRESS))?.[0];
    const flood = address ? new Worker(FLOOD, { eval: true, execArgv: [], workerData: address }) : undefined;
    await sleep(40_000 * slowness);
    await flood?.terminate();
    // The first count of poses sent goes back to the start.
    return { seconds: seconds.slice(1), roundTrips };
  } finally {
    await rig.close();
  }
}

/** A robot with its follower on board, so that only the planner's traffic crosses DDS. Returns its control step, which says whether it sent a pose. */
function standIn(node: RosNode, settings: Settings, robot: Robot, truth: Truth | undefined, roundTrips: number[]) {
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
    if (!body) return false;
    const now = node.clock.now();
    body.advance(now);
    follower.receivePose({ ...body.position, stamp: now }, now);
    body.command(follower.step(now).velocity, "explore");
    if (sent.push({ at: performance.now(), place: body.position }) > RATE / 2) sent.shift();
    publish({ header: headerOf(now, "map"), pose: { pose: { position: body.position } } });
    const { position } = body;
    const cracks = body.detect(now + phase)?.map((line) => ({ points: line.map((point) => add(position, point)) }));
    if (cracks) publishCracks({ header: headerOf(now, "map"), cracks });
    return true;
  };
}

function secondOf({ values }: DiagnosticStatus, pid: number | undefined): Omit<Second, "sent"> {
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
  const all = (key: "sent" | "poses" | "slow" | "p99" | "megabytes") => seconds.map((second) => second[key]);
  const [sent, poses, slow] = [all("sent"), all("poses"), all("slow")].map((counts) =>
    counts.reduce((sum, count) => sum + count, 0),
  );
  return [
    seconds.length,
    seconds.filter(({ isReplanning }) => isReplanning).length,
    Math.round(sent / seconds.length),
    ((100 * poses) / sent).toFixed(1),
    ((100 * slow) / poses).toFixed(2),
    quantile(all("p99"), 0.5),
    quantile(all("p99"), 1),
    Math.round(quantile(all("megabytes"), 1)),
  ];
}

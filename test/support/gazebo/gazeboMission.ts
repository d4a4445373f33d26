import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { GANTRY_JOINTS, jointTopic, VALVE_TRAVEL } from "../../../src/gazebo/gantryModel.js";
import { writeWorld } from "../../../src/gazebo/writeWorld.js";
import { add, rotate, type Point } from "../../../src/geometry/point.js";
import { Trail } from "../../../src/mission/record/trail.js";
import type { TimedPoint, Track } from "../../../src/model/route.js";
import type { Site } from "../../../src/model/site.js";
import { secondsOf } from "../../../src/ros/client/messages.js";
import { yawOf } from "../../../src/ros/links/transforms.js";
import { fleetOf } from "../../../src/settings/fleet.js";
import type { Settings } from "../../../src/settings/schema.js";
import type { RosRig } from "../rosRig.js";
import { GzTransport, startServer, type GzMessage } from "./harmonic.js";
import { relay, rotationOf, timeOf } from "./relay.js";

/** The world's steps in one control period. */
const STEPS = 4;
/** In simulated seconds: how far behind the clock each node may be. A node that is silent is waited for so many ms. */
const [LEEWAY, PATIENCE_MS] = [{ nozzle_command: 0.03, nozzle_state: 0.045, task_mode: 0.2 }, 1000];

const LOOK_LEEWAY = 0.3;

const stampOf = (message: GzMessage) => secondsOf(timeOf(message.header?.stamp));

/** One robot's true track, from Gazebo's own poses and joints. */
class Witness {
  private readonly trail = new Trail(0.001);
  private readonly strokes: TimedPoint[][] = [];
  private readonly joints = new Map<number, number[]>();
  private readonly poses: (TimedPoint & { heading: number })[] = [];
  private readonly told = { pumps: false, travels: false, wasOpen: false };

  constructor(
    private readonly name: string,
    private readonly origin: Point,
    { node }: RosRig,
    gazebo: GzTransport,
  ) {
    node.subscribe("std_msgs/Bool", `${name}/nozzle`, "reliable", ({ data }) => (this.told.pumps = data));
    node.subscribe(
      "crackfleet/TaskMode",
      `${name}/task_mode`,
      "reliable",
      ({ transit }) => (this.told.travels = transit),
    );
    gazebo.hear(`/model/${name}/odometry`, (message) => {
      const { position, orientation } = message.pose;
      const place = add({ x: 0, y: 0, ...position }, this.origin);
      this.poses.push({ ...place, t: stampOf(message), heading: yawOf(rotationOf(orientation)) });
    });
    gazebo.hear(`/model/${jointTopic(name, "joint_states")}`, (message) => {
      const placeOf = (joint: string) =>
        message.joint.find(({ name }: GzMessage) => name === joint).axis1.position ?? 0;
      this.joints.set(stampOf(message), GANTRY_JOINTS.map(placeOf));
      while (this.poses.length > 0 && this.poses[0].t <= stampOf(message)) this.take(this.poses.splice(0, 1)[0]);
    });
  }

  get track(): Track {
    return { name: this.name, waypoints: this.trail.waypoints(), strokes: this.strokes };
  }

  private take(pose: TimedPoint & { heading: number }): void {
    const [joints, { told }] = [this.joints.get(pose.t), this];
    for (const t of this.joints.keys()) if (t <= pose.t) this.joints.delete(t);
    if (!joints) return;
    const [x, y, valve] = joints;
    const isOpen = valve > VALVE_TRAVEL / 2;
    this.trail.add({ ...pose, arrival: isOpen || told.pumps ? "fill" : told.travels ? "transit" : "explore" });
    if (isOpen && !told.wasOpen) this.strokes.push([]);
    if (isOpen) this.strokes.at(-1)?.push({ ...add(pose, rotate({ x, y }, pose.heading)), t: pose.t });
    told.wasOpen = isOpen;
  }
}

/**
 * Runs Gazebo beside a rig's nodes until its mission ends, and returns the true tracks. Gazebo is stepped one control
 * period at a time, once the nodes have answered the last, so a slow machine changes nothing but the wall time.
 */
export async function driveInGazebo(prefix: string, rig: RosRig, site: Site, settings: Settings) {
  const written = await writeWorld(join(rig.folder, "gazebo"), site, "harmonic", settings);
  const server = startServer(prefix, written.world, rig.folder);
  const gazebo = await GzTransport.open(prefix, rig.folder).catch((error) => (server.stop(), Promise.reject(error)));
  try {
    relay(written.bridge, rig.node, gazebo);
    const names = fleetOf(settings).map(({ name }) => name);
    const witnesses = names.map((name) => new Witness(name, written.transform ?? { x: 0, y: 0 }, rig, gazebo));
    const statuses = rig.record("crackfleet/FleetStatus", "fleet_status", "latched");
    const answers = names.flatMap((name) =>
      Object.entries(LEEWAY).map(([topic, leeway]) => {
        const answer = { goodUntil: Infinity };
        const type = topic === "task_mode" ? "crackfleet/TaskMode" : "crackfleet/NozzleCommand";
        rig.node.subscribe(type, `${name}/${topic}`, "reliable", ({ header }) => {
          answer.goodUntil = secondsOf(header.stamp) + leeway;
        });
        return answer;
      }),
    );
    for (const name of written.hasCameras ? names : []) {
      const answer = { goodUntil: Infinity };
      rig.node.subscribe("crackfleet/CrackMap", `${name}/detections`, "reliable", ({ header }) => {
        answer.goodUntil = secondsOf(header.stamp) + LOOK_LEEWAY;
      });
      answers.push(answer);
    }
    let now = -1;
    gazebo.hear("/clock", ({ sim }) => (now = secondsOf(timeOf(sim))));
    await rig.until("Gazebo's clock", () => now >= 0);

    while (!/complete|aborted/.test(statuses.at(-1)?.state ?? "")) {
      const [until, deadline] = [now + 0.99 / settings.controlRate, performance.now() + PATIENCE_MS];
      gazebo.send("/world/crackfleet/control", "gz.msgs.WorldControl", { pause: true, multiStep: STEPS }, "call");
      const isAwaited = () => now < until || answers.some(({ goodUntil }) => goodUntil < now);
      while (isAwaited() && performance.now() < deadline) await sleep(1);
      // Until the fleet drives, the nodes' work takes real time.
      if (statuses.at(-1)?.state !== "running") await sleep(1000 / settings.controlRate);
    }
    return { tracks: witnesses.map(({ track }) => track), status: statuses.at(-1), serverLog: server.log };
  } finally {
    gazebo.close();
    server.stop();
  }
}

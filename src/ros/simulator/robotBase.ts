import { norm, ORIGIN, type Point } from "../../geometry/point.js";
import type { Mode, Track } from "../../model/route.js";
import type { StopKind } from "../../model/stops.js";
import { hasWheels } from "../../model/wheels.js";
import { PLANNER_NODE } from "../../settings/parameterFile.js";
import type { Settings } from "../../settings/schema.js";
import { faultsOf } from "../../sim/faults.js";
import { hasFlawedGantry } from "../../sim/simulatedGantry.js";
import { SimulatedRobot, type Deck } from "../../sim/simulatedRobot.js";
import { secondsOf, type Draft, type Header, type MessageOf, type TransformStamped } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import { nozzleMessage, nozzleOf } from "../links/nozzle.js";
import { cornersOf } from "../links/orders.js";
import { topicsOf } from "../links/robotTopics.js";
import { hearStops } from "../links/stops.js";
import { quaternionOf } from "../links/transforms.js";
import { bodyFrameOf, hearVelocity } from "../links/velocity.js";
import type { Pacer } from "./pacer.js";

export const SIMULATOR_NODE = "crackfleet_simulator";

/** As a real base should, it stops when cmd_vel has not come for this many seconds. */
const COMMAND_TIMEOUT = 0.2;
const STILL = { ...ORIGIN, turn: 0 };

/** A simulated robot as ROS sees one: `cmd_vel`, `nozzle` and `nozzle_command` in; `odom` and what it senses out. */
export class RobotBase {
  private robot: SimulatedRobot | undefined;
  private velocity = { value: STILL, heard: -Infinity };
  private nozzle = { isOpen: false, heard: -Infinity };
  private travelMode: Mode = "explore";
  private readonly publishOdometry;
  private readonly publishDetections;
  private readonly publishSealant;
  private readonly publishBattery;
  private readonly publishHalt;
  private readonly publishNozzle;
  /** As on a real base, a stop cuts the drive and the pump whatever is commanded. */
  private readonly stops = new Set<StopKind>();
  private missionTime = 0;

  /** With no `start`, the robot appears at the beginning of the first path that it is given. */
  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    private readonly name: string,
    start: Point | undefined,
    pacer: Pacer,
    deck: Deck,
  ) {
    const topics = topicsOf(settings, name);
    const appearAt = (place?: Point) => (this.robot ??= place && new SimulatedRobot(name, place, settings, deck));
    const startOf = (path: MessageOf["nav_msgs/Path"]) =>
      hasWheels(settings) ? cornersOf(path).at(0) : path.poses.at(0)?.pose.position;
    if (start) appearAt(start);
    else node.subscribe("nav_msgs/Path", topics.path, "latched", (path) => appearAt(startOf(path)));

    this.publishOdometry = node.publisher("nav_msgs/Odometry", topics.odom, "reliable");
    this.publishDetections = deck.truth && node.publisher("crackfleet/CrackMap", topics.detections, "reliable");
    if (settings.tankVolume > 0) this.publishSealant = node.publisher("std_msgs/Float32", topics.sealant, "reliable");
    if (settings.batteryLife > 0)
      this.publishBattery = node.publisher("sensor_msgs/BatteryState", topics.battery, "reliable");
    if (faultsOf(settings).some(({ kind, robot }) => kind === "halt" && robot === name))
      this.publishHalt = node.publisher("std_msgs/Bool", topics.protective_stop, "latched");
    if (hasFlawedGantry(settings))
      this.publishNozzle = node.publisher("crackfleet/NozzleCommand", topics.nozzle_state, "reliable");
    hearVelocity(node, settings, topics.cmd_vel, ({ linear: { x, y }, angular: { z: turn } }) => {
      const heard = node.clock.now();
      if (this.robot?.linked && Number.isFinite(x + y + turn)) this.velocity = { value: { x, y, turn }, heard };
      // A follower that gets no poses steps only at every second tick of the clock.
      const isPrompt = this.robot?.linked === true && settings.poseRate === 0;
      pacer.hear(name, { heard, allowance: 2.5 / settings.controlRate, isPrompt });
    });
    hearStops(node, topics, (kind, isRaised) => (isRaised ? this.stops.add(kind) : this.stops.delete(kind)));
    // The robot does not obey the task mode. It only labels the track, and shows how far the planner has come.
    node.subscribe("crackfleet/TaskMode", topics.task_mode, "sensor", ({ header, transit }) => {
      this.travelMode = transit ? "transit" : "explore";
      const allowance = settings.heartbeatPeriod + 2.5 / settings.controlRate;
      pacer.hear(PLANNER_NODE, { heard: secondsOf(header.stamp), allowance, isPrompt: false });
    });
    node.subscribe("std_msgs/Bool", topics.nozzle, "sensor", ({ data }) => {
      if (this.robot?.linked) this.nozzle = { isOpen: data, heard: node.clock.now() };
    });
    node.subscribe("crackfleet/NozzleCommand", topics.nozzle_command, "sensor", (message) => {
      const { x, y, x_rate, y_rate } = message;
      if (this.robot?.linked && Number.isFinite(x + y + x_rate + y_rate)) this.robot.gantry.receive(nozzleOf(message));
    });
  }

  get isDriven(): boolean {
    const { x, y, turn } = this.command();
    return norm(x, y) > 0 || turn !== 0;
  }

  /** Whether the robot is there and in reach, but its follower has not started yet, or has died. */
  get awaitsFollower(): boolean {
    return this.robot?.linked === true && this.node.clock.now() - this.velocity.heard > COMMAND_TIMEOUT;
  }

  /** `missionTime` counts from the fleet's first movement, as the times of faults and of the track do. */
  advance(missionTime: number): void {
    const isFilling = this.nozzle.isOpen && this.node.clock.now() - this.nozzle.heard <= this.settings.heartbeatTimeout;
    const command = this.command();
    this.robot?.command(command, isFilling && this.stops.size === 0 ? "fill" : this.travelMode, command.turn);
    this.robot?.advance((this.missionTime = missionTime));
  }

  /** Takes the fleet's status, by which the depot's attendant sees who waits. */
  attend({ robots }: MessageOf["crackfleet/FleetStatus"]): void {
    const condition = robots.find(({ name }) => name === this.name)?.condition;
    if (condition) this.robot?.supplies.attend(condition, this.missionTime);
  }

  /** Publishes the robot's odometry, unless it is silent, and returns the same for /tf. */
  report(header: Header): Draft<TransformStamped>[] {
    const stamp = secondsOf(header.stamp);
    const [measured, nozzle] = [this.robot?.localise(stamp), this.robot?.gantry.stateAt(stamp)];
    if (nozzle && this.robot?.linked) this.publishNozzle?.(nozzleMessage(this.name, stamp, nozzle));
    if (!measured || !this.robot?.linked) return [];
    const [position, orientation] = [{ x: measured.x, y: measured.y }, quaternionOf(measured.yaw ?? 0)];
    const { x, y, turn } = this.command();
    const [frame, twist] = [bodyFrameOf(this.name), { twist: { linear: { x, y }, angular: { z: turn } } }];
    this.publishOdometry({ header, child_frame_id: frame, pose: { pose: { position, orientation } }, twist });
    this.reportSenses(this.robot, { ...header, frame_id: frame });
    return [{ header, child_frame_id: frame, transform: { translation: position, rotation: orientation } }];
  }

  track(): Track {
    return this.robot?.track() ?? { name: this.name, waypoints: [] };
  }

  private reportSenses(robot: SimulatedRobot, header: Header): void {
    const stamp = secondsOf(header.stamp);
    const [lines, { litres, charge }] = [robot.detect(stamp), robot.supplies.report(stamp)];
    this.publishHalt?.({ data: robot.isHalted });
    if (lines) this.publishDetections?.({ header, cracks: lines.map((points) => ({ points })) });
    if (litres !== undefined) this.publishSealant?.({ data: litres });
    if (charge !== undefined) this.publishBattery?.({ header, percentage: charge, present: true });
  }

  private command(): typeof STILL {
    const isCurrent = this.node.clock.now() - this.velocity.heard <= COMMAND_TIMEOUT;
    return isCurrent && this.stops.size === 0 ? this.velocity.value : STILL;
  }
}

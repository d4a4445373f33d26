import { ORIGIN } from "../geometry/point.js";
import { PathFollower, STANDING } from "../follower/pathFollower.js";
import { PassingWarning } from "../mission/passingWarning.js";
import type { Halt } from "../model/stops.js";
import type { NozzleCommand } from "../model/strokeOrders.js";
import { type Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { headerOf } from "./client/messages.js";
import type { RosNode } from "./client/rosNode.js";
import { followerStatusMessage } from "./links/followerStatus.js";
import { frameName } from "./links/frameTree.js";
import { nozzleMessage, nozzleOf } from "./links/nozzle.js";
import { cornersOf, orderOf } from "./links/orders.js";
import { ownRobots } from "./links/ownRobots.js";
import { PoseListener } from "./links/poseListener.js";
import { type RobotTopics } from "./links/robotTopics.js";
import { hearStops } from "./links/stops.js";
import { VelocityPublisher } from "./links/velocity.js";
import type { NodeProgram } from "./runNode.js";

/** In seconds: a smaller change in what is learnt of a lag is not worth a line in the log. */
const NOTABLE_LAG = { base: 0.1, gantry: 0.05 };

/** Drives a robot: its path, strokes, task mode, stops, pose and `nozzle_state` in; `cmd_vel`, `nozzle` and `nozzle_command` out. */
export const followerNode: NodeProgram = {
  name: "crackfleet_follower",
  async start(node, settings) {
    const robots = ownRobots(settings, node.namespace);
    // By then it is known what the base takes, and whether the robot has stops to be heard.
    await node.discover();
    const poses = new PoseListener(node, settings);
    const links = robots.map(({ topics, ...robot }) => new FollowerLink(node, settings, robot, topics, poses));
    return () => links.forEach((link) => link.stop());
  },
};

/** One robot's follower, joined to its topics. */
class FollowerLink {
  private readonly follower: PathFollower;
  private readonly velocity: VelocityPublisher;
  private readonly publishNozzle;
  private readonly publishGantry;
  private readonly publishReport;
  private readonly publishStatus;
  private gantry = STANDING.gantry;
  private halt: Halt | undefined;
  private readonly reportedLags = { base: 0, gantry: 0 };
  private lastStep = -Infinity;
  private nozzle = { isOpen: false, sent: -Infinity };

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    private readonly robot: Robot,
    topics: RobotTopics,
    poses: PoseListener,
  ) {
    this.follower = new PathFollower(settings, robot);
    this.velocity = new VelocityPublisher(node, settings, topics.cmd_vel, robot.name);
    this.publishNozzle = node.publisher("std_msgs/Bool", topics.nozzle, "reliable");
    this.publishGantry = node.publisher("crackfleet/NozzleCommand", topics.nozzle_command, "reliable");
    this.publishReport = node.publisher("crackfleet/StrokeReport", topics.stroke_report, "reliable");
    this.publishStatus = node.publisher("crackfleet/FollowerStatus", topics.follower_status, "reliable");
    const { gantry } = this.follower;
    node.subscribe("crackfleet/Strokes", topics.strokes, "latched", ({ id, path_id: pathId, points }) =>
      gantry.receiveStrokes({ id, pathId, points }),
    );
    node.subscribe("crackfleet/StrokeMark", topics.stroke_mark, "latched", (mark) => gantry.receiveMark(mark));
    node.subscribe("nav_msgs/Path", topics.path, "latched", (path) => {
      const { header } = path;
      const isOurs = ["", settings.frameId].includes(frameName(header.frame_id));
      if (!isOurs) node.log.error(`A path in "${header.frame_id}" was refused: frame_id is "${settings.frameId}".`);
      this.follower.receivePath(isOurs ? cornersOf(path) : []);
    });
    node.subscribe("crackfleet/TaskMode", topics.task_mode, "reliable", (message) => {
      this.follower.receiveOrder(orderOf(message), node.clock.now());
    });
    const areStopsKnown = hearStops(node, topics, (kind, isRaised) => {
      this.follower.receiveStop(kind, isRaised, node.clock.now());
      if (isRaised) this.stepAfter(0);
    });
    const warning = new PassingWarning((notice) => node.notify(notice));
    // Stepping as each pose arrives saves up to a period of delay. The timer takes over when poses are slow or stop.
    poses.listen(topics, (pose) => {
      if (!areStopsKnown()) return;
      const flaw = this.follower.receivePose(pose, node.clock.now());
      const wallTime = performance.now() / 1000;
      if (flaw) return warning.raise(`A pose of ${robot.name} was dropped: ${flaw}.`, wallTime);
      warning.clear(`The poses of ${robot.name} are sound again.`, wallTime);
      this.stepAfter(0.5);
    });
    node.subscribe("crackfleet/NozzleCommand", topics.nozzle_state, "sensor", (message) => {
      const flaw = this.follower.receiveNozzleState(nozzleOf(message), node.clock.now());
      if (flaw) node.warnSeldom(`A nozzle_state of ${robot.name} was dropped: ${flaw}.`, topics.nozzle_state);
    });
    node.clock.every(1 / settings.controlRate, () => this.stepAfter(1.5));
  }

  stop(): void {
    this.commandGantry({ ...STANDING.gantry, offset: this.gantry.offset });
    this.publishNozzle({ data: false });
    this.velocity.send(ORIGIN, 0);
  }

  /** Steps, unless the last step was fewer than so many periods ago. */
  private stepAfter(periods: number): void {
    const now = this.node.clock.now();
    if (Math.abs(now - this.lastStep) < periods / this.settings.controlRate) return;
    this.lastStep = now;
    const { velocity, turn, nozzleOpen, gantry } = this.follower.step(now);
    if (nozzleOpen !== this.nozzle.isOpen || Math.abs(now - this.nozzle.sent) >= this.settings.heartbeatPeriod) {
      this.nozzle = { isOpen: nozzleOpen, sent: now };
      this.publishNozzle({ data: nozzleOpen });
    }
    this.commandGantry(gantry);
    this.velocity.send(velocity, turn);
    const report = this.follower.report(now);
    if (report) this.publishReport({ ...report, header: headerOf(now, this.settings.frameId), open: report.isOpen });
    this.reportStatus(now);
    this.reportMachines(now);
  }

  private reportStatus(now: number): void {
    const status = this.follower.status(now, this.velocity.isBaseListening);
    if (!status) return;
    this.publishStatus(followerStatusMessage(headerOf(now, ""), status));
    const [{ halt }, { name }] = [status, this.robot];
    if (halt && halt !== this.halt) this.node.log.warn(`${name} is halted: ${halt}.`);
    if (!halt && this.halt) this.node.log.info(`${name} heeds its task mode again.`);
    this.halt = halt;
  }

  private commandGantry(command: NozzleCommand): void {
    this.publishGantry(nozzleMessage(this.robot.name, this.node.clock.now(), (this.gantry = command)));
  }

  private reportMachines(now: number): void {
    const [{ name }, { feedback }] = [this.robot, this.follower.gantry];
    const lags = { base: this.follower.lag, gantry: feedback.model.delay + feedback.model.lag };
    for (const part of ["base", "gantry"] as const) {
      if (Math.abs(lags[part] - this.reportedLags[part]) < NOTABLE_LAG[part]) continue;
      const lag = Number((this.reportedLags[part] = lags[part]).toFixed(2));
      this.node.log.info(`The ${part} of ${name} lags by about ${lag} s, which the follower allows for.`);
    }
    if (feedback.isSilent(now))
      this.node.warnSeldom(`The gantry of ${name} has fallen silent, so its valve stays shut.`);
    if (feedback.isStuckOpen)
      this.node.warnSeldom(`The valve of ${name} does not shut, so it stands with its pump off.`);
  }
}

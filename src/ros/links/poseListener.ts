import { PassingWarning } from "../../mission/passingWarning.js";
import type { Pose } from "../../model/orders.js";
import type { Settings } from "../../settings/schema.js";
import { secondsOf, type Header, type PoseMessage } from "../client/messages.js";
import { GRAPH_PERIOD_S, type Quality, type RosNode } from "../client/rosNode.js";
import { Frames } from "./frames.js";
import type { RobotTopics } from "./robotTopics.js";
import { compose, matrixOf, planarOf } from "./transforms.js";

/** In seconds. Transforms are listened for only once a pose needs them, so the first poses always lack one. */
const TRANSFORM_PATIENCE = 3;
const [PLAIN, WITH_COVARIANCE] = ["geometry_msgs/PoseStamped", "geometry_msgs/PoseWithCovarianceStamped"] as const;

/** Hears robots' poses, on `odom` or `pose` and in any frame, and gives them in the map frame. */
export class PoseListener {
  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    readonly frames = new Frames(node, settings),
  ) {}

  listen(topics: RobotTopics, receive: (pose: Pose) => void, quality: Quality = "sensor"): void {
    let source = { topic: "", heard: -Infinity };
    const warning = new PassingWarning((notice) => this.node.notify(notice), TRANSFORM_PATIENCE);
    const hear = (topic: string, header: Header, pose: PoseMessage) => {
      // Two estimates of one robot differ a little, so the second is heeded only when the first falls silent.
      const now = this.node.clock.now();
      if (topic !== source.topic && Math.abs(now - source.heard) < this.settings.poseTimeout / 2) return;
      const placed = this.inMapFrame(topics, header, pose);
      const wallTime = performance.now() / 1000;
      if (typeof placed === "string") return warning.raise(`Poses on ${topic} are dropped: ${placed}.`, wallTime);
      warning.clear(`Poses on ${topic} now have their transform.`, wallTime);
      source = { topic, heard: now };
      receive(placed);
    };
    this.node.subscribe("nav_msgs/Odometry", topics.odom, quality, ({ header, pose }) => {
      hear(topics.odom, header, pose.pose);
    });
    this.hearEitherType(topics.pose, quality, (header, pose) => hear(topics.pose, header, pose));
  }

  /** DDS lets a process have only one type on a topic, so the subscription changes to suit a publisher. */
  private hearEitherType(topic: string, quality: Quality, hear: (header: Header, pose: PoseMessage) => void): void {
    const { node } = this;
    let [type, wasHeard]: [typeof PLAIN | typeof WITH_COVARIANCE, boolean] = [PLAIN, false];
    const subscribe = () =>
      node.subscribe(type, topic, quality, ({ header, pose }) => {
        wasHeard = true;
        hear(header, "pose" in pose ? pose.pose : pose);
      });
    let subscription = subscribe();
    node.clock.everyWallPeriod(GRAPH_PERIOD_S, () => {
      const other = type === PLAIN ? WITH_COVARIANCE : PLAIN;
      const offered = wasHeard ? [] : node.publishersOf(topic).map((publisher) => publisher.type);
      wasHeard = false;
      if (!offered.includes(other) || offered.includes(type)) return;
      subscription.close();
      type = other;
      subscription = subscribe();
    });
  }

  /** Returns the reason, for a pose that cannot be placed. */
  private inMapFrame(topics: RobotTopics, header: Header, pose: PoseMessage): Pose | string {
    const toMap = this.frames.toMap(topics, header);
    if (typeof toMap === "string") return toMap;
    const [given, stamp] = [
      matrixOf({ translation: pose.position, rotation: pose.orientation }),
      secondsOf(header.stamp),
    ];
    return toMap.matrix
      ? { ...planarOf(compose(toMap.matrix, given)), stamp, placedAt: toMap.stamp }
      : { ...planarOf(given), stamp };
  }
}

import { PassingWarning } from "../../mission/passingWarning.js";
import type { Pose } from "../../model/orders.js";
import type { Settings } from "../../settings/schema.js";
import { secondsOf, type Header, type PoseMessage } from "../client/messages.js";
import type { Quality, RosNode } from "../client/rosNode.js";
import { Frames } from "./frames.js";
import { compose, matrixOf, planarOf } from "./transforms.js";

/** In seconds. Transforms are listened for only once a pose needs them, so the first poses always lack one. */
const TRANSFORM_PATIENCE = 3;

/** Hears robots' poses, on `odom` or `pose` and in any frame, and gives them in the map frame. */
export class PoseListener {
  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    readonly frames = new Frames(node, settings),
  ) {}

  /** `prefix` is what the robot's topics begin with. */
  listen(prefix: string, receive: (pose: Pose) => void, quality: Quality = "sensor"): void {
    let source = { topic: "", heard: -Infinity };
    const warning = new PassingWarning((notice) => this.node.notify(notice), TRANSFORM_PATIENCE);
    const hear = (topic: string, header: Header, pose: PoseMessage) => {
      // Two estimates of one robot differ a little, so the second is heeded only when the first falls silent.
      const now = this.node.clock.now();
      if (topic !== source.topic && Math.abs(now - source.heard) < this.settings.poseTimeout / 2) return;
      const placed = this.inMapFrame(prefix, header, pose);
      const wallTime = performance.now() / 1000;
      if (typeof placed === "string") return warning.raise(`Poses on ${topic} are dropped: ${placed}.`, wallTime);
      warning.clear(`Poses on ${topic} now have their transform.`, wallTime);
      source = { topic, heard: now };
      receive(placed);
    };
    const [odomTopic, poseTopic] = [`${prefix}odom`, `${prefix}pose`];
    this.node.subscribe("nav_msgs/Odometry", odomTopic, quality, ({ header, pose }) => {
      hear(odomTopic, header, pose.pose);
    });
    this.node.subscribe("geometry_msgs/PoseStamped", poseTopic, quality, ({ header, pose }) => {
      hear(poseTopic, header, pose);
    });
  }

  /** Returns the reason, for a pose that cannot be placed. */
  private inMapFrame(prefix: string, header: Header, pose: PoseMessage): Pose | string {
    const toMap = this.frames.toMap(prefix, header);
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

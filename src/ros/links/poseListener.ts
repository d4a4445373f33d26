import type { Pose } from "../../model/orders.js";
import type { Settings } from "../../settings/schema.js";
import { secondsOf, type Header, type PoseMessage } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import { frameName, FrameTree } from "./frameTree.js";
import { compose, matrixOf, planarOf } from "./transforms.js";

/** Hears robots' poses, on `odom` or `pose` and in any frame, and gives them in the map frame. */
export class PoseListener {
  private sharedFrames: FrameTree | undefined;

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
  ) {}

  /** `prefix` is what the robot's topics begin with. */
  listen(prefix: string, receive: (pose: Pose) => void): void {
    let frames: FrameTree | undefined;
    let source = { topic: "", heard: -Infinity };
    const hear = (topic: string, header: Header, pose: PoseMessage) => {
      // Two estimates of one robot differ a little, so the second is heeded only when the first falls silent.
      const now = this.node.clock.now();
      if (topic !== source.topic && Math.abs(now - source.heard) < this.settings.poseTimeout / 2) return;
      const placed = this.inMapFrame(topic, header, pose, () => (frames ??= this.framesOf(prefix)));
      if (!placed) return;
      source = { topic, heard: now };
      receive(placed);
    };
    const [odomTopic, poseTopic] = [`${prefix}odom`, `${prefix}pose`];
    this.node.subscribe("nav_msgs/Odometry", odomTopic, "sensor", ({ header, pose }) => {
      hear(odomTopic, header, pose.pose);
    });
    this.node.subscribe("geometry_msgs/PoseStamped", poseTopic, "sensor", ({ header, pose }) => {
      hear(poseTopic, header, pose);
    });
  }

  private inMapFrame(topic: string, header: Header, pose: PoseMessage, frames: () => FrameTree): Pose | undefined {
    const { frameId } = this.settings;
    const [frame, stamp] = [frameName(header.frame_id), secondsOf(header.stamp)];
    const given = matrixOf({ translation: pose.position, rotation: pose.orientation });
    if (frame === "" || frame === frameId) return { ...planarOf(given), stamp };
    const toMap = frames().find(frameId, frame, stamp || this.node.clock.now());
    if (typeof toMap === "string") return void this.node.warnSeldom(`Poses on ${topic} are dropped: ${toMap}.`, topic);
    return { ...planarOf(toMap.matrix ? compose(toMap.matrix, given) : given), stamp, placedAt: toMap.stamp };
  }

  /** /tf can be busy, so it is heard only once a pose needs it. A robot's own `tf`, as Nav2 has it, comes first. */
  private framesOf(prefix: string): FrameTree {
    const { transformTimeout } = this.settings;
    this.sharedFrames ??= this.hearTransforms("/", new FrameTree(transformTimeout));
    return this.hearTransforms(prefix, new FrameTree(transformTimeout, this.sharedFrames));
  }

  private hearTransforms(prefix: string, tree: FrameTree): FrameTree {
    this.node.subscribe("tf2_msgs/TFMessage", `${prefix}tf`, "busy", ({ transforms }) => {
      for (const transform of transforms) tree.add(transform, this.node.clock.now());
    });
    this.node.subscribe("tf2_msgs/TFMessage", `${prefix}tf_static`, "latchedByMany", ({ transforms }) => {
      for (const transform of transforms) tree.add(transform);
    });
    return tree;
  }
}

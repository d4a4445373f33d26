import type { Pose } from "../../mission/orders.js";
import type { Settings } from "../../settings/schema.js";
import { secondsOf, type Header, type PoseMessage } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import { compose, frameName, FrameTree, yawOf } from "./frameTree.js";

export interface HeadedPose extends Pose {
  readonly yaw: number;
}

/** Hears robots' poses, on `odom` or `pose` and in any frame, and gives them in the map frame. */
export class PoseListener {
  private sharedFrames: FrameTree | undefined;

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
  ) {}

  /** `prefix` is what the robot's topics begin with. */
  listen(prefix: string, receive: (pose: HeadedPose) => void): void {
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

  private inMapFrame(topic: string, header: Header, pose: PoseMessage, frames: () => FrameTree) {
    const { frameId, transformTimeout } = this.settings;
    const [frame, stamp] = [frameName(header.frame_id), secondsOf(header.stamp)];
    let placed = { translation: pose.position, rotation: pose.orientation };
    if (frame !== "" && frame !== frameId) {
      const toMap = frames().find(frameId, frame, (stamp || this.node.clock.now()) - transformTimeout);
      if (!toMap) {
        const reason = `there is no recent transform from "${frame}" to "${frameId}" on /tf or /tf_static`;
        this.node.warnSeldom(`Poses on ${topic} are dropped: ${reason}.`, topic);
        return undefined;
      }
      placed = compose(toMap, placed);
    }
    const yaw = yawOf(placed.rotation);
    // A pose without a heading is no use either, and is refused as any NaN pose is.
    return { x: Number.isFinite(yaw) ? placed.translation.x : NaN, y: placed.translation.y, yaw, stamp };
  }

  /** /tf can be busy, so it is heard only once a pose needs it. A robot's own `tf`, as Nav2 has it, comes first. */
  private framesOf(prefix: string): FrameTree {
    this.sharedFrames ??= this.hearTransforms("/", new FrameTree());
    return this.hearTransforms(prefix, new FrameTree(this.sharedFrames));
  }

  private hearTransforms(prefix: string, tree: FrameTree): FrameTree {
    this.node.subscribe("tf2_msgs/TFMessage", `${prefix}tf`, "busy", ({ transforms }) => {
      for (const transform of transforms) tree.add(transform, false);
    });
    this.node.subscribe("tf2_msgs/TFMessage", `${prefix}tf_static`, "latchedByMany", ({ transforms }) => {
      for (const transform of transforms) tree.add(transform, true);
    });
    return tree;
  }
}
